// What the generator knows at one place of the program that it is writing. It is enough to keep
// the program defined and to make it end.
import type * as ast from '../../../semantics/syntax/ast.js';
import type { ScalarType } from '../../../semantics/syntax/ast.js';
import type { Dice } from './dice.js';
import type { Device, Features } from './features.js';
import type { Memories, Range, Variable } from './variables.js';

/** Which of these are sure to be defined. */
export interface Flow {
  carry: boolean;
  auxiliary: boolean;
  accumulator: boolean;
}

export const nothingDefined = (): Flow => ({ carry: false, auxiliary: false, accumulator: false });

export const meet = (a: Flow, b: Flow): Flow => ({
  carry: a.carry && b.carry,
  auxiliary: a.auxiliary && b.auxiliary,
  accumulator: a.accumulator && b.accumulator,
});

export const covers = (have: Flow, need: Flow) =>
  (have.carry || !need.carry) &&
  (have.auxiliary || !need.auxiliary) &&
  (have.accumulator || !need.accumulator);

export interface Motif {
  readonly statements: readonly ast.Statement[];
  readonly writes: readonly number[];
  readonly leaves: Flow;
}

/** What holds for a whole program. */
export interface Plan {
  readonly dice: Dice;
  readonly features: Features;
  readonly memories: Memories;
  /** The predeclared variables that this program uses. */
  readonly devices: readonly Device[];
  readonly usesBanks: boolean;
  /** The words of ENABLE whose interrupts have handlers. */
  readonly interrupts: readonly string[];
  /** The cells that handlers store to. */
  readonly shared: ReadonlySet<number>;
  /** Loop variables, which are defined only inside their loops. */
  readonly counters: readonly Variable[];
  /** How likely each kind of statement is, so that programs differ in kind. */
  readonly taste: Map<string, number>;
  /** Whether it holds statements that the compiler may refuse as too complicated. */
  readonly isDaring: boolean;
  readonly usesLabelAddresses: boolean;
  /** Writes statements of any kind, for those that hold others. */
  readonly statements: (scope: Scope, count: number) => ast.Statement[];
  /** Writes a statement in the syntax of an extension. */
  readonly fragment?: (scope: Scope) => ast.Statement[] | undefined;
  /** Declarations for the main block that come up on the way. */
  readonly extras: ast.VariableGroup[];
  readonly motifs: Motif[];
  /** How many more times code may move on to a new page, which puts jumps out of reach. */
  pagesLeft: number;
  labelCount: number;
  statementsLeft: number;
}

/** A procedure that is finished, and so can be called again. */
export interface Callee {
  readonly name: string;
  readonly needs: Flow;
  readonly leaves: Flow;
  readonly writes: ReadonlySet<number>;
  readonly cost: number;
  readonly frames: number;
}

/** The main program or a procedure, while it is being written. */
export interface Routine {
  readonly outer?: Routine;
  /** All that are visible in it. */
  readonly variables: readonly Variable[];
  readonly constants: readonly { readonly name: string; readonly type: ScalarType }[];
  readonly labels: number[];
  readonly procedures: ast.Procedure[];
  readonly callees: Callee[];
  readonly writes: Set<number>;
  /** Roughly how many statements one call executes. */
  cost: number;
  /** How deep its calls go. */
  frames: number;
}

/** A label ahead that a GOTO may go to, with what is defined on every way there. */
export interface Exit {
  readonly label: number;
  flow?: Flow;
}

export interface Scope {
  readonly plan: Plan;
  readonly dice: Dice;
  readonly routine: Routine;
  /** Changes as the statements are written. */
  readonly flow: Flow;
  readonly variables: readonly Variable[];
  /** The cells that must not change here. */
  readonly pinned: ReadonlySet<number>;
  /** Pinned variables whose values lie in a known range. */
  readonly ranges: readonly (Range & { readonly variable: Variable })[];
  readonly exits: readonly Exit[];
  /** How often this place is executed for one run of the program, and for one call. */
  readonly runs: number;
  readonly passes: number;
  readonly nesting: number;
  readonly framesLeft: number;
  readonly isInHandler: boolean;
}

export function newRoutine(names: Pick<Routine, 'outer' | 'variables' | 'constants'>): Routine {
  return {
    ...names,
    labels: [],
    procedures: [],
    callees: [],
    writes: new Set(),
    cost: 0,
    frames: 0,
  };
}

export function routinesAround(routine: Routine): Routine[] {
  return routine.outer ? [routine, ...routinesAround(routine.outer)] : [routine];
}

export const mayWrite = ({ pinned }: Scope, cells: readonly number[]) =>
  !cells.some((cell) => pinned.has(cell));

export function noteWrite({ routine }: Scope, cells: Iterable<number>): void {
  for (const cell of cells) routine.writes.add(cell);
}

export function setFlow({ flow }: Scope, change: Partial<Flow>): void {
  Object.assign(flow, change);
}

export const spoilCarries = (scope: Scope) => setFlow(scope, { carry: false, auxiliary: false });

/** The scope in which a variable keeps its value. */
export function pinning(scope: Scope, variable: Variable, range?: Range): Scope {
  return {
    ...scope,
    variables: scope.variables.includes(variable)
      ? scope.variables
      : [...scope.variables, variable],
    pinned: new Set([...scope.pinned, ...variable.cells]),
    ranges: range ? [...scope.ranges, { ...range, variable }] : scope.ranges,
  };
}

export function newLabel({ plan, routine }: Scope): number {
  routine.labels.push(++plan.labelCount);
  return plan.labelCount;
}

/** The option that moves code on to a new page, now and then. */
export function maybeNewPage({ dice, plan }: Scope, probability: number): string | undefined {
  if (plan.pagesLeft === 0 || !dice.chance(probability)) return undefined;
  plan.pagesLeft--;
  return 'O+';
}

export const has = ({ plan }: Scope, feature: string) => plan.features.present.has(feature);
