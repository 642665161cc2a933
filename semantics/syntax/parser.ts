import type { Grammar, Matcher, Semantics } from 'ohm-js';
import { recipe } from '../../grammar/generated/pascal48.js';
import { LIMITS } from '../base/limits.js';
import { isMessage, problem, type Problem } from '../base/problems.js';
import { lastAtMost, lazy, present, range } from '../base/support.js';
import { coreActions } from './actions.js';
import type { Program } from './ast.js';
import { depthProblem, isStackOverflow, nestedTooDeeply } from './nesting.js';
import { locate, type Reading } from './reader.js';
import { loadGrammar } from './recipes.js';
import { Draft } from './repair/draft.js';
import { recover } from './repair/recovery.js';
import { Vocabulary } from './symbols.js';

export interface Parsed {
  /** Together with errors, it is the repaired tree: good for an editor, not for checking. */
  readonly program?: Program;
  readonly problems: readonly Problem[];
}

/** The length of the longest beginning of a text that can be matched within the host's stack. */
function matchableLength(grammar: Grammar, text: string): number {
  const overflows = (length: number) => {
    try {
      grammar.match(text.slice(0, length));
      return 0;
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      return 1;
    }
  };
  return lastAtMost(range(0, text.length), 0, overflows);
}

/** A grammar with the actions that build its trees. */
export class Parser {
  private readonly semantics: Semantics;
  private readonly vocabulary = lazy(() => new Vocabulary(this.grammar));
  private reading: Reading | undefined;

  constructor(
    readonly grammar: Grammar,
    actions: typeof coreActions,
  ) {
    this.semantics = grammar.createSemantics().addOperation(
      'ast',
      actions(({ source }) =>
        locate(present(this.reading, 'reading'), source.startIdx, source.endIdx),
      ),
    );
  }

  parse(reading: Reading): Parsed {
    if (reading.isRefused) return { problems: [] };
    const excess = this.excess(reading);
    if (excess) return { problems: [excess] };
    const matcher = this.grammar.matcher();
    matcher.setInput(reading.text);
    try {
      return matcher.match().succeeded()
        ? this.build(reading, matcher, [])
        : this.repair(reading, matcher);
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      const at = Math.max(matchableLength(this.grammar, reading.text), 0);
      return { problems: [nestedTooDeeply(locate(reading, at, at + 1))] };
    }
  }

  private excess(reading: Reading): Problem | undefined {
    if (reading.text.length <= LIMITS.symbols) return undefined;
    const token = this.vocabulary().tokens(reading.text)[LIMITS.symbols];
    return (
      token &&
      problem('tooLarge', locate(reading, token.start, token.end), LIMITS.symbols, 'SYMBOLS')
    );
  }

  private repair(reading: Reading, matcher: Matcher): Parsed {
    // Errors after a comment that ran away may come of the text that it swallowed.
    const runaway = reading.problems.find((found) => isMessage(found, 'runawayComment'));
    if (reading.text === '') {
      return { problems: runaway ? [] : [problem('emptyInput', { start: 0, end: 0 })] };
    }
    // The period at which reading stopped may be a slip for a semicolon.
    const longer = reading.readOn?.();
    const chosen = longer && !longer.isRefused && !this.excess(longer) ? longer : reading;
    matcher.setInput(chosen.text);
    const draft = new Draft(chosen, matcher, this.vocabulary());
    const { problems, isComplete } = recover(draft, runaway?.span.start);
    return isComplete ? this.build(draft.reading, matcher, problems) : { problems };
  }

  private build(reading: Reading, matcher: Matcher, problems: readonly Problem[]): Parsed {
    this.reading = reading;
    const program: Program = this.semantics(matcher.match()).ast();
    const tooDeep = depthProblem(program);
    if (tooDeep) return { problems: [...problems, tooDeep] };
    const ignored = reading.trailing ? [problem('linesAfterEnd', reading.trailing)] : [];
    return { program, problems: [...problems, ...ignored] };
  }
}

export const coreParser = lazy(() => new Parser(loadGrammar(recipe), coreActions));
