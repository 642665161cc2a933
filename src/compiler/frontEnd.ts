// The front end as one step: from text to an attributed tree and its problems.
import { plant } from '../../semantics/base/evaluator.js';
import type { Message } from '../../semantics/base/messages.js';
import { hasErrors, type Problem } from '../../semantics/base/problems.js';
import { Source } from '../../semantics/base/source.js';
import { problems as problemsOf } from '../../semantics/checks/index.js';
import type { LoadedExtension } from '../../semantics/extending/definition.js';
import { lower, worthShowing, type Lowered } from '../../semantics/extending/lowering.js';
import type { Additions, ChipFacts, Program, Unit } from '../../semantics/syntax/ast.js';
import { Options } from '../../semantics/syntax/options.js';
import { coreParser, type Parser } from '../../semantics/syntax/parser.js';
import { read } from '../../semantics/syntax/reader.js';

/** Pascal/48 with extensions. */
export interface Language {
  readonly extensions: readonly LoadedExtension[];
  readonly messages: readonly Message[];
  readonly parser: Parser;
  readonly additions: Additions;
}

export interface AnalysisRequest {
  readonly chip: ChipFacts;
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

export function unitFor(
  program: Program,
  options: Options,
  chip: ChipFacts,
  additions?: Additions,
): Unit {
  return plant({ kind: 'unit', span: program.span, program, options, chip, additions });
}

function checked({ unit, problems }: Lowered, language?: Language): readonly Problem[] {
  const all = [...problems, ...(unit ? problemsOf(unit) : [])];
  return language ? worthShowing(all) : all;
}

export function analyse(text: string, request: AnalysisRequest): Analysis {
  const { chip, language } = request;
  const source = new Source(text.replace(/^\uFEFF/, ''));
  const options = new Options(request.columns ? { columns: request.columns } : {});
  const optionProblems = options.start(request.options ?? '');
  const reading = read(source, options);
  const parsed = (language?.parser ?? coreParser()).parse(reading);
  const written = parsed.program && unitFor(parsed.program, options, chip, language?.additions);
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
