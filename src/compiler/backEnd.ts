// From the IR to an image.
import { memorySizes } from '../../semantics/attributes/storage.js';
import { hasErrors, type Problem } from '../../semantics/base/problems.js';
import type { IrProgram } from '../../semantics/ir/trees.js';
import type { Unit } from '../../semantics/syntax/ast.js';
import { translation } from '../../semantics/translation/program.js';
import type { MachineProgram } from '../backend/code.js';
import { imageOf, type Image } from '../backend/image.js';
import { layOut, type Layout } from '../backend/layout/layout.js';
import { selectProgram } from '../backend/selection/program.js';
import type { Place } from '../machine/machine.js';
import { withRam, type Target } from '../machine/target.js';
import { optimise, type OptimiserOptions } from '../optimiser/optimise.js';

export interface BackEndRequest {
  readonly target: Target;
  readonly optimise?: boolean;
  readonly optimiser?: OptimiserOptions;
}

export interface Translation {
  /** The chip that was asked for, with the RAM that the program asks for. */
  readonly target: Target;
  readonly problems: readonly Problem[];
  readonly ir?: IrProgram;
  readonly code?: MachineProgram;
  readonly layout?: Layout;
  /** Present exactly when there is no error. */
  readonly image?: Image;
  /** How often each rule of the tables was used. */
  readonly fired: ReadonlyMap<Place, number>;
}

/** The back end alone, for a tree that has passed the checks. */
export function translateUnit(unit: Unit, request: BackEndRequest): Translation {
  const target = withRam(request.target, memorySizes(unit).ramBytes);
  const ir = translation(unit);
  const selection = selectProgram(ir, request.target);
  if (hasErrors(selection.problems)) return { target, ir, ...selection };
  const plain = { ...selection, layout: layOut(selection.code, request.target) };
  const optimised =
    request.optimise &&
    optimise(
      { ir, selection, layout: plain.layout },
      request.target,
      target,
      request.optimiser ?? {},
    );
  const { code, layout, fired } = optimised || plain;
  return {
    target,
    ir,
    code,
    layout,
    image: hasErrors(layout.problems) ? undefined : imageOf(layout),
    problems: [...selection.problems, ...layout.problems],
    fired: new Map([...fired, ...layout.fired]),
  };
}
