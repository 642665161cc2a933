// From a checked tree to an image.
import { memorySizes } from '../../semantics/attributes/storage.js';
import { hasErrors, problem, type Problem } from '../../semantics/base/problems.js';
import { memoised } from '../../semantics/base/support.js';
import { mapSteps } from '../../semantics/ir/blocks.js';
import type { IrProgram } from '../../semantics/ir/statements.js';
import type { Variable } from '../../semantics/ir/trees.js';
import type * as ast from '../../semantics/syntax/ast.js';
import type { Unit } from '../../semantics/syntax/ast.js';
import { variableLabel } from '../../semantics/translation/builders.js';
import { translation } from '../../semantics/translation/program.js';
import { analyseIr, type IrAnalysis } from '../analysis/analyses.js';
import { exposureFinder, Handlers } from '../analysis/handlers.js';
import { visibilityMarker } from '../analysis/sharing.js';
import { allocate } from '../backend/allocation.js';
import { imageOf } from '../backend/image.js';
import { layOut, type Layout } from '../backend/layout/layout.js';
import { changesOf, selectProgram } from '../backend/selection/program.js';
import type { Image, MachineProgram } from '../machine/code.js';
import type { Place } from '../machine/machine.js';
import { withRam, type Target } from '../machine/target.js';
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
  /** The analyses that the warnings are drawn from. */
  readonly handlers?: Handlers;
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

/** The plain code stands in for optimised code that could not be made, with a warning. */
function optimisedOrPlain(
  ir: IrProgram,
  analysis: IrAnalysis,
  plain: Optimised,
  options: OptimiserOptions = {},
) {
  try {
    return { ...optimise(ir, analysis, plain, options), problems: [] };
  } catch (error) {
    if (!(error instanceof Fallback)) throw error;
    const warning = problem('optimiserGaveUp', ir.main.site, error.message);
    // That the program does not fit either way is said by the plain code's errors.
    const isSaid = hasErrors(plain.layout.problems) && !error.cause;
    return { ...plain, problems: isSaid ? [] : [warning] };
  }
}

export function translateUnit(unit: Unit, request: BackEndRequest): Translation {
  const target = withRam(request.target, memorySizes(unit).ramBytes);
  const allocation = allocate(translation(unit), target);
  if (hasErrors(allocation.problems))
    return { target, problems: allocation.problems, fired: new Map() };

  const analysis = analyseIr(allocation.program, target);
  const marked = visibilityMarker(analysis);
  const ir = mapSteps(allocation.program, marked);
  const handlers = new Handlers(
    analysis,
    memoised((statement) => changesOf(marked(statement), ir.romBytes, target)),
  );
  const selection = selectProgram(ir, target);
  if (hasErrors(selection.problems))
    return { target, ir, handlers, problems: selection.problems, fired: selection.fired };

  function exposed(): IrProgram {
    const exposureOf = exposureFinder(handlers);
    return mapSteps(allocation.program, (statement, block) => {
      const exposure = exposureOf(statement, block);
      return exposure ? { ...marked(statement), exposure } : marked(statement);
    });
  }
  const plain = { ...selection, layout: layOut(selection.code, target) };
  const { code, layout, fired, problems } = request.optimise
    ? optimisedOrPlain(exposed(), analysis, plain, request.optimiser)
    : plain;
  return {
    target,
    ir,
    handlers,
    code,
    layout,
    image: hasErrors(layout.problems) ? undefined : imageOf(layout),
    problems: [...problems, ...layout.problems],
    fired: new Map([...fired, ...layout.fired]),
  };
}
