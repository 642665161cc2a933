// The names of a program, each with its storage and the lines that use it.
import { constantValue } from '../../semantics/attributes/constants.js';
import { actionOf } from '../../semantics/attributes/effects.js';
import {
  definition,
  meaning,
  namesakes,
  referencesTo,
  routineOf,
} from '../../semantics/attributes/scopes.js';
import { isTemporary, storage } from '../../semantics/attributes/storage.js';
import { scalarType } from '../../semantics/attributes/types.js';
import type { Source, Span } from '../../semantics/base/source.js';
import { groupBy } from '../../semantics/base/support.js';
import type { Memory } from '../../semantics/ir/trees.js';
import { sharedName } from '../../semantics/extending/temporaries.js';
import type * as ast from '../../semantics/syntax/ast.js';
import { isGenerated, type ScalarType } from '../../semantics/syntax/ast.js';
import { nodesOfKind, parent, subtree } from '../../semantics/syntax/tree.js';
import { entryLabel, variableLabel } from '../../semantics/translation/builders.js';
import { allocated } from '../compiler/backEnd.js';
import type { Compilation } from '../compiler/compile.js';

interface Named {
  readonly name: string;
  /** The line of its declaration. */
  readonly line: number;
  /** A line for each use, so a line may stand twice. */
  readonly references: readonly number[];
}

export interface ConstantSymbol extends Named {
  readonly type?: ScalarType;
  readonly value?: number;
}

/** In a program with errors, what could not be worked out is absent. */
export interface VariableSymbol extends Named {
  readonly type?: ScalarType;
  readonly memory?: Memory;
  /** In ROM, the whole address and not the offset in its page. */
  readonly address?: number;
  readonly size?: number;
  readonly bounds?: { readonly low: number; readonly high: number };
  readonly bit?: number;
  /** It is that register of whichever bank is selected. */
  readonly isRegister: boolean;
}

/** The program or a procedure, with what it declares. */
export interface Scope extends Named {
  readonly routine: ast.Routine;
  /** 0 for the program, 1 for its own procedures, and so on. */
  readonly depth: number;
  /** Absent if it has no code of its own. */
  readonly address?: number;
  readonly constants: readonly ConstantSymbol[];
  readonly variables: readonly VariableSymbol[];
}

export interface PredeclaredSymbol extends Omit<Named, 'line'> {
  readonly type: ScalarType | 'typeless';
  readonly isConstant: boolean;
}

/** An extension may use one written name several times, and it counts once. */
function linesOf(uses: readonly { readonly span: Span }[], source: Source): number[] {
  const starts = new Set(uses.map(({ span }) => span.start));
  return [...starts].sort((a, b) => a - b).map((start) => source.position(start).line);
}

/** The words that a predeclared procedure takes do not refer to what the program calls so. */
export function isFixedWord(name: ast.Name): boolean {
  const above = parent(name);
  return above?.kind === 'call' && actionOf(above)?.kind === 'command';
}

function named(declaration: ast.Declaration, source: Source): Named {
  // An extension's own uses of a name count only for the names that it has declared itself.
  const isListed = (use: ast.Name) =>
    !isFixedWord(use) && (!isGenerated(use) || isGenerated(declaration.name));
  const isFirst = namesakes(declaration)[0] === declaration;
  const uses = isFirst ? referencesTo(declaration).filter(isListed) : [];
  const header = declaration.kind === 'procedure' ? definition(declaration) : undefined;
  const secondHeader = header && header !== declaration ? [header.name] : [];
  return {
    name: declaration.name.text,
    line: source.position(declaration.name.span.start).line,
    references: linesOf([...uses, ...secondHeader], source),
  };
}

function variableSymbol(variable: ast.Variable, compilation: Compilation): VariableSymbol {
  const { source, layout } = compilation;
  const place = storage(variable);
  const symbol = {
    ...named(variable, source),
    type: scalarType(variable),
    isRegister: false,
    ...place,
  };
  if (place?.memory === 'ROM')
    return { ...symbol, address: layout?.labels.get(variableLabel(variable)) };
  const { address, isRegister } = allocated(variable, compilation) ?? symbol;
  return { ...symbol, address, isRegister };
}

/** The temporaries of one type that share a byte are shown as one variable, such as TEMP.2. */
function temporarySymbols(temporaries: readonly VariableSymbol[]): VariableSymbol[] {
  const nameOf = ({ address, type }: VariableSymbol) => sharedName(address, type);
  const used = temporaries.filter(
    ({ address, references }) => address !== undefined && references.length > 0,
  );
  return [...groupBy(used, nameOf)].map(([name, sharers]) => ({
    ...(sharers[0] as VariableSymbol),
    name,
    references: sharers.flatMap(({ references }) => references).sort((a, b) => a - b),
  }));
}

function variableSymbols(block: ast.Block, compilation: Compilation): VariableSymbol[] {
  const all = groupBy(
    block.variables.flatMap(({ variables }) => variables),
    ({ name }) => isTemporary(name),
  );
  const symbols = (areTemporary: boolean) =>
    (all.get(areTemporary) ?? []).map((variable) => variableSymbol(variable, compilation));
  return [...symbols(false), ...temporarySymbols(symbols(true))];
}

const depthOf = (routine: ast.Routine): number =>
  routine.kind === 'program' ? 0 : 1 + depthOf(routineOf(routine));

function scopeOf(routine: ast.Routine, compilation: Compilation): Scope {
  const { source, layout } = compilation;
  const block = routine.body.kind === 'block' ? routine.body : undefined;
  const [first] = routine.kind === 'procedure' ? namesakes(routine) : [];
  const isAnnounced = first?.kind === 'procedure' && definition(first) === routine;
  const heading =
    routine.kind === 'procedure'
      ? named(isAnnounced ? first : routine, source)
      : {
          name: routine.name.text,
          line: source.position(routine.name.span.start).line,
          references: [],
        };
  return {
    ...heading,
    routine,
    depth: depthOf(routine),
    address: layout?.labels.get(entryLabel(routine)),
    constants: (block?.constants ?? []).map((constant) => ({
      ...named(constant, source),
      ...constantValue(constant.value),
    })),
    variables: block ? variableSymbols(block, compilation) : [],
  };
}

/** The program and then its procedures, in source order. Empty if there is no tree. */
export function scopesOf(compilation: Compilation): Scope[] {
  const nodes = compilation.unit ? subtree(compilation.unit) : [];
  return nodes
    .filter((node) => node.kind === 'program' || node.kind === 'procedure')
    .filter(({ body }) => body.kind !== 'forward')
    .map((routine) => scopeOf(routine, compilation));
}

/** The predeclared variables and constants that the program uses. */
export function predeclaredSymbols({ unit, source }: Compilation): PredeclaredSymbol[] {
  const uses = (unit ? nodesOfKind(unit, 'name') : []).flatMap((use) => {
    const found = meaning(use);
    const isValue = found?.kind === 'predeclaredVariable' || found?.kind === 'predeclaredConstant';
    return isValue && !isGenerated(use) ? [{ ...use, found }] : [];
  });
  return [...groupBy(uses, ({ text }) => text)].flatMap(([name, group]) =>
    group.slice(0, 1).map(({ found }) => ({
      name,
      type: found.type,
      isConstant: found.kind === 'predeclaredConstant',
      references: linesOf(group, source),
    })),
  );
}
