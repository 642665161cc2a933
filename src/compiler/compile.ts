// The whole compiler. The back end runs only if the front end found no error.
import { SUPPLIERS } from '../../extensions/index.js';
import { hasErrors, isMessage, withHelp, type Problem } from '../../semantics/base/problems.js';
import { stackProblems } from '../../semantics/checks/hazards/stack.js';
import { summarised } from '../../semantics/checks/summary.js';
import type { StackUse } from '../../semantics/flow/stack.js';
import type { Tree } from '../../semantics/ir/trees.js';
import type { ChipFacts, Unit } from '../../semantics/syntax/ast.js';
import { overflowProblem } from '../../semantics/syntax/nesting.js';
import { promised, selectorFor } from '../backend/selection/program.js';
import { perTarget } from '../machine/target.js';
import { translateUnit, type BackEndRequest, type Translation } from './backEnd.js';
import { analyse, type Analysis, type AnalysisRequest } from './frontEnd.js';
import { strayInlineJumps } from './inlineJumps.js';
import { optimisedStack, plainStack } from './stack.js';

export interface Request extends Omit<AnalysisRequest, 'chip'>, BackEndRequest {}

export interface Compilation extends Analysis, Translation {
  /** The deepest chain of calls. Absent if the front end found an error. */
  readonly stack?: StackUse;
}

const chipFacts = perTarget((target): ChipFacts => {
  const { locations } = target.machine;
  const needsAccumulator = (statement: Tree) => {
    const cover = selectorFor(target).cover(statement, promised({}, locations));
    return ((cover?.changes ?? 0) & locations.accumulator) !== 0;
  };
  return { ...target.chip, needsAccumulator };
});

function withRomHelp(found: Problem, { optimise }: Request, { options }: Analysis): Problem {
  const remedy = optimise ? 'Shorten it' : 'Compile with -O, shorten it';
  const { romBytes } = options.latest;
  const more =
    romBytes === undefined
      ? 'get more ROM with --chip or option R+'
      : `choose a larger --chip and take out option R, which sets ${romBytes} bytes for any chip`;
  const help = `The program reaches past the end of ROM. ${remedy}, or ${more}.`;
  return isMessage(found, 'exceedsRange') ? withHelp(found, help) : found;
}

function withSupplier(found: Problem): Problem {
  const supplier = found.lack && SUPPLIERS[found.lack].name;
  return withHelp(found, supplier && `${found.help} Or compile with --extension ${supplier}.`);
}

function translatedOrRefused(unit: Unit, request: Request): Translation {
  try {
    return translateUnit(unit, request);
  } catch (error) {
    const refusal = overflowProblem(error, unit.program);
    if (!refusal) throw error;
    return { target: request.target, fired: new Map(), problems: [refusal] };
  }
}

export function compileText(text: string, request: Request): Compilation {
  const analysis = analyse(text, { ...request, chip: chipFacts(request.target) });
  const { source, options, unit } = analysis;
  if (!unit || hasErrors(analysis.problems)) {
    const problems = summarised(analysis.problems.map(withSupplier), source, options);
    return { ...analysis, target: request.target, fired: new Map(), problems };
  }
  const compiled = { ...analysis, ...translatedOrRefused(unit, request) };
  const stack = (request.optimise ? optimisedStack : plainStack)(unit, compiled);
  const problems = [
    ...analysis.problems,
    ...stackProblems(stack),
    ...strayInlineJumps(compiled),
    ...compiled.problems.map((found) => withRomHelp(found, request, analysis)),
  ];
  return { ...compiled, stack, problems: summarised(problems, source, options) };
}
