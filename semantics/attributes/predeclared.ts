// The names that every program starts with (sections 3, 7 and 8.9): the language's own, and those
// that the chip table declares.
import { match } from 'ts-pattern';
import type { ChipFacts, ChipName, ChipNameKind } from '../base/chip.js';
import { memoised } from '../base/support.js';
import type { Operation } from '../ir/operations.js';
import { MEMORIES, node, symbol, type OperationTree, type Tree } from '../ir/trees.js';
import { significant } from '../syntax/actions.js';
import type { PlainName, ScalarType } from '../syntax/ast.js';
import { DYADICS, MONADICS } from './operators.js';

export interface PredeclaredVariable {
  readonly kind: 'predeclaredVariable';
  readonly type: ScalarType | 'typeless';
  /** What the IR calls it. Two names for one thing share this. */
  readonly device: string;
  readonly role: 'port' | 'expanderPort' | 'timer' | 'input' | 'flag' | 'status' | 'accumulator';
  /** The pin that it reads and writes, if the chip table names one. */
  readonly pin?: string;
  readonly load: OperationTree;
  /** Absent for a read-only variable. */
  readonly store?: (value: Tree) => Tree;
}

export interface PredeclaredProcedure {
  readonly kind: 'predeclaredProcedure';
  readonly action:
    | { readonly kind: 'command'; readonly words: Readonly<Record<string, Tree>> }
    | { readonly kind: 'step'; readonly by: 1 | -1 }
    | { readonly kind: 'complement' | 'delay' | 'inline' };
}

export type Predeclared = PlainName | PredeclaredVariable | PredeclaredProcedure;

type Entry = readonly [name: string, Predeclared];

const CONTROL_CHARACTERS = (
  'NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI ' +
  'DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US'
).split(' ');
const LOWER_CASE = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'].map((letter) => `LC_${letter}`);
const FROM_LOWER_CASE_A = [...LOWER_CASE, 'L_BRACE', 'BAR', 'R_BRACE', 'TILDE', 'DEL'];

const WORD: Predeclared = { kind: 'predeclaredWord' };

const named = (type: ScalarType, value: number): Predeclared => ({
  kind: 'predeclaredConstant',
  type,
  value,
});

const characters = (names: string[], first: number) =>
  names.map((name, index): Entry => [name, named('CHAR', first + index)]);

const procedure = (action: PredeclaredProcedure['action']): Predeclared => ({
  kind: 'predeclaredProcedure',
  action,
});

function variable(row: Omit<PredeclaredVariable, 'kind'>): PredeclaredVariable {
  return { kind: 'predeclaredVariable', ...row };
}

const OWN: Record<string, Predeclared> = {
  INTEGER: { kind: 'predeclaredType', type: 'INTEGER' },
  BOOLEAN: { kind: 'predeclaredType', type: 'BOOLEAN' },
  CHAR: { kind: 'predeclaredType', type: 'CHAR' },
  FALSE: named('BOOLEAN', 0),
  TRUE: named('BOOLEAN', 1),

  ACCUMULATOR: variable({
    type: 'typeless',
    device: 'ACCUMULATOR',
    role: 'accumulator',
    load: node('accumulator'),
    store: (to) => node('setAccumulator', to),
  }),
  CARRY: variable({
    type: 'BOOLEAN',
    device: 'CARRY',
    role: 'flag',
    load: node('carry'),
    store: (to) => node('setCarry', to),
  }),
  PSW: variable({
    type: 'INTEGER',
    device: 'PSW',
    role: 'status',
    load: node('status'),
    store: (to) => node('setStatus', to),
  }),

  INCREMENT: procedure({ kind: 'step', by: 1 }),
  DECREMENT: procedure({ kind: 'step', by: -1 }),
  COMPLEMENT: procedure({ kind: 'complement' }),
  DELAY: procedure({ kind: 'delay' }),
  INLINE: procedure({ kind: 'inline' }),
};

const OPERATOR_WORDS = Object.keys({ ...MONADICS, ...DYADICS }).filter((word) => /^\w/.test(word));

function declaredBy({ kind, symbol: device, on: pin }: ChipName): Predeclared {
  const name = symbol(device);
  const byte = (role: PredeclaredVariable['role']) => {
    const load = node('device', name);
    return variable({
      type: 'INTEGER',
      device,
      role,
      pin,
      load,
      store: (to) => node('set', load, to),
    });
  };
  return match(kind)
    .with('port', 'timer', byte)
    .with('expander', () => byte('expanderPort'))
    .with('signal', () =>
      variable({ type: 'BOOLEAN', device, role: 'input', pin, load: node('signal', name) }),
    )
    .with('flag', () => {
      const store = (to: Tree) => node('setFlag', name, to);
      return variable({ type: 'BOOLEAN', device, role: 'flag', load: node('flag', name), store });
    })
    .with('handler', 'switch', 'bank', () => WORD)
    .exhaustive();
}

/** The procedures whose arguments are words of the chip table. */
function commands(declares: readonly ChipName[]): Record<string, Predeclared> {
  const command = (
    operation: Operation,
    kinds: ChipNameKind[],
    by: 'name' | 'symbol' = 'symbol',
  ) => {
    const words = declares
      .filter(({ kind }) => kinds.includes(kind))
      .map((word) => [significant(word.name), node(operation, symbol(word[by]))]);
    return procedure({ kind: 'command', words: Object.fromEntries(words) });
  };
  return {
    ENABLE: command('enable', ['handler', 'switch']),
    DISABLE: command('disable', ['handler']),
    // Each name of one timer starts it in a mode of its own.
    START: command('run', ['timer'], 'name'),
    STOP: command('stop', ['timer']),
    SELECT: command('select', ['bank']),
  };
}

/** Of two with one spelling, the later holds. */
export const predeclaredFor = memoised(
  (declares: readonly ChipName[]): ReadonlyMap<string, Predeclared> => {
    const entries: Entry[] = [
      ...Object.entries({ ...OWN, ...commands(declares) }),
      ...characters(CONTROL_CHARACTERS, 0),
      ...characters(FROM_LOWER_CASE_A, 'a'.charCodeAt(0)),
      ...[...MEMORIES, 'FORWARD', 'EXTERNAL', ...OPERATOR_WORDS].map((word): Entry => [word, WORD]),
      ...declares.map((row): Entry => [row.name, declaredBy(row)]),
    ];
    return new Map(entries.map(([name, found]) => [significant(name), found]));
  },
);

/** The names that make a procedure a handler, with the interrupt that each serves. */
export const handlerNames = memoised(
  ({ declares }: ChipFacts): ReadonlyMap<string, string> =>
    new Map(
      declares.flatMap(({ kind, name, on }) =>
        kind === 'handler' && on ? [[significant(name), on]] : [],
      ),
    ),
);
