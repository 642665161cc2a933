// Errors that only repeat another one.
import { isDeclaration, namesakes, references } from '../attributes/scopes.js';
import { isMessage, type Problem } from '../base/problems.js';
import type { Span } from '../base/source.js';
import { lastAtMost } from '../base/support.js';
import type { Unit } from '../syntax/ast.js';
import { isDuplicate } from './declarations.js';

/** Where names are used that are declared twice. Such a use may mean either declaration. */
function ambiguousUses(unit: Unit): number[] {
  return [...references(unit)]
    .filter(([found]) => isDeclaration(found) && namesakes(found).some(isDuplicate))
    .flatMap(([, names]) => names.map(({ span }) => span.start))
    .sort((a, b) => a - b);
}

/** Keeps the first error of each node, and none that rests on an ambiguous name. */
export function withoutCascades(problems: readonly Problem[], unit: Unit): Problem[] {
  const ambiguous = ambiguousUses(unit);
  const isAmbiguous = ({ start, end }: Span) =>
    (ambiguous[lastAtMost(ambiguous, end - 1, (use) => use)] ?? -1) >= start;
  const marked = new Set<Span>();
  return problems.filter((found) => {
    if (found.severity === 'warning' || isMessage(found, 'declaredTwice')) return true;
    const isFirst = !marked.has(found.span);
    marked.add(found.span);
    return isFirst && !isAmbiguous(found.span);
  });
}
