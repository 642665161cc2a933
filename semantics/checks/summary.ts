// From all the problems of a source to the list that its writer sees.
import { LIMITS } from '../base/limits.js';
import { isMessage, problem, withHelp, withNote, type Problem } from '../base/problems.js';
import type { Source, Span } from '../base/source.js';
import { lastAtMost } from '../base/support.js';
import type { Options } from '../syntax/options.js';

const NAMES_NOT_FOUND = [
  'notDeclared',
  'undeclaredLabel',
  'undefinedLabel',
  'forwardNotDefined',
] as const;
const NAMES_NOT_USED = ['unreferencedLabel', 'unreferencedProcedure', 'romNotInitialised'] as const;

const NEARBY_LINES = 2;
const BRACKET_WORD = /\b(BEGIN|CASE|END|REPEAT|UNTIL)\b/i;

const startOf = ({ span }: Problem) => span.start;
const isError = ({ severity }: Problem) => severity === 'error';
const wordsOf = (text: string) => text.toUpperCase().match(/\w+/g) ?? [];

/** The word that a problem is about, if text that was never read could have caused it. */
function missedWord(found: Problem, source: Source): string | undefined {
  const canBeMissed = [...NAMES_NOT_FOUND, ...NAMES_NOT_USED].some((name) =>
    isMessage(found, name),
  );
  return canBeMissed ? source.slice(found.span).toUpperCase() : undefined;
}

/** What a runaway comment swallowed is not missed a second time. */
function withoutSwallowed(problems: readonly Problem[], source: Source): readonly Problem[] {
  const swallowed = problems
    .filter((found) => isMessage(found, 'runawayComment'))
    .flatMap(({ span }) => {
      const end = source.text.indexOf('(*', span.end);
      return wordsOf(source.text.slice(span.end, end < 0 ? undefined : end));
    });
  const words = new Set<string | undefined>(swallowed);
  return problems.filter((found) => !words.has(missedWord(found, source)));
}

/** An error that the column limit caused says so, even where warnings are turned off. */
function blamingCuts(problems: readonly Problem[], source: Source): readonly Problem[] {
  const cuts = problems.filter((found) => isMessage(found, 'columnsCut'));
  if (cuts.length === 0) return problems;
  const lineOf = ({ start }: Span) => source.position(start).line;
  const byLine = new Map(cuts.map((cut) => [lineOf(cut.span), cut]));
  const byWord = new Map<string | undefined, Problem>(
    cuts.flatMap((cut) => wordsOf(source.slice(cut.span)).map((word) => [word, cut] as const)),
  );
  const closers = cuts.filter(({ span }) =>
    source.text.slice(span.start - 1, span.end).includes('*)'),
  );

  // The lack of one of these can show any distance later.
  const brackets = cuts.filter(({ span }) => BRACKET_WORD.test(source.slice(span)));

  function culprit(error: Problem): Problem | undefined {
    if (isMessage(error, 'runawayComment')) {
      const cut = closers[lastAtMost(closers, startOf(error), startOf) + 1];
      const next = source.text.indexOf('(*', error.span.end);
      return cut && (next < 0 || startOf(cut) < next) ? cut : undefined;
    }
    if (isMessage(error, 'illegalCharacter')) return undefined;
    const onItsLine = byLine.get(lineOf(error.span));
    if (error.code.startsWith('E2')) {
      const lastOf = (some: Problem[]) => some[lastAtMost(some, startOf(error), startOf)];
      const earlier = lastOf(cuts);
      const isNext = earlier && lineOf(error.span) - lineOf(earlier.span) <= NEARBY_LINES;
      return onItsLine ?? (isNext ? earlier : lastOf(brackets));
    }
    const endsAtCut =
      onItsLine && source.text.slice(error.span.end, startOf(onItsLine)).trim() === '';
    return endsAtCut ? onItsLine : byWord.get(missedWord(error, source));
  }

  return problems.map((found) => {
    const cut = isError(found) && culprit(found);
    if (!cut) return found;
    const noted = withNote(found, `${cut.message}, which may have caused this error`, cut);
    return withHelp(noted, `${cut.help} Otherwise: ${found.help}`);
  });
}

function limited(problems: readonly Problem[]): Problem[] {
  const errors = problems.filter(isError);
  const warnings = problems.filter((found) => !isError(found));
  const [error, warning] = [errors[LIMITS.problems], warnings[LIMITS.problems]];
  const kept = new Set([errors, warnings].flatMap((list) => list.slice(0, LIMITS.problems)));
  return problems.flatMap((found) => {
    if (found === error) return problem('parseTerminated', found);
    if (found === warning)
      return problem('tooManyWarnings', found, warnings.length - LIMITS.problems);
    return kept.has(found) ? found : [];
  });
}

/** In source order, with causes named, option W obeyed, and no more than a person can use. */
export function summarised(all: readonly Problem[], source: Source, options: Options): Problem[] {
  const ordered = all.toSorted((a, b) => startOf(a) - startOf(b));
  const explained = blamingCuts(withoutSwallowed(ordered, source), source);
  return limited(
    explained.filter((found) => isError(found) || options.at(startOf(found)).warnings),
  );
}
