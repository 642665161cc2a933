// What a selection rule's pattern leaves open, and so what has to be gone through to prove it.
import { OPERATIONS, type Operation, type Sort } from '../../semantics/ir/operations.js';
import { leaves } from '../machine/arithmetic.js';
import { leavesOf, readBy } from '../machine/effects.js';
import type { Machine, ValueLeaf } from '../machine/machine.js';
import type { Pattern, Rule } from '../machine/rules.js';
import type { Formula } from '../machine/templates.js';
import { rangeOf, tableMeaning } from './specification.js';

type PatternVariable = Extract<Pattern, { kind: 'variable' }>;

/** A part of a pattern, with the operand position that it fills. */
export interface Part {
  readonly pattern: Pattern;
  readonly sort: Sort | 'statement';
  /** How many values it can have. */
  readonly range: number;
  readonly parent?: Part;
}

export type VariablePart = Part & { readonly pattern: PatternVariable };

export const opOf = (part?: Part): Operation | undefined =>
  part?.pattern.kind === 'operation' ? part.pattern.op : undefined;

function partsFrom(part: Part): Part[] {
  const { pattern } = part;
  if (pattern.kind !== 'operation') return [part];
  const inner = pattern.args.flatMap((argument, position) => {
    const sort = OPERATIONS[pattern.op].takes[position] as Sort;
    const range = sort === 'truth' ? 2 : rangeOf(pattern.op, position);
    return partsFrom({ pattern: argument, sort, range, parent: part });
  });
  return [...inner, part];
}

/** In the order of evaluation. */
export function partsOf(
  { pattern, goal }: Pick<Rule, 'pattern' | 'goal'>,
  { goals }: Machine,
): Part[] {
  const sort = goal === undefined ? 'statement' : goals[goal]?.means ? 'truth' : 'byte';
  return partsFrom({ pattern, sort, range: sort === 'truth' ? 2 : 256 });
}

export const isVariable = (part: Part): part is VariablePart => part.pattern.kind === 'variable';

const isOverwritten = (part: Part) =>
  part.sort === 'place' && OPERATIONS[opOf(part.parent) as Operation].overwrites === true;

/** Whether its meaning reads a cell of memory. */
export function loads(part: Part): boolean {
  const isRegister = isVariable(part) && part.pattern.class === 'register';
  return (isRegister || opOf(part) === 'ram' || opOf(part) === 'xram') && !isOverwritten(part);
}

function slotsIn(formula: Formula): number[] {
  return leaves(formula).flatMap((part) => {
    if (part.kind === 'cycles') return [];
    return part.kind === 'variable' ? [part.slot] : part.args.flatMap(slotsIn);
  });
}

/**
 * The variable that only says where a value lies: a register number or an address that no guard
 * speaks of. It is chosen afresh for each batch, rather than multiply the cases. Where there are
 * several, they may meet, so they count as inputs.
 */
export function placeVariable(
  parts: readonly Part[],
  { conditions }: Rule,
): VariablePart | undefined {
  const places = parts
    .filter(isVariable)
    .filter(
      ({ pattern, parent }) =>
        pattern.class === 'register' || opOf(parent) === 'ram' || opOf(parent) === 'xram',
    );
  const guarded = conditions.flatMap(({ value }) => slotsIn(value));
  return places.length === 1
    ? places.find(({ pattern }) => !guarded.includes(pattern.slot))
    : undefined;
}

/** The operation under which the machine table gives the meaning of this one. */
const tableOp = (part: Part) =>
  opOf(part) === 'device' && isOverwritten(part) ? 'set' : opOf(part);

/** Every way to give a symbol to each variable of that class, by slot. */
export function symbolChoices(
  parts: readonly Part[],
  { meanings }: Machine,
): Map<number, string>[] {
  return parts
    .filter(isVariable)
    .filter(({ pattern }) => pattern.class === 'symbol')
    .reduce(
      (choices, { pattern, parent }) =>
        meanings
          .filter(({ op }) => parent && op === tableOp(parent))
          .flatMap(({ symbol = '' }) =>
            choices.map((choice) => new Map([...choice, [pattern.slot, symbol]])),
          ),
      [new Map<number, string>()],
    );
}

/** What the machine table's meanings of these parts look at. */
export function readByMeanings(
  parts: readonly Part[],
  symbols: ReadonlyMap<number, string>,
  machine: Machine,
): ValueLeaf[] {
  return parts.flatMap((part) => {
    const first = part.pattern.kind === 'operation' ? part.pattern.args[0] : undefined;
    const symbol =
      first?.kind === 'symbol'
        ? first.name
        : first?.kind === 'variable'
          ? symbols.get(first.slot)
          : undefined;
    const op = tableOp(part);
    const isInTable =
      symbol !== undefined || machine.meanings.some((known) => known.op === op && !known.symbol);
    if (!op || !isInTable) return [];
    const { value, effect } = tableMeaning(machine, op, symbol);
    return [...(value ? leavesOf(value) : []), ...readBy(effect)];
  });
}
