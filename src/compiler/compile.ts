// The whole compiler. The back end runs only if the front end found no error.
import { SUPPLIERS } from '../../extensions/index.js';
import { hasErrors, isMessage, withHelp, type Problem } from '../../semantics/base/problems.js';
import { summarised } from '../../semantics/checks/summary.js';
import { worthShowing } from '../../semantics/extending/lowering.js';
import type { Unit } from '../../semantics/syntax/ast.js';
import { overflowProblem } from '../../semantics/syntax/nesting.js';
import type { StackUse } from '../analysis/stack.js';
import { flowProblems } from '../analysis/warnings/index.js';
import { stackProblems } from '../analysis/warnings/stack.js';
import { stackOf } from '../optimiser/acceptance.js';
import { translateUnit, type BackEndRequest, type Translation } from './backEnd.js';
import { analyse, type Analysis, type AnalysisRequest } from './frontEnd.js';
import { strayInlineJumps } from './inlineJumps.js';

export interface Request extends AnalysisRequest, BackEndRequest {}

export interface Compilation extends Analysis, Translation {
  /** The deepest chain of calls. Absent if there is no code to follow. */
  readonly stack?: StackUse;
}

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
  const analysis = analyse(text, request);
  const { source, options, unit } = analysis;
  if (!unit || hasErrors(analysis.problems)) {
    const problems = summarised(analysis.problems.map(withSupplier), source, options);
    return { ...analysis, target: request.target, fired: new Map(), problems };
  }
  const compiled = { ...analysis, ...translatedOrRefused(unit, request) };
  const { ir, handlers, code, layout, target } = compiled;
  const stack =
    code && layout && layout.placements.length > 0 ? stackOf({ code, layout }, target) : undefined;
  const ofFlow = ir && handlers ? flowProblems(handlers, ir.loops) : [];
  const problems = [
    ...analysis.problems,
    ...ofFlow,
    ...(stack ? stackProblems(stack, target.chip.geometry.frames.length) : []),
    ...strayInlineJumps(compiled),
    ...compiled.problems.map((found) => withRomHelp(found, request, analysis)),
  ];
  return {
    ...compiled,
    stack,
    problems: summarised(request.language ? worthShowing(problems) : problems, source, options),
  };
}
