import { integerValue } from '../attributes/constants.js';
import { MONADICS } from '../attributes/operators.js';
import { isDeclaration, lookUp, meaning, type Binding } from '../attributes/scopes.js';
import { isArray, storage } from '../attributes/storage.js';
import { problem, withHelp, type Problem } from '../base/problems.js';
import type * as ast from '../syntax/ast.js';
import { readNumeral } from '../syntax/numbers.js';
import { parent } from '../syntax/tree.js';
import { expectBitNumber, expectValue } from './expectations.js';
import { operandMismatch } from './typing.js';

const USUAL_BASES = [2, 8, 10, 16];

export function checkNumber(number: ast.NumberLiteral): Problem[] {
  const { base, value, badDigit } = readNumeral(number.text);
  if (badDigit) return [problem('badDigit', number, badDigit, base)];
  if (value === undefined) return [problem('illegalBase', number, base)];
  return USUAL_BASES.includes(base) ? [] : [problem('unusualBase', number, base)];
}

export function checkString(string: ast.StringLiteral): Problem[] {
  if (string.text === '') return [problem('nullString', string)];
  const above = parent(string);
  const isValue = above?.kind === 'valueItem' && above.value === string;
  // In WRITELN('TEXT') the fault is WRITELN.
  const isExplained =
    above?.kind === 'call' && meaning(above.callee)?.kind !== 'predeclaredProcedure';
  return string.text.length > 1 && !isValue && !isExplained
    ? [problem('illegalString', string)]
    : [];
}

function notAnArray({ array, index }: ast.Element, found: Binding): Problem {
  const address = found.kind === 'variable' ? storage(found)?.address : undefined;
  const help =
    address !== undefined && address === integerValue(index)
      ? `The address belongs only in the declaration. Write ${array.text} alone.`
      : `Only an array takes an index. A bit is read with BIT, as in ${array.text} BIT 3.`;
  return withHelp(problem('notAnArray', array, array.text), help);
}

export function checkElement(element: ast.Element): Problem[] {
  const { array, index } = element;
  const found = meaning(array);
  if (found && (found.kind !== 'variable' || !isArray(found))) return [notAnArray(element, found)];
  const bounds = found && storage(found)?.bounds;
  const position = integerValue(index);
  if (bounds && position !== undefined && (position < bounds.low || position > bounds.high)) {
    const help = `The indexes of ${array.text} run from ${bounds.low} to ${bounds.high}.`;
    return [withHelp(problem('indexOutOfBounds', index, position, array.text), help)];
  }
  return expectValue(index, 'INTEGER');
}

export function checkMonadic(monadic: ast.Monadic): Problem[] {
  const { operator, operand } = monadic;
  if (isDeclaration(lookUp(operator, monadic).meaning)) {
    const help = `The program has declared its own ${operator}, which hides the operator. Rename it.`;
    return [withHelp(problem('unexpectedIdentifier', monadic, operator), help)];
  }
  if (MONADICS[operator].operand !== 'label') return [...expectValue(operand), ...typed(monadic)];
  if (operand.kind === 'number') return [];
  const help = `${operator} takes the number of a label, as in ${operator} 100.`;
  return [withHelp(problem('wrongKindOfName', operand, 'LABEL'), help)];
}

function typed(operation: ast.Dyadic | ast.Monadic): Problem[] {
  const found = operandMismatch(operation);
  return found ? [found] : [];
}

export function checkDyadic(dyadic: ast.Dyadic): Problem[] {
  const { operator, left, right } = dyadic;
  const ofBit = operator === 'BIT' ? expectBitNumber(right) : undefined;
  const ofTypes = typed(dyadic).filter(({ span }) => span !== right.span || !ofBit?.length);
  return [...expectValue(left), ...(ofBit ?? expectValue(right)), ...ofTypes];
}
