// Follows every path through the IR with a small state, such as the selected bank. A return goes
// back only to the calls that can have led to it.
import { present } from '../../../semantics/base/support.js';
import { node, type IrProgram, type IrStatement } from '../../../semantics/ir/trees.js';
import { namedIn, untimed } from './trees.js';

export interface Rules {
  /** The states that a statement can leave. */
  after(statement: IrStatement, state: number): readonly number[];
  /** The truth of a conditional jump or the selector of a switch, where the state decides it. */
  decide?(statement: IrStatement, state: number): number | undefined;
  /** Told of a return or a resume that leaves the routine where the search began. */
  leave?(statement: IrStatement, state: number): void;
}

/** One routine, entered in one state. */
interface Activation {
  readonly seen: Map<number, Set<number>>;
  readonly callers: { readonly activation: Activation; readonly next: number }[];
  readonly exits: Set<number>;
}

const newActivation = (): Activation => ({ seen: new Map(), callers: [], exits: new Set() });

export class Explorer {
  readonly statements: IrStatement[] = [];
  private readonly labels = new Map<string, number>();

  constructor({ routines }: IrProgram) {
    for (const { label, body, reserved, role, site } of routines) {
      this.labels.set(label, this.statements.length);
      const exit = node(role === 'handler' ? 'resume' : 'return');
      const external: IrStatement[] = [
        { kind: 'inline', bytes: [], site },
        { kind: 'do', tree: exit, site },
      ];
      for (const statement of reserved === undefined ? untimed(body) : external) {
        if (statement.kind === 'label') this.labels.set(statement.name, this.statements.length);
        else this.statements.push(statement);
      }
    }
  }

  private indexOf(label: string): number {
    return present(this.labels.get(label), `label ${label}`);
  }

  private successors(index: number, decided: number | undefined): number[] {
    const statement = this.statements[index];
    if (statement?.kind === 'switch') {
      const { cases, otherwise } = statement;
      const chosen = cases.find(({ value }) => value === decided);
      const targets = chosen ? [chosen.target] : [otherwise, ...cases.map(({ target }) => target)];
      return targets.map((target) => this.indexOf(target));
    }
    if (statement?.kind !== 'do' || !['jump', 'jumpIf', 'countDown'].includes(statement.tree.op)) {
      return [index + 1];
    }
    const target = this.indexOf(namedIn(statement));
    if (statement.tree.op === 'jump' || decided === 1) return [target];
    return decided === 0 ? [index + 1] : [index + 1, target];
  }

  /** False if it gave up, after `budget` steps. */
  explore(entry: string, initial: number, rules: Rules, budget = Infinity): boolean {
    const outermost = newActivation();
    const activations = new Map<string, Activation>();
    const waiting: [Activation, number, number][] = [];

    const reach = (activation: Activation, index: number, state: number) => {
      const states = activation.seen.get(index) ?? new Set();
      if (!states.has(state)) waiting.push([activation, index, state]);
      activation.seen.set(index, states.add(state));
    };
    const call = (caller: Activation, index: number, label: string, state: number) => {
      const callee = activations.get(`${label} ${state}`) ?? newActivation();
      activations.set(`${label} ${state}`, callee);
      callee.callers.push({ activation: caller, next: index + 1 });
      reach(callee, this.indexOf(label), state);
      for (const exit of callee.exits) reach(caller, index + 1, exit);
    };

    reach(outermost, this.indexOf(entry), initial);
    for (let step = waiting.pop(), count = 0; step; step = waiting.pop()) {
      if (++count > budget) return false;
      const [activation, index, before] = step;
      const statement = present(this.statements[index], 'statement');
      const op = statement.kind === 'do' && statement.tree.op;
      for (const state of rules.after(statement, before)) {
        if (op === 'return' || op === 'resume') {
          if (activation === outermost) rules.leave?.(statement, state);
          activation.exits.add(state);
          for (const caller of activation.callers) reach(caller.activation, caller.next, state);
        } else if (statement.kind === 'do' && op === 'call') {
          call(activation, index, namedIn(statement), state);
        } else {
          const decided = rules.decide?.(statement, before);
          for (const next of this.successors(index, decided)) reach(activation, next, state);
        }
      }
    }
    return true;
  }
}
