// What a pass is, and what it has to work with.
import { present } from '../../semantics/base/support.js';
import {
  label,
  node,
  type Do,
  type IrProgram,
  type Site,
  type Tree,
} from '../../semantics/ir/trees.js';
import { labelMaker, type Instruction } from '../backend/code.js';
import { emit, type Emitted } from '../backend/selection/emit.js';
import { labelOf, promised, selectorFor } from '../backend/selection/program.js';
import type { Locations, Mask, Place } from '../machine/machine.js';
import type { Target } from '../machine/target.js';
import { factsOf, type Facts } from './analyses/facts.js';
import { Graph } from './analyses/graph.js';
import { Interpreter } from './analyses/interpreter.js';
import { knowledge } from './analyses/knowledge.js';
import { liveness } from './analyses/liveness.js';
import { totalBytes, type Items } from './items.js';

export interface Pass<Program> {
  readonly name: string;
  readonly purpose: string;
  /** Gives back its very argument if it finds nothing to do. */
  run(program: Program, context: Context): Program;
}

export type IrPass = Pass<IrProgram>;
export type CodePass = Pass<Items>;

/** Passes that change nothing share one analysis. */
function keepingLatest<T>(analyse: (items: Items) => T): (items: Items) => T {
  let latest: { items: Items; result: T } | undefined;
  return (items) => {
    if (latest?.items !== items) latest = { items, result: analyse(items) };
    return latest.result;
  };
}

export class Context {
  readonly facts: Facts;
  readonly plainBytes: number;
  readonly locations: Locations;
  readonly interpreter: Interpreter;
  readonly newLabel = labelMaker('o');
  /** How often each rewrite rule was used. */
  readonly fired = new Map<Place, number>();

  readonly graph = keepingLatest((items) => new Graph(items, this.facts));
  readonly liveness = keepingLatest((items) =>
    liveness(this.graph(items), this.facts, this.locations),
  );
  readonly knowledge = keepingLatest((items) => knowledge(this.graph(items), this.interpreter));

  /** `sized` is the target with all the RAM that the program asks for. */
  constructor(
    readonly target: Target,
    sized: Target,
    ir: IrProgram,
    plain: Items,
  ) {
    this.plainBytes = totalBytes(plain);
    this.facts = factsOf(ir, plain, target);
    this.locations = target.machine.locations;
    this.interpreter = new Interpreter(sized, this.facts);
  }

  /** What the selector makes of these statements. The bytes are infinite if it cannot. */
  cost(statements: readonly Do[]): { bytes: number; changes: Mask } {
    let [bytes, changes] = [0, 0];
    for (const statement of statements) {
      const live = promised(statement, this.locations);
      const cover = selectorFor(this.target).cover(statement.tree, live);
      bytes += cover?.bytes ?? Infinity;
      changes |= cover?.changes ?? 0;
    }
    return { bytes, changes };
  }

  /** Whether statements use no register that is off limits, or that the others spare and is not `free`. */
  mayReplace(statements: readonly Do[], others: readonly Do[], free: Mask = 0): boolean {
    const { accumulator, scratch } = this.locations;
    const spared = ~(this.cost(others).changes | free);
    const barred = others.reduce((mask, { site }) => mask | this.offLimits(site), spared);
    return !(this.cost(statements).changes & barred & (accumulator | scratch));
  }

  improves(statements: readonly Do[], others: readonly Do[]): boolean {
    const isShorter = this.cost(statements).bytes < this.cost(others).bytes;
    return isShorter && this.mayReplace(statements, others);
  }

  /** Absent if the tables have no code for it. */
  codeFor(statement: Do, live = promised(statement, this.locations)): Emitted[] | undefined {
    const { tree, site } = statement;
    const cover = selectorFor(this.target).cover(tree, live);
    const code: Emitted[] = [];
    if (cover) emit(cover, labelOf(tree), { site, newLabel: this.newLabel }, code);
    return cover && code;
  }

  /** The one instruction that performs a tree and keeps all else, if the tables have one. */
  select(tree: Tree, site: Site): Instruction | undefined {
    const [only, ...others] = this.codeFor({ kind: 'do', tree, site }, ~0) ?? [];
    return only?.kind === 'instruction' && others.length === 0 ? only : undefined;
  }

  jump(target: string, site: Site): Instruction {
    return present(this.select(node('jump', label(target)), site), 'jump');
  }

  /** What no pass may put to a new use in the code of this site. */
  offLimits(site: Site): Mask {
    return this.facts.volatile | this.facts.unsteadyAt(site);
  }
}

/** Changes the body of each routine. */
export function mapBodies(
  ir: IrProgram,
  change: (body: IrProgram['routines'][number]['body']) => typeof body,
): IrProgram {
  let isChanged = false;
  const routines = ir.routines.map((routine) => {
    const body = change(routine.body);
    isChanged ||=
      body.length !== routine.body.length || body.some((one, index) => one !== routine.body[index]);
    return { ...routine, body };
  });
  return isChanged ? { ...ir, routines } : ir;
}
