// Renaming. The changed text is analysed before it is offered, so no rule of scope or of spelling
// is repeated here, and a rename that would change the program's meaning is refused.
import { interruptOf } from '../../semantics/attributes/scopes.js';
import { order } from '../../semantics/base/evaluator.js';
import type { Problem } from '../../semantics/base/problems.js';
import type { Span } from '../../semantics/base/source.js';
import { groupBy, UsageError } from '../../semantics/base/support.js';
import { significant } from '../../semantics/syntax/actions.js';
import type { Analysis } from '../compiler/frontEnd.js';
import { occurrenceAt, occurrencesLike, occurrencesOf, type Occurrence } from './names.js';

/** The name at an offset, if it can be renamed. Otherwise a UsageError says why not. */
export function renamableAt(analysis: Analysis, offset: number): Occurrence {
  const occurrence = occurrenceAt(analysis, offset);
  const { entity, span } = occurrence ?? {};
  if (!occurrence || !entity || !span) throw new UsageError('There is no declared name here.');
  const name = analysis.source.slice(span);
  if (!('span' in entity)) throw new UsageError(`${name} is predeclared.`);
  if (entity.kind === 'procedure' && interruptOf(entity))
    throw new UsageError(`It is the name ${name} that makes this procedure a handler.`);
  const guessed = occurrencesLike(analysis, offset).find(({ node }) => !node);
  if (guessed) {
    const { line } = analysis.source.position(guessed.span.start);
    throw new UsageError(
      `Mend the syntax error first: it hides what ${name} means on line ${line}.`,
    );
  }
  return occurrence;
}

function replaced(text: string, spans: readonly Span[], name: string): string {
  const pieces = spans.map(({ start }, index) => text.slice(spans[index - 1]?.end ?? 0, start));
  return [...pieces, text.slice(spans.at(-1)?.end)].join(name);
}

/** Equal for two texts where a name stands for the same thing. */
function binding({ entity }: Occurrence): string | undefined {
  if (!entity || !('span' in entity)) return entity?.kind;
  return `${order(entity)} ${entity.kind === 'procedure' && interruptOf(entity)}`;
}

function addedProblem(before: Analysis, after: Analysis): Problem | undefined {
  const keyOf =
    ({ source }: Analysis) =>
    (problem: Problem) =>
      `${problem.code} ${source.position(problem.span.start).line}`;
  const old = groupBy(before.problems, keyOf(before));
  const added = [...groupBy(after.problems, keyOf(after))].flatMap(([key, problems]) =>
    problems.slice(old.get(key)?.length ?? 0),
  );
  return added.sort((a, b) => a.span.start - b.span.start)[0];
}

function objection(before: Analysis, after: Analysis): string | undefined {
  const lineOf = ({ span }: { span: Span }) => after.source.position(span.start).line;
  const problem = addedProblem(before, after);
  if (problem) return `line ${lineOf(problem)} would get "${problem.message}"`;
  const bindings = occurrencesOf(before).map(binding);
  const changed = occurrencesOf(after).find((one, index) => binding(one) !== bindings[index]);
  return (
    changed &&
    `${after.source.slice(changed.span)} on line ${lineOf(changed)} would change its meaning`
  );
}

/** The places to write the new name at. `analyse` must work as it did for `analysis`. */
export function renaming(
  analysis: Analysis,
  offset: number,
  name: string,
  analyse: (text: string) => Analysis,
): Span[] {
  const isLabel = renamableAt(analysis, offset).entity?.kind === 'labelDeclaration';
  if (isLabel && !/^\d+$/.test(name)) throw new UsageError('A label is a number.');
  if (!isLabel && !/^[A-Za-z]\w*$/.test(name))
    throw new UsageError('A name is a letter, followed by letters, digits and underscores.');
  const spans = occurrencesLike(analysis, offset).map(({ span }) => span);
  const reason = objection(analysis, analyse(replaced(analysis.source.text, spans, name)));
  if (!reason) return spans;
  const counting = significant(name);
  const note = counting === name ? '' : ` Only its first ten characters count: ${counting}.`;
  throw new UsageError(`With the name ${name}, ${reason}.${note}`);
}
