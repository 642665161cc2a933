import { match } from 'ts-pattern';
import { BYTE_MAX, valueOf } from '../attributes/constants.js';
import { DYADICS, MONADICS } from '../attributes/operators.js';
import type { PredeclaredProcedure } from '../attributes/predeclared.js';
import { interruptOf, isDeclaration, meaning } from '../attributes/scopes.js';
import { hasErrors, isMessage, problem, withHelp, type Problem } from '../base/problems.js';
import { isPure } from '../ir/folding.js';
import type * as ast from '../syntax/ast.js';
import { subtree } from '../syntax/tree.js';
import { expectConstant, expectValue, expectWritable } from './expectations.js';
import { whatItIs } from './names.js';

type ProblemsOf = (node: ast.Node) => readonly Problem[];

function checkWord(argument: ast.Expression, words: string[]): Problem[] {
  if (argument.kind !== 'name') return [problem('expressionAsArgument', argument)];
  const found = meaning(argument);
  if (!found) return [];
  const isHidden = isDeclaration(found) && !(found.kind === 'procedure' && interruptOf(found));
  if (words.includes(argument.text) && !isHidden) return [];
  const help = words.includes(argument.text)
    ? `The program has declared its own ${argument.text}, which hides the built-in word. Rename it.`
    : `This procedure takes only ${words.join(', ')}.`;
  return [withHelp(problem('wrongKindOfName', argument, words.join(' OR ')), help)];
}

const takesAddress = (part: ast.Node) =>
  part.kind === 'monadic' && MONADICS[part.operator].operand === 'label';

/** Whether an expression of constants has one value, which no carry can change. */
function isComputable(expression: ast.Expression): boolean {
  return subtree(expression).every((part) => {
    if (part.kind !== 'monadic' && part.kind !== 'dyadic') return true;
    const { onBytes } = part.kind === 'monadic' ? MONADICS[part.operator] : DYADICS[part.operator];
    return !takesAddress(part) && (!onBytes || isPure(onBytes));
  });
}

/** An address that is at most converted on its way out. */
function isBareAddress(expression: ast.Expression): boolean {
  if (expression.kind !== 'monadic' || MONADICS[expression.operator].onBytes) return false;
  return takesAddress(expression) || isBareAddress(expression.operand);
}

/** An argument of INLINE. It can be worked out only if `problemsOf` finds its parts sound. */
function checkLiteral(argument: ast.Expression, problemsOf: ProblemsOf): Problem[] {
  const parts = subtree(argument);
  const variable = parts.find(
    (part): part is ast.Name => part.kind === 'name' && valueOf(part) === undefined,
  );
  if (variable) return expectConstant(variable);
  const problems = expectValue(argument, 'INTEGER');
  if (hasErrors([...problems, ...parts.flatMap(problemsOf)])) return problems;
  if (isComputable(argument) || isBareAddress(argument)) return problems;
  return [problem(parts.some(takesAddress) ? 'badLiteral' : 'expressionAsArgument', argument)];
}

function checkDelay(argument: ast.Expression): Problem[] {
  const help = `Each argument is at most ${BYTE_MAX} milliseconds. Give several, as in DELAY(250, 250), or use a loop.`;
  return expectValue(argument, 'INTEGER').map((found) =>
    isMessage(found, 'exceedsRange') ? withHelp(found, help) : found,
  );
}

function checkArgument(
  { action }: PredeclaredProcedure,
  argument: ast.Expression,
  problemsOf: ProblemsOf,
): Problem[] {
  return match(action)
    .with({ kind: 'command' }, ({ words }) => checkWord(argument, Object.keys(words)))
    .with({ kind: 'step' }, () => expectWritable(argument, 'INTEGER'))
    .with({ kind: 'complement' }, () => expectWritable(argument, 'BOOLEAN'))
    .with({ kind: 'delay' }, () => checkDelay(argument))
    .with({ kind: 'inline' }, () => checkLiteral(argument, problemsOf))
    .exhaustive();
}

export function checkCall({ callee, args }: ast.Call, problemsOf: ProblemsOf): Problem[] {
  const found = meaning(callee);
  if (!found) return [];
  if (found.kind === 'predeclaredProcedure') {
    if (args.length === 0) return [problem('argumentRequired', callee, callee.text)];
    return args.flatMap((argument) => checkArgument(found, argument, problemsOf));
  }
  if (found.kind !== 'procedure') {
    const help = `${whatItIs(callee)} A name by itself is a call, and an assignment needs := and a value.`;
    return [withHelp(problem('wrongKindOfName', callee, 'PROCEDURE'), help)];
  }
  if (args.length > 0) return [problem('takesNoArguments', callee, callee.text)];
  return interruptOf(found) ? [problem('handlerCalled', callee, callee.text)] : [];
}
