// The front end as one step: from text to an attributed tree and its problems.
import { hasErrors, type Problem } from '../../semantics/base/problems.js';
import { Source } from '../../semantics/base/source.js';
import { problems as problemsOf } from '../../semantics/checks/index.js';
import type { Language } from '../../semantics/extending/language.js';
import { lower, worthShowing, type Lowered } from '../../semantics/extending/lowering.js';
import type { Unit } from '../../semantics/syntax/ast.js';
import { Options } from '../../semantics/syntax/options.js';
import { coreParser } from '../../semantics/syntax/parser.js';
import { read } from '../../semantics/syntax/reader.js';
import { unitFor } from '../../semantics/syntax/tree.js';
import type { Target } from '../machine/target.js';
import { treeAllocator } from './storageStage.js';

export interface AnalysisRequest {
  readonly target: Target;
  /** Starting values, as in an option comment: `A+,I+,P48`. */
  readonly options?: string;
  readonly columns?: number;
  /** Absent for the core language. */
  readonly language?: Language;
}

export interface Analysis {
  readonly source: Source;
  readonly options: Options;
  /** A core tree, with spans into the source. Absent if the syntax is past repair. */
  readonly unit?: Unit;
  /** The tree before lowering, which may hold nodes of extensions. Without any it is `unit`. */
  readonly written?: Unit;
  readonly problems: readonly Problem[];
}

function checked({ unit, problems }: Lowered, language?: Language): readonly Problem[] {
  const all = [...problems, ...(unit ? problemsOf(unit) : [])];
  return language ? worthShowing(all) : all;
}

export function analyse(text: string, request: AnalysisRequest): Analysis {
  const { target, language } = request;
  const source = new Source(text.replace(/^\uFEFF/, ''));
  const options = new Options(request.columns ? { columns: request.columns } : {});
  const optionProblems = options.start(request.options ?? '');
  const reading = read(source, options);
  const parsed = (language?.parser ?? coreParser()).parse(reading);
  const additions = language && { ...language.additions, allocator: treeAllocator(target) };
  const written = parsed.program && unitFor(parsed.program, options, target.chip, additions);
  const lowered =
    written && language ? lower(written, language.extensions) : { unit: written, problems: [] };
  const problems = [
    ...optionProblems,
    ...reading.problems,
    ...parsed.problems,
    // A repaired tree is only a guess at what was meant.
    ...(hasErrors(parsed.problems) ? [] : checked(lowered, language)),
  ];
  return { source, options, unit: lowered.unit, written, problems };
}
