// A tree for a text whose syntax is past repair, so that an editor still gets answers.
import { isMessage, type Problem } from '../../semantics/base/problems.js';
import { lower } from '../../semantics/extending/lowering.js';
import { coreParser } from '../../semantics/syntax/parser.js';
import { closed } from '../../semantics/syntax/repair/closing.js';
import { unitFor } from '../../semantics/syntax/tree.js';
import { compileText, type Compilation, type Request } from '../compiler/compile.js';
import { readingOf } from './symbols.js';

const isOverLimit = (problem: Problem) =>
  isMessage(problem, 'tooLarge') || isMessage(problem, 'tooComplicated');

/** Like `compileText`, but the trees may be those of the part of the text that can be understood. */
export function compileForEditing(text: string, request: Request): Compilation {
  const compilation = compileText(text, request);
  if (compilation.written || compilation.problems.some(isOverLimit)) return compilation;
  const { language, target } = request;
  const parser = language?.parser ?? coreParser();
  const reading = readingOf(compilation);
  const whole = reading.text === '' ? undefined : closed(reading, parser.grammar);
  const program = whole && parser.parse(whole).program;
  if (!program) return compilation;
  const written = unitFor(program, compilation.options, target.chip, language?.additions);
  const unit = language ? lower(written, language.extensions).unit : written;
  return { ...compilation, written, unit };
}
