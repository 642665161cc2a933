// Reads of a carry or of the accumulator that some path leaves undefined. What each operation
// reads, defines and spoils stands in its row.
import { problem, withHelp, withNote, type Problem } from '../../../semantics/base/problems.js';
import type { Span } from '../../../semantics/base/source.js';
import { stepsOf, type Routine } from '../../../semantics/ir/blocks.js';
import { analyseForward, type Enter } from '../../../semantics/ir/forward.js';
import { OPERATIONS, type StateClass } from '../../../semantics/ir/operations.js';
import { performs, treesIn, type Statement } from '../../../semantics/ir/statements.js';
import {
  constantOf,
  isOperationTree,
  VARIABLE_INDEX,
  type Cause,
  type Tree,
  type Variable,
} from '../../../semantics/ir/trees.js';
import type { IrAnalysis } from '../analyses.js';
import { isUserCode } from '../steps.js';

const FOLLOWED = ['accumulator', 'carry', 'auxiliary'] as const;
type Followed = (typeof FOLLOWED)[number];

/** Why something is undefined. At reset nothing is to blame. */
interface Blame {
  readonly cause?: Cause;
  /** It was so already when the procedure was entered. */
  readonly isInherited?: boolean;
}

type Undefined = { readonly [State in Followed]?: Blame } & { readonly inHandler: boolean };

type Report = (problem: Problem, blame: Blame) => void;

const isFollowed = (state: StateClass): state is Followed => FOLLOWED.some((one) => one === state);

function setAll(facts: Undefined, states: readonly StateClass[] = [], blame?: Blame): Undefined {
  return states
    .filter(isFollowed)
    .reduce((all, state) => (all[state] === blame ? all : { ...all, [state]: blame }), facts);
}

function warning(state: Followed, where: Cause): Problem {
  if (state === 'accumulator') return problem('undefinedAccumulator', where);
  if (state === 'carry') return problem('undefinedCarry', where, 'CARRY');
  const help =
    'DEC_ADJ corrects the result of + or ++, as in DEC_ADJ(X + 1). To subtract 1, add 99: DEC_ADJ(X + 16_99).';
  return withHelp(problem('undefinedCarry', where, 'AUXILIARY CARRY'), help);
}

function afterTree(tree: Tree, facts: Undefined, report?: Report): Undefined {
  if (tree.op === 'variable' && tree.args.length > 0) {
    return setAll(facts, OPERATIONS.offset.spoils, {
      cause: { span: tree.span, text: VARIABLE_INDEX },
    });
  }
  if (!isOperationTree(tree)) return facts;
  const { cause } = tree;
  if (tree.op === 'unknown' && cause) report?.(warning('accumulator', cause), { cause });

  const { reads = [], defines, spoils, readsOnlyForZero, onlyCopies } = OPERATIONS[tree.op];
  if (readsOnlyForZero && constantOf(tree.args[1]) === 0) return facts;
  const needed = readsOnlyForZero || onlyCopies ? [] : reads.filter(isFollowed);
  const lacking = needed.find((state) => facts[state]);
  if (lacking && cause) report?.(warning(lacking, cause), facts[lacking] as Blame);
  // What was read counts as defined from here on, so that one cause gets one warning.
  return setAll(setAll(setAll(facts, needed), defines), spoils, { cause });
}

function afterStatement(statement: Statement, before: Undefined, report?: Report): Undefined {
  // The user's machine code is trusted to leave what the program needs.
  if (isUserCode(statement)) return { inHandler: before.inHandler };
  let facts = treesIn(statement).reduce((all, tree) => afterTree(tree, all, report), before);
  if (statement.spoilsCarry)
    facts = setAll(facts, ['carry', 'auxiliary'], { cause: statement.spoilsCarry });
  if (statement.keepsAccumulator || statement.tree.op === 'start') return facts;
  return {
    ...facts,
    accumulator: { cause: { span: statement.site.span, text: 'this statement' } },
  };
}

function afterCall(callee: Routine, facts: Undefined, enter: Enter<Undefined>): Undefined[] {
  const entry = FOLLOWED.reduce(
    (all, state) => setAll(all, [state], facts[state] && { ...facts[state], isInherited: true }),
    facts,
  );
  const isRestored = (state: Followed) => callee.role === 'handler' && state !== 'accumulator';
  return enter(callee.label, entry).map((exit) =>
    FOLLOWED.reduce(
      (all, state) =>
        isRestored(state) || exit[state]?.isInherited ? setAll(all, [state], facts[state]) : all,
      exit,
    ),
  );
}

/** The variable in `V := ACCUMULATOR`. */
function savedIn(statement: Statement): Variable | undefined {
  const [place, value] = performs(statement, 'set') ? statement.tree.args : [];
  return place?.op === 'variable' && value?.op === 'accumulator' ? place.variable : undefined;
}

/** `savesLate` are the statements that save an accumulator which their handler has lost already. */
export function undefinedReads({ graph }: IrAnalysis): {
  problems: Problem[];
  savesLate: Set<Statement>;
} {
  const { main, handlers } = graph.program;
  const result = analyseForward<Statement, Undefined>(graph, {
    seeds: [
      [main.label, { accumulator: {}, inHandler: false }],
      ...[...handlers.values()].map(({ label }) => [label, { inHandler: true }] as const),
    ],
    key: ({ accumulator, carry, auxiliary, inHandler }) =>
      (accumulator ? 1 : 0) + (carry ? 2 : 0) + (auxiliary ? 4 : 0) + (inHandler ? 8 : 0),
    transfer(step, facts, enter) {
      const callee = graph.calleeOf(step);
      return callee === undefined
        ? [afterStatement(step, facts)]
        : afterCall(graph.block(callee).routine, facts, enter);
    },
  });

  const statements = stepsOf(graph);
  const restoredFrom = new Set(
    statements.flatMap((one) =>
      performs(one, 'setAccumulator') && one.tree.args[0]?.op === 'variable'
        ? [one.tree.args[0].variable]
        : [],
    ),
  );
  const found = new Map<Span, Problem>();
  const savesLate = new Set<Statement>();
  for (const statement of statements) {
    const saved = savedIn(statement);
    const isSave = saved !== undefined && restoredFrom.has(saved);
    // Saving an undefined A does no harm, unless a handler has just lost the one that mattered.
    const harmful = result.before(statement).filter(({ inHandler }) => !isSave || inHandler);
    // An undefined carry says more than an undefined auxiliary carry, so it has the last word.
    for (const facts of harmful.toSorted(
      (a, b) => Number(Boolean(a.carry)) - Number(Boolean(b.carry)),
    )) {
      afterStatement(statement, facts, (warned, { cause }) => {
        if (isSave) savesLate.add(statement);
        found.set(
          warned.span,
          cause ? withNote(warned, `${cause.text} leaves it undefined`, cause) : warned,
        );
      });
    }
  }
  return { problems: [...found.values()], savesLate };
}
