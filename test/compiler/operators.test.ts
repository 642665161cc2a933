// Compiled operators against plain arithmetic, for every kind of operand and destination.
import fc from 'fast-check';
import { describeLevels } from '../support/levels.js';
import { execute, valuesWritten } from '../support/programs.js';

const sum = (total) => [total & 255, total >> 8];
const rotated = (x, count, bits) =>
  ((x << (count % bits)) | (x >> (bits - (count % bits)))) & (2 ** bits - 1);

/** Each gives the value and the carry, which is undefined where the language leaves it so. */
const ON_INTEGERS = {
  '+': (x, y) => sum(x + y),
  '++': (x, y, carry) => sum(x + y + carry),
  '-': (x, y) => sum(x + (255 - y) + 1),
  '--': (x, y, carry) => sum(x + (255 - y) + carry),
  AND: (x, y, carry) => [x & y, carry],
  OR: (x, y, carry) => [x | y, carry],
  XOR: (x, y, carry) => [x ^ y, carry],
  ROTL: (x, y, carry) => [rotated(x, y, 8), carry],
  ROTR: (x, y, carry) => [rotated(x, 8 - (y % 8), 8), carry],
  ROTLC: (x, y, carry) => sum(rotated(carry * 256 + x, y, 9)),
  ROTRC: (x, y, carry) => sum(rotated(carry * 256 + x, 9 - (y % 9), 9)),
  SHL: (x, y, carry) => (y > 8 ? [0, 0] : [(x << y) & 255, y ? ((x << y) >> 8) & 1 : carry]),
  SHR: (x, y, carry) => (y > 8 ? [0, 0] : [x >> y, y ? (x >> (y - 1)) & 1 : carry]),
};
const COMPARISONS = {
  '=': (x, y, carry) => [+(x === y), carry],
  '<>': (x, y, carry) => [+(x !== y), carry],
  '<': (x, y) => [+(x < y)],
  '<=': (x, y) => [+(x <= y)],
  '>': (x, y) => [+(x > y)],
  '>=': (x, y) => [+(x >= y)],
};
const READS_CARRY = ['++', '--', 'ROTLC', 'ROTRC'];

// A place is a function of its slot (0, 1 or 2) and of the value that it is to hold. Values come
// in from the bus, so that the optimiser cannot know them.
const stored =
  (declare, use = (name) => name, traits = {}) =>
  (slot) => {
    const name = `V${slot}`;
    return { variable: `${name}${declare(slot)};`, text: use(name), isLoaded: true, ...traits };
  };
const array = (memory) => (slot) => `[${40 + 4 * slot}${memory}]: ARRAY[4..7] OF`;
const indexed = (name) => `${name}[SIX]`;
const romTable = (address, index) => (slot, value) => ({
  [address(slot) === '' ? 'localVariable' : 'variable']:
    `V${slot}[${address(slot)},ROM]: ARRAY[5..6] OF INTEGER;`,
  value: `V${slot} = (${255 - value}, ${value});`,
  text: `V${slot}[${index}]`,
  spoilsCarry: index === 'SIX',
});

function storedPlaces(type) {
  const element = (memory) => (slot) => `${array(memory)(slot)} ${type}`;
  return {
    register: stored((slot) => `[${2 + slot}]: ${type}`),
    ram: stored((slot) => `[${32 + slot}]: ${type}`),
    xram: stored((slot) => `[${32 + slot},XRAM]: ${type}`),
    element: stored(element(''), (name) => `${name}[5]`),
    indexed: stored(element(''), indexed, { spoilsCarry: true }),
    indexedXram: stored(element(',XRAM'), indexed, { spoilsCarry: true }),
  };
}

