// Control flow. A GOTO can lead anywhere and leaves the stack alone, so
// the interpreter keeps no stack of its own: each step leads from one point of the tree to the next.
import { valueOf } from '../attributes/constants.js';
import {
  definition,
  handlers,
  interruptOf,
  labelledStatement,
  meaning,
} from '../attributes/scopes.js';
import { contains, synthesized } from '../base/evaluator.js';
import { present } from '../base/support.js';
import type * as ast from '../syntax/ast.js';
import { parent } from '../syntax/tree.js';
import { Actions } from './actions.js';
import { CountedLoops } from './counting.js';
import { Devices } from './devices.js';
import { State, UNDEFINED, undefinedBecause, unknowable } from './state.js';
import type { Surroundings } from './surroundings.js';
import { spareCells, Values } from './values.js';

export type Point =
  | { readonly at: 'start' | 'end'; readonly node: ast.Statement }
  | { readonly at: 'argument'; readonly node: ast.Call; readonly index: number }
  | { readonly at: 'halt'; readonly node: ast.Statement };

const start = (node: ast.Statement): Point => ({ at: 'start', node });
const end = (node: ast.Statement): Point => ({ at: 'end', node });

const successors = synthesized('successors', ({ statements }: ast.Compound | ast.Repeat) => {
  return new Map(statements.map((statement, index) => [statement, statements[index + 1]]));
});

/** The nodes that a statement can be a child of. */
type Enclosing =
  | Exclude<ast.Statement, { kind: 'empty' | 'assignment' | 'call' | 'goto' | 'case' }>
  | ast.Arm
  | ast.Block;

export class Control {
  readonly state: State<Point>;
  readonly devices: Devices;
  readonly loops: CountedLoops;
  private readonly values: Values;
  private readonly actions: Actions;
  private isServingInterrupt = false;

  constructor(
    private readonly unit: ast.Unit,
    private readonly surroundings: Surroundings,
  ) {
    this.state = new State(unit.chip.geometry, spareCells(unit).count);
    this.devices = new Devices(surroundings);
    this.values = new Values(this.state, this.devices, surroundings);
    this.actions = new Actions(this.state, this.devices, this.values, surroundings);
    this.loops = new CountedLoops(this.state, this.values);
  }

  step(point: Point): Point {
    switch (point.at) {
      case 'start':
        this.surroundings.step?.(point.node);
        return this.begin(point.node);
      case 'end':
        return this.continueAfter(point.node);
      case 'argument':
        return this.argument(point.node, point.index);
      case 'halt':
        return point;
    }
  }

  /** Enters a handler if an interrupt is due. Interrupts come between statements here. */
  interrupted(point: Point): Point {
    if (this.isServingInterrupt || !this.devices.canBeInterrupted) return point;
    const interrupt = this.devices.takeInterrupt();
    if (!interrupt) return point;
    const handler = handlers(this.unit).get(interrupt)?.at(-1);
    if (!handler) undefinedBecause(`the ${interrupt} interrupt has no handler`);
    this.isServingInterrupt = true;
    return this.call(handler, point);
  }

  private begin(statement: ast.Statement): Point {
    switch (statement.kind) {
      case 'empty':
        return end(statement);
      case 'assignment':
        this.actions.assign(statement);
        return end(statement);
      case 'call':
        return this.beginCall(statement);
      case 'labelled':
        return start(statement.statement);
      case 'compound':
      case 'repeat':
        return this.proceed(statement, statement.statements[0]);
      case 'if': {
        const chosen = this.holds(statement.condition) ? statement.whenTrue : statement.whenFalse;
        return chosen ? start(chosen) : end(statement);
      }
      case 'while':
        return this.holds(statement.condition) ? start(statement.body) : end(statement);
      case 'for':
        return this.loops.enter(statement) ? start(statement.body) : end(statement);
      case 'case':
        return this.choose(statement);
      case 'goto':
        return this.goTo(statement);
    }
  }

  private continueAfter(statement: ast.Statement): Point {
    const above = present(parent(statement), 'parent') as Enclosing;
    switch (above.kind) {
      case 'compound':
      case 'repeat':
        return this.proceed(above, successors(above).get(statement));
      case 'while':
        return start(above);
      case 'for':
        return this.loops.advance(above) ? start(statement) : end(above);
      case 'arm':
        return this.leaveChoice(parent(above) as ast.Case);
      case 'if':
        return this.leaveChoice(above);
      case 'block': {
        const routine = parent(above) as ast.Routine;
        return routine.kind === 'program' ? { at: 'halt', node: statement } : this.leave(routine);
      }
      case 'labelled':
        return end(above);
    }
  }

  private proceed(sequence: ast.Compound | ast.Repeat, next: ast.Statement | undefined): Point {
    if (next) return start(next);
    const isOver = sequence.kind === 'compound' || this.holds(sequence.condition);
    return isOver ? end(sequence) : start(sequence);
  }

  private holds(condition: ast.Expression): boolean {
    return this.values.evaluate(condition) === 1;
  }

  private choose(statement: ast.Case): Point {
    const selector = this.values.evaluate(statement.selector);
    this.state.spoilCarries();
    const { arms } = statement;
    const arm = arms.find(({ labels }) => labels.some((label) => valueOf(label) === selector));
    if (arm) return start(arm.body);
    const labels = arms.flatMap((each) => each.labels.map((label) => valueOf(label) ?? 0));
    if (labels.some((label) => label < selector) && labels.some((label) => label > selector)) {
      return end(statement);
    }
    return undefinedBecause(`the selector ${selector} is outside the labels`, statement.selector);
  }

  private leaveChoice(statement: ast.If | ast.Case): Point {
    this.state.accumulator = UNDEFINED;
    return end(statement);
  }

  private goTo(goto: ast.Goto): Point {
    const target = present(labelledStatement(goto.label), 'label');
    for (let above = parent(target); above; above = parent(above)) {
      if (above.kind === 'for' && !contains(above, goto)) {
        undefinedBecause('a GOTO into the body of a FOR');
      }
    }
    return start(target);
  }

  private beginCall(call: ast.Call): Point {
    const callee = meaning(call.callee);
    if (callee?.kind === 'procedure') {
      return this.call(present(definition(callee), 'procedure'), end(call));
    }
    if (call.callee.text !== 'INLINE') return this.argument(call, 0);
    this.actions.inline(call.args);
    return end(call);
  }

  /** `P(A, B)` is `P(A); P(B)`. */
  private argument(call: ast.Call, index: number): Point {
    this.actions.perform(call.callee.text, present(call.args[index], 'argument'));
    const isLast = index + 1 === call.args.length;
    return isLast ? end(call) : { at: 'argument', node: call, index: index + 1 };
  }

  private call(procedure: ast.Procedure, resumeAt: Point): Point {
    this.state.push(resumeAt);
    if (procedure.body.kind === 'block') return start(procedure.body.body);
    if (!this.surroundings.external?.(procedure, this.state)) {
      unknowable(`what ${procedure.name.text} does`);
    }
    return this.leave(procedure);
  }

  private leave(procedure: ast.Procedure): Point {
    const isHandler = interruptOf(procedure) !== undefined;
    if (isHandler) this.isServingInterrupt = false;
    return this.state.pop(isHandler);
  }
}
