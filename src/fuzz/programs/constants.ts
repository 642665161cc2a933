// Constants in all their spellings, and ROM variables with their values.
import { predeclaredFor } from '../../../semantics/attributes/predeclared.js';
import type * as ast from '../../../semantics/syntax/ast.js';
import type { ScalarType } from '../../../semantics/syntax/ast.js';
import * as tree from '../../../semantics/syntax/builders.js';
import type { Dice } from './dice.js';
import { sizeOf, type Memories, type Variable } from './variables.js';

const BOUNDARIES = [0, 0, 0, 1, 1, 2, 7, 8, 9, 15, 16, 0x7f, 0x80, 0x99, 0xf0, 0xfe, 0xff, 0xff];
export const LAST_ASCII = 127;
const LONGEST_STRING = 12;
/** A table often begins within so many bytes of the next page. */
const END_OF_PAGE = 26;

const CHARACTER_NAMES = new Map(
  [...predeclaredFor([])].flatMap(([name, meaning]) =>
    meaning.kind === 'predeclaredConstant' && meaning.type === 'CHAR'
      ? [[meaning.value, name] as const]
      : [],
  ),
);

export const someByte = (dice: Dice) =>
  dice.chance(0.5) ? dice.one(BOUNDARIES) : dice.between(0, 255);

export function numeral(dice: Dice, value = someByte(dice)): ast.NumberLiteral {
  return tree.number(value, dice.chance(0.1) ? dice.one([2, 8, 16, 16, 36]) : undefined);
}

export function character(dice: Dice, code = dice.between(0, LAST_ASCII)): ast.Constant {
  const name = CHARACTER_NAMES.get(code);
  const isPrintable = code >= ' '.charCodeAt(0) && code < LAST_ASCII;
  const isNamed = name !== undefined && (!isPrintable || dice.chance(0.5));
  return isNamed ? tree.name(name) : tree.string(String.fromCharCode(code));
}

export const truth = (holds: boolean) => tree.name(holds ? 'TRUE' : 'FALSE');

export function literal(dice: Dice, type: ScalarType): ast.Constant {
  if (type === 'BOOLEAN') return truth(dice.chance(0.5));
  return type === 'CHAR' ? character(dice) : numeral(dice);
}

function valueItems(dice: Dice, type: ScalarType, size: number): ast.ValueItem[] {
  const items: ast.ValueItem[] = [];
  for (let left = size; left > 0;) {
    const length = dice.chance(left > 16 ? 0.9 : 0.2) ? dice.between(1, left) : 1;
    const isString = type === 'CHAR' && length <= LONGEST_STRING && dice.chance(0.5);
    const codes = isString ? Array.from({ length }, () => dice.between(32, 126)) : [];
    const value = isString ? tree.string(String.fromCharCode(...codes)) : literal(dice, type);
    const count = length > 1 && !isString ? tree.number(length) : undefined;
    items.push(tree.make('valueItem', { count, value }));
    left -= length;
  }
  return items;
}

export interface RomPart {
  readonly variables: Variable[];
  readonly values: ast.Initialisation[];
}

/** The ROM variables of one block. Those with addresses lie in order, with gaps between them. */
export function romPart(dice: Dice, memories: Memories, isGlobal: boolean, lowest = 0): RomPart {
  const part: RomPart = { variables: [], values: [] };
  const { pageBytes } = memories.geometry;
  const among = (last: number) => dice.between(pageBytes - last, pageBytes - 1);
  let offset = Math.max(lowest, dice.one([0, among(pageBytes), among(END_OF_PAGE)]));
  for (let count = dice.between(1, 3); count > 0; count--) {
    const type = dice.one(['INTEGER', 'INTEGER', 'INTEGER', 'CHAR', 'BOOLEAN'] as const);
    const size = dice.one([1, 2, 4, 8, 16, dice.between(1, 60)]);
    const bounds = size > 1 ? memories.boundsFor(size) : undefined;
    const address = isGlobal || dice.chance(0.3) ? offset : undefined;
    if (address !== undefined && address + size > pageBytes) continue;
    const name = memories.nameOf(type, bounds);
    const variable: Variable = { name, type, memory: 'ROM', address, bounds, cells: [] };
    const items = valueItems(dice, type, sizeOf(variable));
    part.variables.push(variable);
    part.values.push(tree.make('initialisation', { variable: tree.name(name), items }));
    if (address === undefined) continue;
    offset += size + dice.one([0, 0, 1, 2, 3, 20]);
    if (type === 'INTEGER' && dice.chance(0.3)) {
      part.variables.push({
        name: memories.nameOf('BOOLEAN'),
        type: 'BOOLEAN',
        memory: 'ROM',
        address: address + dice.between(0, size - 1),
        bit: dice.between(0, 7),
        cells: [],
      });
    }
  }
  return part;
}
