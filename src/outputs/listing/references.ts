// The cross reference, the procedure list and the data maps.
import { hex } from '../../../semantics/base/support.js';
import type { Memory } from '../../../semantics/ir/trees.js';
import type { PredeclaredSymbol, Scope, VariableSymbol } from '../symbols.js';
import type { Section } from './printer.js';

interface Entry {
  readonly name: string;
  readonly type?: string;
  /** Where it is kept: REG, RAM, ROM or XRAM, or else LIT for a constant and PRE for a device. */
  readonly home?: string;
  readonly size?: number;
  readonly line?: number;
  readonly references: readonly number[];
}

const REFERENCES_PER_LINE = { crossReference: 9, dataMap: 5 };
const NAME_WIDTH = 11;
const UNKNOWN = '?';

const name = (text: string) => `${text.padEnd(NAME_WIDTH)} `;
const number = (value: number | string = '') => ` ${String(value).padStart(4)}`;

function withReferences(start: string, references: readonly number[], perLine: number): string[] {
  const length = Math.max(1, Math.ceil(references.length / perLine));
  return Array.from({ length }, (_, row) => {
    const shown = references.slice(row * perLine, (row + 1) * perLine);
    return (row === 0 ? start : '').padEnd(start.length + 1) + shown.map(number).join('');
  });
}

function entryLines(entry: Entry): string[] {
  const { type = UNKNOWN, home = UNKNOWN, size = UNKNOWN, line, references } = entry;
  const place = line === undefined ? `${home} ` : `${home},`;
  const shape = `${type.charAt(0).toUpperCase()}(${place}${String(size).padStart(3)})`;
  const start = `    ${name(entry.name)}${shape.padEnd(12)}${number(line)}`;
  return withReferences(start, references, REFERENCES_PER_LINE.crossReference);
}

function table(entries: readonly Entry[]): string[][] {
  const [first, ...rest] = entries.toSorted((a, b) => (a.name < b.name ? -1 : 1)).map(entryLines);
  const legend = `    ${name('VARIABLE')}TYPE-LENGTH   DEC  REFERENCES`;
  return first ? [['', legend, ...first], ...rest] : [];
}

function moduleGroups(scope: Scope, predeclared: readonly PredeclaredSymbol[]): string[][] {
  const start = name(scope.name) + number(scope.line);
  return [
    [
      '',
      `${name('MODULE')}  DEC  REFERENCES`,
      ...withReferences(start, scope.references, REFERENCES_PER_LINE.crossReference),
    ],
    ...table(predeclared.map((one) => ({ ...one, home: one.isConstant ? 'LIT' : 'PRE', size: 1 }))),
    ...table([
      ...scope.constants.map((one) => ({ ...one, home: 'LIT', size: 1 })),
      ...scope.variables.map((one) => ({ ...one, home: one.isRegister ? 'REG' : one.memory })),
    ]),
  ];
}

export function crossReference(
  scopes: readonly Scope[],
  predeclared: readonly PredeclaredSymbol[],
): Section {
  const outline = scopes.map((scope) => ' '.repeat(2 * scope.depth) + scope.name);
  return {
    name: 'SYMBOLIC CROSS REFERENCE MAP',
    groups: [
      ...scopes.flatMap((scope) => moduleGroups(scope, scope.depth === 0 ? predeclared : [])),
      ['', 'PROCEDURE LIST - INDENTATION INDICATES LEVEL OF NEST', '', ...outline],
    ],
  };
}

type Mapped = VariableSymbol & { readonly address: number; readonly module: string };

/** Variables that share any byte, directly or by way of a third, stand together. */
function overlays(variables: readonly Mapped[]): Mapped[][] {
  const groups: Mapped[][] = [];
  let end = 0;
  for (const variable of variables.toSorted((a, b) => a.address - b.address)) {
    if (variable.address >= end) groups.push([]);
    groups.at(-1)?.push(variable);
    end = Math.max(end, variable.address + (variable.size ?? 1));
  }
  return groups;
}

function mapLines(variable: Mapped): string[] {
  const { address, module, type = UNKNOWN, bit, size = UNKNOWN, line, references } = variable;
  const columns = [module, variable.name, bit === undefined ? type : `${type}[${bit}]`].map(name);
  const start = `${hex(address).padEnd(6)}${columns.join('')}${number(size)}${number(line)}`;
  return withReferences(start, references, REFERENCES_PER_LINE.dataMap);
}

export function dataMap(scopes: readonly Scope[], memory: Memory): Section {
  const variables = scopes.flatMap((scope) =>
    scope.variables.flatMap(({ address, ...variable }) =>
      variable.memory === memory && address !== undefined
        ? [{ ...variable, address, module: scope.name }]
        : [],
    ),
  );
  const columns = ['MODULE', 'VARIABLE', 'TYPE'].map(name).join('');
  const legend = `${memory.padEnd(6)}${columns}  LEN  DEC  REFERENCES`;
  return {
    name: `${memory} DATA MAP`,
    groups: overlays(variables).map((group) => ['', legend, ...group.flatMap(mapLines)]),
  };
}
