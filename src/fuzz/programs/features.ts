// What a chip can do, found by offering the compiler one small program for each feature.
import {
  handlerNames,
  predeclaredFor,
  type PredeclaredVariable,
} from '../../../semantics/attributes/predeclared.js';
import { usableRam, type ChipFacts } from '../../../semantics/base/chip.js';
import { groupBy, present } from '../../../semantics/base/support.js';
import type { Memory } from '../../../semantics/ir/trees.js';
import type * as ast from '../../../semantics/syntax/ast.js';
import * as tree from '../../../semantics/syntax/builders.js';
import { draftOf } from './drafts.js';
import { declare } from './variables.js';

/** What option R+ gives a program on any chip. */
export const EXTENDED_ROM = 2048;
const ROOM_FOR_PROBE = 48;

/** A predeclared variable. */
export interface Device {
  readonly name: string;
  /** Two names for one thing share this. */
  readonly symbol: string;
  /** Absent unless it is wired to one. */
  readonly pin?: string;
  readonly role: PredeclaredVariable['role'];
  readonly type: PredeclaredVariable['type'];
  readonly reads: boolean;
  readonly writes: boolean;
  /** Whether `P := P AND k` compiles. */
  readonly masks: boolean;
}

/** One instruction that INLINE can spell, and that touches only these. */
export interface InlineInstruction {
  readonly opcode: number;
  readonly hasOperand: boolean;
  readonly reads: Touched;
  readonly writes: Touched;
}

export interface Touched {
  readonly accumulator: boolean;
  readonly carry: boolean;
  readonly auxiliary: boolean;
  readonly registers: readonly number[];
}

/** The addresses of ROM at which code and tables can lie. */
export interface RomSpan {
  /** The first after the vectors. */
  readonly start: number;
  readonly end: number;
}

export interface Features {
  readonly chip: ChipFacts;
  readonly rom: RomSpan;
  readonly devices: readonly Device[];
  /** Such as `XRAM` and `ENABLE(TIMER_INT)`. */
  readonly present: ReadonlySet<string>;
  readonly absent: readonly string[];
  readonly instructions: readonly InlineInstruction[];
}

/** The names of only some chips count where the interpreter knows what they do: by their pins. */
const namesOn = ({ declares }: ChipFacts) =>
  predeclaredFor(declares.filter(({ group, on }) => !group || on));

function probes(chip: ChipFacts): Map<string, ast.Program> {
  const integer = {
    type: 'INTEGER',
    memory: 'RAM',
    address: present(usableRam(chip.geometry, chip.ramBytes, [0])[0], 'free RAM'),
  } as const;
  const variables = [
    declare({ name: 'N', ...integer }),
    declare({ name: 'B', ...integer, type: 'BOOLEAN' }),
  ];
  const doing = (statement: ast.Statement, options?: string) =>
    draftOf(tree.block({ variables }, [statement]), options);
  const reading = (memory: Memory) =>
    tree.block({ variables: [declare({ name: 'V', ...integer, memory })] }, [
      tree.assign(tree.name('ACCUMULATOR'), tree.name('V')),
    ]);
  const found = new Map([
    ['XRAM', draftOf(reading('XRAM'))],
    ['global ROM', draftOf(reading('ROM'))],
    ['option R+', doing(tree.empty, `R+,O${EXTENDED_ROM - ROOM_FOR_PROBE}`)],
    ['option D4', doing(tree.empty, 'D4')],
  ]);
  for (const [text, meaning] of namesOn(chip)) {
    if (meaning.kind === 'predeclaredProcedure' && meaning.action.kind === 'command') {
      for (const word of Object.keys(meaning.action.words)) {
        found.set(`${text}(${word})`, doing(tree.command(text, word)));
      }
    }
    if (meaning.kind !== 'predeclaredVariable') continue;
    const [device, other] = [tree.name(text), tree.name(meaning.type === 'BOOLEAN' ? 'B' : 'N')];
    found.set(`reading ${text}`, doing(tree.assign(other, device)));
    if (meaning.store) found.set(`writing ${text}`, doing(tree.assign(device, other)));
    if (meaning.role === 'port' || meaning.role === 'expanderPort') {
      const masked = tree.dyadic(device, 'AND', tree.number(1));
      found.set(`masking ${text}`, doing(tree.assign(device, masked)));
    }
  }
  return found;
}

export function findFeatures(
  chip: ChipFacts,
  rom: RomSpan,
  compiles: (draft: ast.Program) => boolean,
  instructions: readonly InlineInstruction[],
): Features {
  const offered = new Set<string>();
  const absent: string[] = [];
  for (const [feature, draft] of probes(chip)) {
    if (compiles(draft)) offered.add(feature);
    else absent.push(feature);
  }
  const devices = [...namesOn(chip)].flatMap(([name, meaning]) => {
    if (meaning.kind !== 'predeclaredVariable' || meaning.role === 'accumulator') return [];
    const can = (use: string) => offered.has(`${use} ${name}`);
    const { device: symbol, pin, role, type } = meaning;
    return {
      name,
      symbol,
      pin,
      role,
      type,
      reads: can('reading'),
      writes: can('writing'),
      masks: can('masking'),
    };
  });
  return { chip, rom, devices, present: offered, absent, instructions };
}

const wordOfBank = ({ chip }: Features, wanted: number) =>
  [...chip.geometry.bankOfWord].find(([, bank]) => bank === wanted)?.[0];

/** Generated programs use the bank of reset, and the one after it. */
export const hasSecondBank = (features: Features) =>
  [0, 1].every((bank) => wordOfBank(features, bank) !== undefined);

export const selection = (features: Features, bank: number) =>
  tree.command('SELECT', present(wordOfBank(features, bank), 'bank'));

/** For each interrupt that a program can enable, the names of its handler. */
export function handlerWords({ chip, present: offered }: Features): string[][] {
  const words = [...handlerNames(chip)].filter(([word]) => offered.has(`ENABLE(${word})`));
  return [...groupBy(words, ([, interrupt]) => interrupt).values()].map((names) =>
    names.map(([word]) => word),
  );
}

/** What lets the timer raise its interrupt, if one of these handlers serves that. It never counts. */
export function timerStart({ chip, present: offered }: Features, words: readonly string[]) {
  const isServed = words.some((word) => handlerNames(chip).get(word) === 'timer');
  return isServed && offered.has('START(COUNTER)') ? [tree.command('START', 'COUNTER')] : [];
}