const INTEGER_OPERANDS = {
  ...storedPlaces('INTEGER'),
  constant: (_slot, value) => ({ text: String(value) }),
  port: (slot, value) => ({ text: `PORT${slot + 1}`, reads: { [`P${slot + 1}`]: [value] } }),
  globalRom: romTable((slot) => 8 * slot, '6'),
  indexedGlobalRom: romTable((slot) => 8 * slot, 'SIX'),
  indexedLocalRom: romTable(() => '', 'SIX'),
};
const INTEGER_DESTINATIONS = {
  ...storedPlaces('INTEGER'),
  timer: () => ({ text: 'TIMER' }),
  accumulator: () => ({ text: 'ACCUMULATOR' }),
  port: () => ({ text: 'BUS', isOutput: true }),
};
const BOOLEAN_PLACES = {
  ...storedPlaces('BOOLEAN'),
  registerBit: stored((slot) => `[5]: BOOLEAN[${1 + 3 * slot}]`),
  ramBit: stored((slot) => `[36]: BOOLEAN[${7 - 2 * slot}]`),
  xramBit: stored((slot) => `[36,XRAM]: BOOLEAN[${3 * slot}]`),
  flag: (slot) => ({ text: `FLAG${slot % 2}`, isLoaded: true }),
};
const BOOLEAN_OPERANDS = {
  ...BOOLEAN_PLACES,
  constant: (_slot, value) => ({ text: value ? 'TRUE' : 'FALSE' }),
  pin: (slot, value) => ({ text: `T${slot}`, reads: { [`T${slot}`]: [value] } }),
};
const BOOLEAN_DESTINATIONS = {
  ...BOOLEAN_PLACES,
  carry: () => ({ text: 'CARRY', spoilsCarry: true }),
  condition: () => ({ isCondition: true }),
};

const byte = fc.oneof(fc.constantFrom(0, 1, 2, 7, 8, 9, 127, 128, 254, 255), fc.nat(255));
const bit = fc.nat(1);
const INTEGERS = {
  operands: INTEGER_OPERANDS,
  destinations: INTEGER_DESTINATIONS,
  values: byte,
  from: 'BUS',
  shown: (text) => text,
};
const BOOLEANS = {
  operands: BOOLEAN_OPERANDS,
  destinations: BOOLEAN_DESTINATIONS,
  values: bit,
  from: 'BUS BIT 0',
  shown: (text) => `ORD ${text}`,
};

function statementFor(destination, expression, result) {
  if (destination.isCondition) return `IF ${expression} THEN BUS := 1 ELSE BUS := 0`;
  const assignment = `${destination.text} := ${expression}`;
  return destination.isOutput
    ? assignment
    : `${assignment}; BUS := ${result.shown(destination.text)}`;
}

/** Runs one statement, and gives its value and the carry after it. */
function outcome({ operands, values, carry, destination, expression, given, result }, request) {
  const places = [...operands, destination];
  const part = (word, texts) => (texts.some(Boolean) ? `${word} ${texts.join(' ')}` : '');
  const loaded = [...operands.keys()].filter((slot) => operands[slot].isLoaded);
  const source = `PROGRAM P; VAR SIX[6]: INTEGER; ${places.map(({ variable }) => variable).join(' ')}
    PROCEDURE Q;
      ${part(
        'VAR',
        places.map(({ localVariable }) => localVariable),
      )}
      ${part(
        'VALUE',
        places.map(({ value }) => value),
      )}
      BEGIN
      SIX := BUS; ${loaded.map((slot) => `${operands[slot].text} := ${given.from};`).join(' ')}
      CARRY := BUS BIT 0;
      ${statementFor(destination, expression(...operands.map(({ text }) => text)), result)};
      BUS := ORD CARRY
      END;
    BEGIN Q END.`;
  const reads = Object.assign(
    { BUS: [6, ...loaded.map((slot) => values[slot]), carry] },
    ...operands.map((place) => place.reads),
  );
  return valuesWritten(execute(source, { request, reads }));
}

/** Each kind takes each position in turn, with any kinds in the other positions. */
function checkOperator(
  { arity, given, result, expression, model, readsCarry, setsCarry },
  request,
) {
  const positions = [...Array(arity).fill(given.operands), result.destinations].map((kinds) =>
    Object.keys(kinds).filter((kind) => !(readsCarry && kinds[kind](0, 0).spoilsCarry)),
  );
  const holds = (kinds, values, carry) => {
    const operands = values.map((value, slot) => given.operands[kinds[slot]](slot, value));
    const destination = result.destinations[kinds[arity]](2);
    const [value, carryAfter] = model(...values, carry);
    const isSpoiled =
      destination.spoilsCarry || (!setsCarry && operands.some((place) => place.spoilsCarry));
    const [written, carryWritten] = outcome(
      { operands, values, carry, destination, expression, given, result },
      request,
    );
    expect(written).toBe(value);
    if (carryAfter !== undefined && !isSpoiled) expect(carryWritten).toBe(carryAfter);
  };
  const cases = positions.flatMap((kinds, position) =>
    kinds.map((kind) =>
      fc.tuple(
        fc.tuple(
          ...positions.map((all, index) =>
            index === position ? fc.constant(kind) : fc.constantFrom(...all),
          ),
        ),
        fc.tuple(...Array(arity).fill(given.values)),
        bit,
      ),
    ),
  );
  fc.assert(
    fc.property(fc.tuple(...cases), (all) => all.forEach((one) => holds(...one))),
    { numRuns: Number(process.env.PAS48_RUNS ?? 1), unbiased: true },
  );
}

