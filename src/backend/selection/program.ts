// Selects instructions for a whole program, one statement at a time.
import type { Problem } from '../../../semantics/base/problems.js';
import type { Do, IrProgram, IrStatement, Promises, Tree } from '../../../semantics/ir/trees.js';
import type { Locations, Mask, Place } from '../../machine/machine.js';
import { perTarget, type Target } from '../../machine/target.js';
import { labelMaker, type Code, type JumpTable, type MachineProgram } from '../code.js';
import { longestJump } from '../layout/jumps.js';
import { refusal } from '../refusal.js';
import { emit, untimed, type Emitted } from './emit.js';
import { Selector, type Cover } from './selector.js';
import { lowerSwitch } from './switches.js';

export interface Selection {
  readonly code: MachineProgram;
  readonly problems: readonly Problem[];
  /** How often each rule was used. */
  readonly fired: ReadonlyMap<Place, number>;
}

export const selectorFor = perTarget((target) => new Selector(target, target.tables.rules));

/** Without analysis, whatever the language promises to keep counts as live. */
export function promised(
  promises: Promises,
  { accumulator, carry, auxiliary, scratch }: Locations,
): Mask {
  return (
    (promises.keepsAccumulator ? accumulator : 0) |
    (promises.spoilsCarry ? 0 : carry | auxiliary) |
    (promises.sparesScratch ? scratch : 0)
  );
}

export function labelOf(tree: Tree): string | undefined {
  const last = 'args' in tree ? tree.args.at(-1) : undefined;
  return last?.op === 'label' ? last.name : undefined;
}

export function selectProgram(program: IrProgram, target: Target): Selection {
  const selector = selectorFor(target);
  const newLabel = labelMaker('s');
  const jumpBytes = longestJump(target, program.romBytes);
  const problems: Problem[] = [];
  const fired = new Map<Place, number>();
  const jumpTables = new Map<string, readonly JumpTable[]>();
  const onRule = ({ rule }: Cover) => fired.set(rule.place, (fired.get(rule.place) ?? 0) + 1);

  function perform(statement: Do): Emitted[] {
    const { tree, site } = statement;
    const code: Emitted[] = [];
    const cover = selector.cover(tree, promised(statement, target.machine.locations));
    if (cover) emit(cover, labelOf(tree), { site, newLabel, onRule }, code);
    else problems.push(refusal(statement, selector, target));
    return code;
  }

  function select(statement: IrStatement): readonly Code[] {
    switch (statement.kind) {
      case 'do':
        return perform(statement);
      case 'switch': {
        const { steps, tables } = lowerSwitch(statement, newLabel, jumpBytes);
        jumpTables.set(statement.table, tables);
        return steps.flatMap(select);
      }
      case 'switchTable':
        return jumpTables.get(statement.name) ?? [];
      case 'timed':
        return [{ ...statement, body: untimed(statement.body.flatMap(select) as Emitted[]) }];
      default:
        return [statement];
    }
  }

  const routines = program.routines.map((routine) => ({
    ...routine,
    body: routine.body.flatMap(select),
  }));
  return { code: { ...program, routines }, problems, fired };
}
