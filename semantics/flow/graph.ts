// The control flow of each routine, as steps. It is defined only for a program without errors.
import { valueOf } from '../attributes/constants.js';
import { actionOf, calledProcedure, isAccumulator } from '../attributes/effects.js';
import { labelledStatement, routineOf } from '../attributes/scopes.js';
import { nodesOfKind, synthesized } from '../base/evaluator.js';
import { present } from '../base/support.js';
import type * as ast from '../syntax/ast.js';
import {
  assigning,
  commanding,
  evaluation,
  event,
  losingAccumulator,
  machineCode,
  spoiling,
  type Event,
} from './events.js';
import { ACCUMULATOR_CHANGED, CARRIES_UNDEFINED, INTERRUPTS } from './facts.js';
import { overwritesAccumulator, restoresAccumulator } from './registers.js';

/** A statement without those inside it, or one argument of a predeclared procedure. */
export interface Step {
  readonly statement: ast.Statement;
  readonly operands: readonly ast.Expression[];
  readonly target?: ast.Reference;
  readonly events: readonly Event[];
  /** A procedure with a block. It runs after the events. */
  readonly callee?: ast.Procedure;
  readonly next: Step[];
}

export interface Loop {
  readonly statement: ast.For;
  /** The step that ends each pass. */
  readonly pass: Step;
  readonly body: readonly Step[];
}

export interface Graph {
  readonly entry: Step;
  readonly exit: Step;
  readonly steps: readonly Step[];
  readonly labels: ReadonlyMap<ast.Labelled, Step>;
  readonly loops: readonly Loop[];
}

type Details = Partial<Omit<Step, 'statement' | 'next'>>;

/** Works backwards: each method takes the step that follows, and returns its own first step. */
class GraphBuilder {
  readonly steps: Step[] = [];
  readonly labels = new Map<ast.Labelled, Step>();
  readonly loops: Loop[] = [];

  constructor(private readonly routine: ast.Routine) {}

  step(statement: ast.Statement, next: Step[], details: Details = {}): Step {
    const { operands = [], target, callee, events: own = [] } = details;
    const events = [...own];
    const step = { statement, operands, target, events, callee, next };
    if (restoresAccumulator(step)) events.push(event(statement, ACCUMULATOR_CHANGED));
    else if (overwritesAccumulator(step)) {
      events.push(spoiling(statement, ACCUMULATOR_CHANGED, 'this statement'));
    }
    this.steps.push(step);
    return step;
  }

  statement(statement: ast.Statement, after: Step): Step {
    switch (statement.kind) {
      case 'empty':
        return after;
      case 'compound':
        return this.sequence(statement.statements, after);
      case 'assignment': {
        const { target, value } = statement;
        return this.step(statement, [after], {
          target,
          operands: [value],
          events: assigning(statement),
        });
      }
      case 'call':
        return this.call(statement, after);
      case 'if': {
        const otherwise = statement.whenFalse ? this.statement(statement.whenFalse, after) : after;
        return this.branch(
          this.test(statement),
          this.statement(statement.whenTrue, after),
          otherwise,
        );
      }
      case 'while': {
        const test = this.test(statement);
        return this.branch(test, this.statement(statement.body, test), after);
      }
      case 'repeat': {
        const test = this.test(statement);
        const top = this.sequence(statement.statements, test);
        this.branch(test, after, top);
        return top;
      }
      case 'for':
        return this.counting(statement, after);
      case 'case':
        return this.selection(statement, after);
      case 'goto': {
        const target = present(labelledStatement(statement.label), 'label');
        return this.step(statement, routineOf(target) === this.routine ? [this.label(target)] : []);
      }
      case 'labelled': {
        const label = this.label(statement);
        label.next.push(this.statement(statement.statement, after));
        return label;
      }
    }
  }

  private sequence(statements: readonly ast.Statement[], after: Step): Step {
    return statements.reduceRight((next, statement) => this.statement(statement, next), after);
  }

  private label(labelled: ast.Labelled): Step {
    const step = this.labels.get(labelled) ?? this.step(labelled, []);
    this.labels.set(labelled, step);
    return step;
  }

