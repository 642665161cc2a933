// When the compiler may refuse a program that has passed the checks.
import { valueOf } from '../../../semantics/attributes/constants.js';
import {
  destinations,
  predeclaredVariable,
  storageOf,
} from '../../../semantics/attributes/effects.js';
import { MESSAGES } from '../../../semantics/base/messages.js';
import type { Problem } from '../../../semantics/base/problems.js';
import { stepsOf, type Origin } from '../../../semantics/ir/blocks.js';
import type { IrProgram } from '../../../semantics/ir/statements.js';
import { destinationOf } from '../../../semantics/ir/trees.js';
import type * as ast from '../../../semantics/syntax/ast.js';
import { isConstantShaped, isStatement } from '../../../semantics/syntax/shapes.js';
import { children, parent, subtree } from '../../../semantics/syntax/tree.js';
import { latchOperation } from '../../../semantics/translation/assignments.js';

const isParenthesised = (node: ast.Node) => node.kind === 'monadic' && node.parenthesised;

function isPlain(node: ast.Node): boolean {
  if (node.kind !== 'name') return !isParenthesised(node);
  return valueOf(node) !== undefined || storageOf(node)?.isRegister === true;
}

function hasHardTerm(node: ast.Node): boolean {
  if (node.kind !== 'dyadic') return false;
  const { right } = node;
  if (right.kind === 'dyadic') return true;
  return isParenthesised(right) && !children(right).flatMap(subtree).every(isPlain);
}

function hasHardIndex(target: ast.Reference): boolean {
  if (target.kind !== 'element') return false;
  const { index } = target;
  return predeclaredVariable(index) !== undefined || storageOf(index)?.memory === 'XRAM';
}

export function alwaysCompiles(statement: ast.Statement): boolean {
  const expressions = children(statement).filter(
    (part) => !isStatement(part) && part.kind !== 'arm',
  );
  return (
    !expressions.flatMap(subtree).some(hasHardTerm) && !destinations(statement).some(hasHardIndex)
  );
}

/** The innermost statements that hold a problem. Those that an extension made share one place. */
function statementsAt({ span }: Problem, unit: ast.Unit): ast.Statement[] {
  const holding = subtree(unit)
    .filter(isStatement)
    .filter((node) => node.span.start <= span.start && span.end <= node.span.end);
  const outer = new Set<ast.Node | undefined>();
  for (const node of holding) {
    const above = parent(node);
    if (above?.span !== node.span) outer.add(above?.kind === 'arm' ? parent(above) : above);
  }
  return holding.filter((node) => !outer.has(node));
}

/** An index that a handler can change must be read first and held, as one from a port is. */
function hasRacingIndex({ span }: Problem, ir: IrProgram): boolean {
  return stepsOf(ir).some((step) => {
    const place =
      step.kind === 'do' && step.site.span.start === span.start
        ? destinationOf(step.tree)
        : undefined;
    return (
      place?.op === 'variable' &&
      place.args.some((index) => index.op === 'variable' && index.isRacing)
    );
  });
}

/** For a chip that has all the features which the program uses. */
export function mayRefuse(error: Problem, unit: ast.Unit, ir?: IrProgram): boolean {
  const { origins, history } = unit.options;
  const mendsPages = history.every(({ settings }) => settings.mendsPages);
  // The program counter cannot count past such a byte, and it has no room for a jump.
  const isAtEndOfBank = ({ address }: Origin) =>
    address !== 'nextPage' && (address + 1) % unit.chip.geometry.bankBytes === 0;
  switch (error.code) {
    case MESSAGES.tooComplicated.code:
      return (
        !statementsAt(error, unit).every(alwaysCompiles) ||
        (ir !== undefined && hasRacingIndex(error, ir))
      );
    case MESSAGES.exceedsRange.code:
      return error.message.endsWith('ROM');
    case MESSAGES.chipLacks.code:
      // A store to a port can turn out by chance to have the form of an operation on its latch.
      return statementsAt(error, unit).some(
        (one) => one.kind === 'assignment' && latchOperation(one),
      );
    case MESSAGES.handlerOutOfBank.code:
      return true;
    case MESSAGES.pageBoundary.code:
      return !mendsPages || origins.some(isAtEndOfBank);
    case MESSAGES.redefinedRom.code:
      return !mendsPages || origins.length > 0;
    default:
      return false;
  }
}

/** What DELAY may be off by, beyond half a cycle for each millisecond. */
const DELAY_TOLERANCE = 12;
/** Enough to fetch a short argument and to write a constant, with a call or a jump between. */
const TIMING_OVERHEAD = 30;

export const leastDelay = (milliseconds: number, cycles: number) =>
  cycles - milliseconds / 2 - DELAY_TOLERANCE;

export const mostDelay = (milliseconds: number, cycles: number) =>
  cycles + milliseconds / 2 + DELAY_TOLERANCE + TIMING_OVERHEAD;

/** Whether three statements are one DELAY of a short argument between two writes of constants. */
export function isTimedDelay([first, delay, last]: readonly ast.Statement[]): boolean {
  const isMark = (mark?: ast.Statement) =>
    mark?.kind === 'assignment' &&
    predeclaredVariable(mark.target)?.role === 'port' &&
    valueOf(mark.value) !== undefined &&
    delay !== undefined &&
    parent(mark) === parent(delay);
  if (delay?.kind !== 'call' || parent(delay)?.kind !== 'compound') return false;
  const [argument, ...others] = delay.args;
  const isMasked = argument?.kind === 'dyadic' && argument.operator === 'AND';
  const parts = isMasked ? [argument.left, argument.right] : [argument];
  const isShort = parts.every((part) => part && isConstantShaped(part));
  return isShort && others.length === 0 && isMark(first) && isMark(last);
}
