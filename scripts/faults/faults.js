// The faults that plant.js plants. Each is: what goes wrong, the text to find, and what takes its
// place. Any run of blanks matches any other. A fourth entry names the chip that it needs.

export const FAULTS = {
  rules: {
    'isa/mcs48/selection/arithmetic.isa': [
      ['++ drops the carry', 'ram(R{i})) => ADDC A,@R{i}', 'ram(R{i})) => ADD A,@R{i}'],
      ['X - 0 borrows', 'sub(A, 0) => CLR C; CPL C', 'sub(A, 0) => CLR C'],
      ['- leaves the borrow', 'complement(x), y)); CPL C', 'complement(x), y))'],
      ['-- is off by one', 'addc(x, {255 - k})', 'addc(x, {254 - k & 255})'],
      ['De Morgan is misapplied', 'CPL A; ORL A,R{r}; CPL A', 'CPL A; ANL A,R{r}; CPL A'],
    ],
    'isa/mcs48/selection/shifts.isa': [
      ['a rotation by 3 turns back', 'SWAP A; RR A', 'SWAP A; RL A'],
      [
        'a long SHL keeps the carry',
        'shl(A, constant n) => CLR A; CLR C',
        'shl(A, constant n) => CLR A',
      ],
      ['SHR takes the old carry in', 'shr(A, 1) => CLR C; RRC A', 'shr(A, 1) => RRC A'],
      ['ROTRC counts modulo 8', '{9 - n % 9}', '{9 - n % 8}'],
      ['a variable count is one short', 'rotl(A, R{i}) => INC R{i};', 'rotl(A, R{i}) =>'],
    ],
    'isa/mcs48/selection/truths.isa': [
      ['> holds for equals', 'ADD A,#{255 - k}', 'ADD A,#{256 - k}'],
      ['< 0 is not excluded', 'ADD A,#{256 - k} where k != 0', 'ADD A,#{256 - k}'],
      ['ORD is not masked', 'and(loose(p, 0), 1)', 'and(loose(p, 0), 3)'],
    ],
    'isa/mcs48/selection/moves.isa': [
      ['a bit store clears its neighbours', 'XRL A,R{r}; MOV R{r},A', 'MOV R{r},A'],
      [
        'XRAM is read twice',
        'increment(xram(R{i})) => MOVX A,@R{i};',
        'increment(xram(R{i})) => MOVX A,@R{i}; MOVX A,@R{i};',
      ],
    ],
    'isa/mcs48/selection/control.isa': [
      ['a handler returns with RET', 'resume() => RETR', 'resume() => RET'],
      ['INT is inverted', 'JNI {low}; JMP {l}; low:', 'JNI {l}'],
    ],
    'isa/mcs48/selection/devices.isa': [
      ['two ports are confused', 'ORL P2,#{k}', 'ORL P1,#{k}'],
      ['START starts the counter', 'run(TIMER) => STRT T', 'run(TIMER) => STRT CNT'],
    ],
    'isa/mcs48/selection/delays.isa': [
      ['DELAY of 0 takes 256 ms', 'JZ {done}; MOV R{i},A;', 'MOV R{i},A;'],
      ['DELAY is a pass too long', 'MOV R{i},#{n}; pass: wait', 'MOV R{i},#{n + 1}; pass: wait'],
    ],
  },

  'page rules': {
    'isa/mcs48/pages.isa': [
      ['a far JZ is not inverted', 'JZ {t} => JNZ {skip}', 'JZ {t} => JZ {skip}'],
      ['a far JNC tests A', 'JNC {t} => JC {skip}', 'JNC {t} => JZ {skip}'],
      ['a far JB is always taken', 'JB{b} {taken}; JMP {skip};', 'JB{b} {taken};'],
      ['a far DJNZ counts twice', '=> DJNZ R{r},{taken};', '=> DEC R{r}; DJNZ R{r},{taken};'],
      ['a far JF1 tests F0', '=> JF1 {taken}', '=> JF0 {taken}'],
      ['a table reader reads page 3', 'reader: MOVP A,@A;', 'reader: MOVP3 A,@A;'],
      ['a far CALL keeps its bank', 'CALL {a}; SEL MB{from}', 'CALL {a}', '8050'],
    ],
  },

  equations: {
    'semantics/attributes/operators.ts': [
      ['<= is <', "'<=': testNot('gt')", "'<=': test('lt')"],
      ['XOR of truths is OR', "logical('xor', 'differ')", "logical('xor', 'either')"],
    ],
    'isa/simplifications.isa': [
      ['XOR with TRUE does not invert', 'differ(p, true()) => not(p)', 'differ(p, true()) => p'],
    ],
    'semantics/ir/folding.ts': [
      [
        'folding drops an operand that is seen',
        'if (operands.includes(undefined)) return tree;',
        "if (operands.includes(undefined)) return tree.op === 'both' && operands.includes(0) ? truthOf(false) : tree;",
      ],
    ],
    'semantics/ir/operations.ts': [
      ['constants rotate the wrong way', 'rotation(x, -count)', 'rotation(x, count)'],
      ['- is taken to commute', 'sub: byte(BYTES, {', 'sub: byte(BYTES, { commutes: true,'],
      [
        '= is taken to spoil the carry',
        'eq: truth(BYTES, { commutes: true,',
        'eq: truth(BYTES, { spoils: CARRIES,',
      ],
    ],
    'semantics/translation/expressions.ts': [
      ['an index ignores the low bound', 'offset: -low,', 'offset: 0,'],
    ],
    'semantics/translation/assignments.ts': [
      ['a port is masked through its pins', 'if (!isMask) return undefined;', 'return undefined;'],
      ['a store may spoil the carry', 'spoilsCarry: hasVariableIndex(target)', 'spoilsCarry: true'],
    ],
    'semantics/translation/counting.ts': [
      ['FOR ends a pass early', 'constant((last + by) & 0xff)', 'constant(last)'],
      ['FOR always makes a pass', 'jumpIf(isEmptyRange(loop),', "jumpIf(node('false'),"],
    ],
    'semantics/translation/statements.ts': [
      ['THEN runs on into ELSE', 'jump(end, endOf(whenTrue)),', ''],
      ['CASE labels are not sorted', 'cases.sort((a, b) => a.value - b.value)', 'cases'],
    ],
  },

  layout: {
    'src/backend/layout/reach.ts': [
      [
        'a jump reaches the page of its first byte',
        'encodeTarget(form, needed, address, machine)',
        'encodeTarget(form, needed, address - 1, machine)',
      ],
      ['a table may cross a page', 'return outside(address, [end - 1]);', 'return undefined;'],
      ['CASE arms may lie in any page', ', ...cases.map((name) => labels.get(name))]', ']'],
    ],
    'src/backend/layout/cursor.ts': [
      ['control runs into a gap', 'this.isReached && gap !== 0', 'this.isReached && gap < 0'],
      ['no room is left to jump over data', '(runsOn(atoms) ? this.jumpBytes : 0)', '0'],
    ],
    'src/backend/layout/mending.ts': [
      ['a moved CASE table keeps its far targets', 'near.get(far) as string', 'far'],
    ],
    'src/backend/selection/switches.ts': [
      ['a CASE table starts at 0', "address(name, 'word', -low)", "address(name, 'word', 0)"],
    ],
  },
};