  private test(statement: ast.If | ast.While | ast.Repeat): Step {
    const { condition } = statement;
    const events = [...evaluation(condition), losingAccumulator(statement)];
    return this.step(statement, [], { operands: [condition], events });
  }

  private branch(test: Step, whenTrue: Step, whenFalse: Step): Step {
    const known = valueOf(test.operands[0]);
    if (known !== 0) test.next.push(whenTrue);
    if (known !== 1) test.next.push(whenFalse);
    return test;
  }

  private counting(statement: ast.For, after: Step): Step {
    const { control: target, initial, final } = statement;
    const spoils = [spoiling(statement, CARRIES_UNDEFINED, 'FOR'), losingAccumulator(statement)];
    const pass = this.step(statement, [after], {
      target,
      operands: [target, final],
      events: spoils,
    });
    const first = this.steps.length;
    const top = this.statement(statement.body, pass);
    pass.next.push(top);
    this.loops.push({ statement, pass, body: this.steps.slice(first) });
    const events = [...evaluation(initial), ...evaluation(final), ...spoils];
    return this.step(statement, [top, after], { target, operands: [initial, final], events });
  }

  private selection(statement: ast.Case, after: Step): Step {
    const { selector, arms } = statement;
    const first = this.steps.length;
    const bodies = arms.map(({ body }) => this.statement(body, after));
    const entering = [event(statement, this.switchedInterrupts(first))];
    const next = bodies.map((body) => this.step(statement, [body], { events: entering }));
    const values = arms.flatMap(({ labels }) => labels.map((label) => valueOf(label) ?? 0));
    const isGapless = Math.max(...values) - Math.min(...values) + 1 === values.length;
    const events = [
      ...evaluation(selector),
      spoiling(statement, CARRIES_UNDEFINED, 'CASE'),
      losingAccumulator(statement),
    ];
    return this.step(statement, isGapless ? next : [...next, after], {
      operands: [selector],
      events,
    });
  }

  /**
   * A CASE whose arms both enable and disable an interrupt is a state machine. Which arm follows
   * which lies in its data, so no arm is evidently entered with the interrupt enabled.
   */
  private switchedInterrupts(firstStep: number): number {
    const events = this.steps.slice(firstStep).flatMap((step) => step.events);
    return [...INTERRUPTS.values()]
      .filter(({ evident }) => events.some(({ sets }) => sets & evident))
      .filter(({ possible }) => events.some(({ keeps }) => ~keeps & possible))
      .reduce((all, { evident }) => all | evident, 0);
  }

  private call(call: ast.Call, after: Step): Step {
    const action = actionOf(call);
    const callee = calledProcedure(call);
    if (callee?.body.kind === 'block') return this.step(call, [after], { callee });
    if (!action || action.kind === 'inline') {
      return this.step(call, [after], { events: [machineCode(call)] });
    }
    const details = (argument: ast.Expression): Details => {
      if (action.kind === 'command') {
        const word = argument as ast.Name;
        return { events: commanding(word, action.words[word.text]) };
      }
      const events = evaluation(argument);
      if (action.kind === 'delay') events.push(spoiling(call, CARRIES_UNDEFINED, 'DELAY'));
      const target = action.kind === 'delay' ? undefined : (argument as ast.Reference);
      if (!target || !isAccumulator(target)) events.push(losingAccumulator(call));
      return { target, operands: [argument], events };
    };
    return call.args.reduceRight(
      (next, argument) => this.step(call, [next], details(argument)),
      after,
    );
  }
}

export const graph = synthesized('graph', (routine: ast.Routine): Graph => {
  const { body } = routine.body as ast.Block;
  const builder = new GraphBuilder(routine);
  const exit = builder.step(body, []);
  const entry = builder.statement(body, exit);
  const { steps, labels, loops } = builder;
  return { entry, exit, steps: steps.toReversed(), labels, loops };
});

/** The labels that a GOTO of another routine leads to. */
export const sideEntrances = synthesized('sideEntrances', (unit: ast.Unit) =>
  nodesOfKind(unit, 'goto').flatMap((goto) => {
    const target = labelledStatement(goto.label);
    return target && routineOf(target) !== routineOf(goto) ? [target] : [];
  }),
);