describeLevels('operators', (request) => {
  const check = (row) =>
    checkOperator({ arity: 2, given: INTEGERS, result: INTEGERS, ...row }, request);
  const between = (operator) => (x, y) => `${x} ${operator} ${y}`;
  const monadic = (expression, meaning, row = {}) =>
    check({ arity: 1, expression, model: (x, carry) => [meaning(x), carry], ...row });

  test.each(Object.entries(ON_INTEGERS))('INTEGER %s INTEGER', (operator, model) => {
    check({
      expression: between(operator),
      model,
      readsCarry: READS_CARRY.includes(operator),
      setsCarry: ['+', '-'].includes(operator),
    });
  });

  test.each(Object.entries(COMPARISONS))('INTEGER %s INTEGER', (operator, model) => {
    check({ result: BOOLEANS, expression: between(operator), model });
  });

  test.each(['AND', 'OR', 'XOR'])('BOOLEAN %s BOOLEAN', (operator) => {
    check({
      given: BOOLEANS,
      result: BOOLEANS,
      expression: between(operator),
      model: ON_INTEGERS[operator],
    });
  });

  test.each([0, 3, 7])('BIT %i', (place) =>
    monadic(
      (x) => `${x} BIT ${place}`,
      (x) => (x >> place) & 1,
      { result: BOOLEANS },
    ),
  );
  test('NOT of an INTEGER', () =>
    monadic(
      (x) => `NOT ${x}`,
      (x) => 255 - x,
    ));
  test('NOT of a BOOLEAN', () =>
    monadic(
      (x) => `NOT ${x}`,
      (x) => 1 - x,
      { given: BOOLEANS, result: BOOLEANS },
    ));
  test('ORD of a BOOLEAN', () =>
    monadic(
      (x) => `ORD ${x}`,
      (x) => x,
      { given: BOOLEANS },
    ));
  test('CHR keeps all eight bits', () =>
    monadic(
      (x) => `ORD(CHR ${x})`,
      (x) => x,
    ));

  test('DEC_ADJ adds in decimal', () => {
    const packed = (value) => parseInt(String(value), 16);
    const unpacked = (value) => Number(value.toString(16));
    check({
      given: { ...INTEGERS, values: fc.nat(99).map(packed) },
      expression: (x, y) => `DEC_ADJ(${x} + ${y})`,
      model: (x, y) => [
        packed((unpacked(x) + unpacked(y)) % 100),
        +(unpacked(x) + unpacked(y) > 99),
      ],
      setsCarry: true,
    });
  });

  test('ADDR_PAGE and ADDR_WORD give the place of a later label', () => {
    const source = `PROGRAM P; LABEL 7; BEGIN
      BUS := ADDR_PAGE 7; BUS := ADDR_WORD 7 + 1; (*$O16_234*) 7: BUS := 9 END.`;
    expect(valuesWritten(execute(source, { request }))).toEqual([2, 0x35, 9]);
  });

  test('a carry runs through a 16-bit sum and difference', () => {
    const source = `PROGRAM P; VAR XL[2], XH[3], YL[40], YH[7,XRAM]: INTEGER; BEGIN
      XL := BUS; XH := BUS; YL := BUS; YH := BUS;
      BUS := XL + YL; BUS := XH ++ YH; BUS := XL - YL; BUS := XH -- YH END.`;
    const bytes = (word) => [word & 255, (word >> 8) & 255];
    fc.assert(
      fc.property(fc.nat(65535), fc.nat(65535), (x, y) => {
        const chip = execute(source, { request, reads: { BUS: [x, y].flatMap(bytes) } });
        expect(valuesWritten(chip)).toEqual([x + y, x - y].flatMap(bytes));
      }),
      { numRuns: 25 },
    );
  });
});
