// Which declaration each name and label refers to.
import { match } from 'ts-pattern';
import { contains, order, synthesized } from '../base/evaluator.js';
import { groupBy, present } from '../base/support.js';
import type * as ast from '../syntax/ast.js';
import { isGenerated } from '../syntax/ast.js';
import { readNumeral } from '../syntax/numbers.js';
import { inherited, nodesOfKind, parent, unitOf } from '../syntax/tree.js';
import { handlerNames, predeclaredFor, type Predeclared } from './predeclared.js';

export type Binding = ast.Declaration | Predeclared;

export const enclosingBlock = inherited('enclosingBlock', (ancestor) =>
  ancestor.kind === 'block' ? ancestor : undefined,
);

const enclosingRoutine = inherited('enclosingRoutine', (ancestor) =>
  ancestor.kind === 'procedure' || ancestor.kind === 'program' ? ancestor : undefined,
);

/** The procedure or program whose block holds a node. */
export const routineOf = (node: ast.Node): ast.Routine =>
  present(enclosingRoutine(node), 'routine');

/** What a block declares, by name and in source order. */
export const declarations = synthesized('declarations', (block: ast.Block) =>
  groupBy<ast.Declaration, string>(
    [
      ...block.constants,
      ...block.variables.flatMap(({ variables }) => variables),
      ...block.procedures,
    ],
    ({ name }) => name.text,
  ),
);

/** Every declaration of the same name in the same block, this one included. */
export function namesakes(declaration: ast.Declaration): readonly ast.Declaration[] {
  const block = present(enclosingBlock(declaration), 'block');
  return declarations(block).get(declaration.name.text) ?? [];
}

function isVisibleAt(declaration: ast.Declaration, use: ast.Node): boolean {
  const definesItself = declaration.kind !== 'procedure' && contains(declaration, use);
  return order(declaration) < order(use) && !definesItself;
}

export interface Lookup {
  readonly meaning?: Binding;
  /** A declaration in a nearer block that comes too late for this use. */
  readonly tooLate?: ast.Declaration;
}

/** The names that a program starts with: the language's, its chip's and its extensions'. */
export const predeclaredNames = synthesized(
  'predeclaredNames',
  ({ chip, additions }: ast.Unit): ReadonlyMap<string, Predeclared> => {
    const own = predeclaredFor(chip.declares);
    return additions ? new Map([...own, ...additions.predeclared]) : own;
  },
);

export function lookUp(text: string, use: ast.Node): Lookup {
  const predeclared = predeclaredNames(unitOf(use)).get(text);
  // Generated code means the built-in name, whatever the program has declared.
  if (predeclared && isGenerated(use)) return { meaning: predeclared };
  let tooLate: ast.Declaration | undefined;
  for (let block = enclosingBlock(use); block; block = enclosingBlock(block)) {
    const first = declarations(block).get(text)?.[0];
    if (first && isVisibleAt(first, use)) return { meaning: first, tooLate };
    tooLate ??= first;
  }
  return { meaning: predeclared, tooLate };
}

/** For a FORWARD procedure this is its first header; `definition` leads on to the body. */
export const meaning = synthesized('meaning', (name: ast.Name) => lookUp(name.text, name).meaning);

export function nameOf(reference: ast.Reference): ast.Name {
  return reference.kind === 'name' ? reference : reference.array;
}

/** The meaning of a name, or of the array in an element. Other expressions have none. */
export function referent(expression: ast.Expression): Binding | undefined {
  const { kind } = expression;
  return kind === 'name' || kind === 'element' ? meaning(nameOf(expression)) : undefined;
}

export function isDeclaration(found: Binding | undefined): found is ast.Declaration {
  return found !== undefined && 'span' in found;
}

/** The header that carries a procedure's body. */
export const definition = synthesized('definition', (header: ast.Procedure) => {
  if (header.body.kind !== 'forward') return header;
  return namesakes(header).find(
    (other): other is ast.Procedure => other.kind === 'procedure' && other.body.kind !== 'forward',
  );
});

/** The names that refer to each declaration. */
export const references = synthesized('references', (unit: ast.Unit) =>
  groupBy(nodesOfKind(unit, 'name'), meaning),
);

export function referencesTo(declaration: ast.Declaration): readonly ast.Name[] {
  return references(unitOf(declaration)).get(namesakes(declaration)[0]) ?? [];
}

/** The procedures that have a body or a space, in source order. */
const definedProcedures = synthesized('definedProcedures', (unit: ast.Unit) =>
  nodesOfKind(unit, 'procedure').filter(({ body }) => body.kind !== 'forward'),
);

export function interruptOf(routine: ast.Routine): string | undefined {
  return routine.kind === 'procedure'
    ? handlerNames(unitOf(routine).chip).get(routine.name.text)
    : undefined;
}

/** The procedures named for each interrupt. The last of them is its handler. */
export const handlers = synthesized('handlers', (unit: ast.Unit) =>
  groupBy(definedProcedures(unit).filter(interruptOf), (handler) => interruptOf(handler) ?? ''),
);

export const labelNumber = (label: ast.NumberLiteral) => readNumeral(label.text).value;

const declaredLabels = synthesized('declaredLabels', (block: ast.Block) =>
  groupBy(block.labels, ({ label }) => labelNumber(label)),
);

/** How a number is used as a label, if it is one. */
export const labelRole = synthesized('labelRole', (number: ast.NumberLiteral) => {
  const above = parent(number);
  return match(above?.kind === 'monadic' ? above.operator : above?.kind)
    .with('labelDeclaration', () => 'declares' as const)
    .with('labelled', () => 'marks' as const)
    .with('goto', 'ADDR_PAGE', 'ADDR_WORD', () => 'refers' as const)
    .otherwise(() => undefined);
});

export const labelDeclaration = synthesized('labelDeclaration', (label: ast.NumberLiteral) => {
  for (let block = enclosingBlock(label); block; block = enclosingBlock(block)) {
    const first = declaredLabels(block).get(labelNumber(label))?.[0];
    if (first) return first;
  }
  return undefined;
});

const labelUses = synthesized('labelUses', (unit: ast.Unit) =>
  groupBy(nodesOfKind(unit, 'number').filter(labelRole), labelDeclaration),
);

const usesByRole = synthesized('usesByRole', (declaration: ast.LabelDeclaration) =>
  groupBy(labelUses(unitOf(declaration)).get(declaration) ?? [], labelRole),
);

export function usesOfLabel(
  declaration: ast.LabelDeclaration,
  role: 'marks' | 'refers',
): readonly ast.NumberLiteral[] {
  return usesByRole(declaration).get(role) ?? [];
}

/** The statement that a label marks. */
export function labelledStatement(label: ast.NumberLiteral): ast.Labelled | undefined {
  const declaration = labelDeclaration(label);
  const mark = declaration && usesOfLabel(declaration, 'marks')[0];
  return mark && (parent(mark) as ast.Labelled);
}
