// From a checked tree to an image.
import { memorySizes } from '../../semantics/attributes/storage.js';
import { hasErrors, problem, type Problem } from '../../semantics/base/problems.js';
import { memoised } from '../../semantics/base/support.js';
import type { IrProgram } from '../../semantics/ir/statements.js';
import type { Variable } from '../../semantics/ir/trees.js';
import type * as ast from '../../semantics/syntax/ast.js';
import type { Unit } from '../../semantics/syntax/ast.js';
import { variableLabel } from '../../semantics/translation/builders.js';
import { translation } from '../../semantics/translation/program.js';
import { analyseIr } from '../analysis/analyses.js';
import { Handlers, withExposure } from '../analysis/handlers.js';
import { withVisibility } from '../analysis/sharing.js';
import { allocate } from '../backend/allocation.js';
import { imageOf } from '../backend/image.js';
import { layOut, type Layout } from '../backend/layout/layout.js';
import { changesOf, selectProgram } from '../backend/selection/program.js';
import type { Image, MachineProgram } from '../machine/code.js';
import type { Place } from '../machine/machine.js';
import { perTarget, withRam, type Target } from '../machine/target.js';
import {
  Fallback,
  optimise,
  type Optimised,
  type OptimiserOptions,
} from '../optimiser/optimise.js';

export interface BackEndRequest {
  readonly target: Target;
  readonly optimise?: boolean;
  readonly optimiser?: OptimiserOptions;
}

export interface Translation {
  /** The chip that was asked for, with the RAM that the program asks for. */
  readonly target: Target;
  readonly problems: readonly Problem[];
  /** With an address for each variable, but before any pass. */
  readonly ir?: IrProgram;
  readonly code?: MachineProgram;
  readonly layout?: Layout;
  /** Present exactly when there is no error. */
  readonly image?: Image;
  /** How often each rule of the tables was used. */
  readonly fired: ReadonlyMap<Place, number>;
}

const variablesByLabel = memoised(
  ({ variables }: IrProgram) => new Map(variables.map((one) => [one.label, one])),
);

/** A declared variable with the address that it has been given. Absent before allocation. */
export const allocated = (
  variable: ast.Variable,
  { ir }: Pick<Translation, 'ir'>,
): Variable | undefined => ir && variablesByLabel(ir).get(variableLabel(variable));

/** What each handler of a program damages, given the code that the selector makes. */
export function handlersOf(ir: IrProgram, target: Target): Handlers {
  return handlersByTarget(target)(ir);
}

const handlersByTarget = perTarget((target) =>
  memoised(
    (ir: IrProgram) =>
      new Handlers(
        analyseIr(ir, target),
        memoised((statement) => changesOf(statement, ir.romBytes, target)),
      ),
  ),
);

/** The plain code stands in for optimised code that could not be made, with a warning. */
function optimisedOrPlain(
  ir: IrProgram,
  plain: Optimised,
  target: Target,
  options: OptimiserOptions = {},
) {
  try {
    return {
      ...optimise(withExposure(ir, handlersOf(ir, target)), plain, target, options),
      problems: [],
    };
  } catch (error) {
    if (!(error instanceof Fallback)) throw error;
    const warning = problem('optimiserGaveUp', ir.main.site, error.message);
    return { ...plain, problems: hasErrors(plain.layout.problems) ? [] : [warning] };
  }
}

export function translateUnit(unit: Unit, request: BackEndRequest): Translation {
  const target = withRam(request.target, memorySizes(unit).ramBytes);
  const allocation = allocate(translation(unit), target);
  if (hasErrors(allocation.problems))
    return { target, problems: allocation.problems, fired: new Map() };

  const ir = withVisibility(allocation.program, target);
  const selection = selectProgram(ir, target);
  if (hasErrors(selection.problems))
    return { target, ir, problems: selection.problems, fired: selection.fired };

  const plain = { ...selection, layout: layOut(selection.code, target) };
  const { code, layout, fired, problems } = request.optimise
    ? optimisedOrPlain(ir, plain, target, request.optimiser)
    : plain;
  return {
    target,
    ir,
    code,
    layout,
    image: hasErrors(layout.problems) ? undefined : imageOf(layout),
    problems: [...problems, ...layout.problems],
    fired: new Map([...fired, ...layout.fired]),
  };
}
