// Names that lead nowhere, and what their writer may have meant.
import {
  declarations,
  enclosingBlock,
  isDeclaration,
  lookUp,
  meaning,
  predeclaredNames,
  routineOf,
  type Binding,
} from '../attributes/scopes.js';
import { order, synthesized } from '../base/evaluator.js';
import { problem, withHelp, withNote, type Problem } from '../base/problems.js';
import { nearest } from '../base/spelling.js';
import { groupBy } from '../base/support.js';
import type * as ast from '../syntax/ast.js';
import { nodesOfKind, parent, unitOf } from '../syntax/tree.js';

/** Looking for a near name takes time in proportion to all the names. */
const MOST_SUGGESTIONS = 100;

function table(rows: Record<string, string>): ReadonlyMap<string, string> {
  return new Map(
    Object.entries(rows).flatMap(([names, help]) => names.split(' ').map((name) => [name, help])),
  );
}

const FOREIGN_NAMES = table({
  'WRITE WRITELN READ READLN':
    'There is no console. Input and output go through PORT1, PORT2 and BUS, as in PORT1 := X.',
  INC: 'Write INCREMENT.',
  DEC: 'Write DECREMENT.',
  'BREAK CONTINUE EXIT RETURN HALT': 'There is no such statement. Use GOTO and a label.',
  MAXINT: 'The largest INTEGER is 255.',
  'P1 P2 P4 P5 P6 P7': 'The ports are PORT1, PORT2, BUS, and PORT4 to PORT7.',
  ACC: 'Write ACCUMULATOR.',
  'R0 R1 R2 R3 R4 R5 R6 R7':
    'A register is a variable declared at its number, as in VAR R2[2] : INTEGER.',
});

const WIDE_TYPES = 'WORD LONGINT CARDINAL';

const FOREIGN_TYPES = table({
  'BYTE SHORTINT UINT8': 'Write INTEGER, which is one byte: 0..255.',
  [WIDE_TYPES]:
    'An INTEGER is one byte. Keep a larger number in several, and add them with + and ++.',
  'REAL FLOAT DOUBLE': 'There are no real numbers. The types are INTEGER, BOOLEAN and CHAR.',
  STRING: 'Write ARRAY[1..N] OF CHAR.',
  'BIT BOOL': 'Write BOOLEAN, or BOOLEAN[N] for one bit of a byte.',
});

function isTypeName(name: ast.Name): boolean {
  const above = parent(name);
  return above?.kind === 'type' && above.name === name;
}

const KINDS: Record<Binding['kind'], { readonly phrase: string; readonly hasValue: boolean }> = {
  constantDefinition: { phrase: 'a constant', hasValue: true },
  variable: { phrase: 'a variable', hasValue: true },
  procedure: { phrase: 'a procedure', hasValue: false },
  predeclaredConstant: { phrase: 'a predeclared constant', hasValue: true },
  predeclaredVariable: { phrase: 'a predeclared variable', hasValue: true },
  predeclaredProcedure: { phrase: 'a predeclared procedure', hasValue: false },
  predeclaredType: { phrase: 'a type', hasValue: false },
  predeclaredWord: { phrase: 'a predeclared word', hasValue: false },
};

export const hasValue = ({ kind }: Binding) => KINDS[kind].hasValue;

/** Whether a name of this meaning could stand where `use` does. */
function suits(use: ast.Name, found: Binding | undefined): boolean {
  const above = parent(use);
  const isCalled = above?.kind === 'call' && above.callee === use;
  const isProcedure = found?.kind === 'procedure' || found?.kind === 'predeclaredProcedure';
  if (!found) return false;
  if (above?.kind === 'call' && !isCalled) return found.kind !== 'predeclaredType';
  return isCalled ? isProcedure : hasValue(found);
}

function nearestName(use: ast.Name): string | undefined {
  const names: string[] = [];
  for (let block = enclosingBlock(use); block; block = enclosingBlock(block)) {
    for (const name of declarations(block).keys()) names.push(name);
  }
  // Most short words are one letter away from the name of some control character.
  const builtIn = [...predeclaredNames(unitOf(use))]
    .filter(([name, { kind }]) => kind !== 'predeclaredConstant' || /^[^_]{4,}$/.test(name))
    .map(([name]) => name);
  const fitting = [...names, ...builtIn].filter((name) => suits(use, lookUp(name, use).meaning));
  return nearest(use.text, fitting);
}

const declarationsByName = synthesized('declarationsByName', (unit: ast.Unit) =>
  groupBy(
    nodesOfKind(unit, 'block').flatMap((block) => [...declarations(block).values()].flat()),
    ({ name }) => name.text,
  ),
);

interface Advice {
  readonly help?: string;
  /** The declaration that was probably meant. */
  readonly meant?: ast.Declaration;
}

const advice = synthesized('advice', (name: ast.Name): Advice => {
  const { tooLate } = lookUp(name.text, name);
  if (tooLate) {
    const help =
      tooLate.kind === 'procedure'
        ? `It is declared further down. Move it up, or announce it with PROCEDURE ${name.text}; FORWARD;`
        : 'A name must be declared ahead of its first use. Move the declaration up.';
    return { help, meant: tooLate };
  }
  const [elsewhere] = declarationsByName(unitOf(name)).get(name.text) ?? [];
  if (elsewhere) {
    const help = `It is known only inside ${routineOf(elsewhere).name.text}. Move the declaration to a block around both.`;
    return { help, meant: elsewhere };
  }
  if (FOREIGN_NAMES.has(name.text)) return { help: FOREIGN_NAMES.get(name.text) };
  const hexadecimal = /^([A-F][\dA-F])H$/.exec(name.text);
  if (hexadecimal) return { help: `A hexadecimal number is written 16_${hexadecimal[1]}.` };
  const near = nearestName(name);
  const meant = near === undefined ? undefined : lookUp(near, name).meaning;
  return { help: near && `Did you mean ${near}?`, meant: isDeclaration(meant) ? meant : undefined };
});

const useKey = (name: ast.Name) => `${order(routineOf(name))} ${name.text}`;

/** The uses of each undeclared name in each routine. */
const undeclared = synthesized('undeclared', (unit: ast.Unit) =>
  groupBy(
    nodesOfKind(unit, 'name').filter((name) => !meaning(name) && !isTypeName(name)),
    useKey,
  ),
);

const advised = synthesized('advised', (unit: ast.Unit) => {
  const firstUses = [...undeclared(unit).values()].flatMap((uses) => uses.slice(0, 1));
  return new Set(firstUses.slice(0, MOST_SUGGESTIONS));
});

/** One missing declaration is one error, however often the name is used. */
export function repeatsUndeclared(name: ast.Name): boolean {
  if (meaning(name) || isTypeName(name)) return false;
  return undeclared(unitOf(name)).get(useKey(name))?.[0] !== name;
}

/** The declarations that look unused only because a use of them is in error. */
export const meantDeclarations = synthesized(
  'meantDeclarations',
  (unit: ast.Unit) => new Set([...advised(unit)].map((name) => advice(name).meant)),
);

function notDeclared(name: ast.Name): Problem {
  const found = problem('notDeclared', name, name.text);
  if (!advised(unitOf(name)).has(name)) return found;
  const { help, meant } = advice(name);
  const located =
    meant?.name.text === name.text ? withNote(found, 'it is declared here', meant.name) : found;
  const others = undeclared(unitOf(name)).get(useKey(name))?.slice(1) ?? [];
  const [next] = others;
  const more = others.length > 1 ? `, and ${others.length - 1} more after that` : '';
  return withHelp(next ? withNote(located, `it is used again${more}`, next) : located, help);
}

function badType(name: ast.Name): Problem {
  const near = nearest(name.text, ['INTEGER', 'BOOLEAN', 'CHAR']);
  const help = isDeclaration(meaning(name))
    ? `${name.text} is a name that the program declares, and no type.`
    : (FOREIGN_TYPES.get(name.text) ?? (near && `Did you mean ${near}?`));
  const found = withHelp(problem('badType', name, name.text), help);
  return WIDE_TYPES.split(' ').includes(name.text) ? { ...found, lack: 'wideType' } : found;
}

export function checkName(name: ast.Name): Problem[] {
  if (isTypeName(name)) return meaning(name)?.kind === 'predeclaredType' ? [] : [badType(name)];
  const found = meaning(name);
  if (!found) return [notDeclared(name)];
  const tooLate = isDeclaration(found) && lookUp(name.text, name).tooLate;
  if (!tooLate) return [];
  return [
    withNote(problem('badScope', name, name.text), 'it is declared again here', tooLate.name),
  ];
}

/** Says what a name is, where something else was needed. */
export function whatItIs(name: ast.Name): string {
  const found = meaning(name);
  return `${name.text} is ${found ? KINDS[found.kind].phrase : 'not declared'}.`;
}
