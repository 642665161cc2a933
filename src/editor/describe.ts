// What there is to say of the thing that a name stands for.
import { constantValue } from '../../semantics/attributes/constants.js';
import type { Predeclared } from '../../semantics/attributes/predeclared.js';
import { definition, interruptOf, labelledStatement } from '../../semantics/attributes/scopes.js';
import { typeSpecification } from '../../semantics/attributes/types.js';
import type { Source, Span } from '../../semantics/base/source.js';
import { hex, sum } from '../../semantics/base/support.js';
import type * as ast from '../../semantics/syntax/ast.js';
import type { Compilation } from '../compiler/compile.js';
import { sourceMap } from '../outputs/sourceMap.js';
import { scopesOf, type VariableSymbol } from '../outputs/symbols.js';
import { counted, inWords } from '../outputs/wording.js';
import type { Entity } from './names.js';

const written = (source: Source, { span }: { span: Span }) =>
  source.slice(span).replace(/\s+/g, ' ');

function predeclaredHeading(name: string, found: Predeclared): string {
  switch (found.kind) {
    case 'predeclaredVariable':
      return found.type === 'typeless' ? name : `${name} : ${found.type}`;
    case 'predeclaredConstant':
      return `${name} : ${found.type}`;
    case 'predeclaredProcedure': {
      const words = found.action.kind === 'command' ? Object.keys(found.action.words) : undefined;
      return `PROCEDURE ${name}${words ? `(${words.join(' | ')})` : ''}`;
    }
    case 'predeclaredType':
    case 'predeclaredWord':
      return name;
  }
}

/** One line, much as it would be declared. `name` is the spelling of a predeclared name. */
export function headingOf(entity: Entity, name: string, source: Source): string {
  switch (entity.kind) {
    case 'program':
    case 'procedure':
      return `${entity.kind.toUpperCase()} ${written(source, entity.name)}`;
    case 'variable':
      return `${written(source, entity.name)} : ${written(source, typeSpecification(entity))}`;
    case 'constantDefinition':
      return `${written(source, entity.name)} = ${written(source, entity.value)}`;
    case 'labelDeclaration':
      return `LABEL ${written(source, entity.label)}`;
    default:
      return predeclaredHeading(name, entity);
  }
}

function placeOf({ memory, address, size = 1, bit, isRegister }: VariableSymbol): string[] {
  if (!memory || address === undefined) return memory ? [`in ${memory}`] : [];
  const range = (show: (at: number) => string) =>
    size > 1 ? `${show(address)}..${show(address + size - 1)}` : show(address);
  const parts = [
    `${memory} ${range(String)} (${range((at) => `0x${hex(at)}`)})`,
    ...(size > 1 ? [counted(size, 'byte')] : []),
    ...(bit === undefined ? [] : [`bit ${bit}`]),
    ...(isRegister ? [`register ${address} of the selected bank`] : []),
  ];
  return [parts.join(', ')];
}

/** The lowered tree has the storage. An extension may have split a variable into `NAME.PART`s. */
function storageFacts({ name }: ast.Variable, compilation: Compilation): string[] {
  const { line } = compilation.source.position(name.span.start);
  return scopesOf(compilation)
    .flatMap(({ variables }) => variables)
    .filter((symbol) => symbol.line === line && symbol.name.split('.')[0] === name.text)
    .flatMap(placeOf);
}

function routineFacts(routine: ast.Routine, compilation: Compilation): string[] {
  const { name, body } = (routine.kind === 'procedure' && definition(routine)) || routine;
  const scope = scopesOf(compilation).find(
    ({ routine }) => routine.name.span.start === name.span.start,
  );
  const pieces = sourceMap(compilation).pieces.filter(
    ({ routine }) => routine?.site.span.start === name.span.start,
  );
  const bytes = sum(pieces, ({ size }) => size);
  const interrupt = interruptOf(routine);
  const facts = interrupt ? [`handles the ${interrupt} interrupt`] : [];
  if (body.kind === 'external') facts.push('its code comes from outside');
  if (scope?.address !== undefined)
    facts.push(`ROM 0x${hex(scope.address, 3)}, ${counted(bytes, 'byte')}`);
  else if (compilation.image) facts.push('has no code of its own');
  return facts;
}

const valueFacts = (known?: { type: string; value: number }) =>
  known ? [`${known.type} constant, ${known.value} (0x${hex(known.value)})`] : [];

export function factsOf(entity: Entity, compilation: Compilation): string[] {
  switch (entity.kind) {
    case 'variable':
      return storageFacts(entity, compilation);
    case 'program':
    case 'procedure':
      return routineFacts(entity, compilation);
    case 'constantDefinition':
      return valueFacts(constantValue(entity.value));
    case 'labelDeclaration': {
      const marked = labelledStatement(entity.label);
      return marked ? [`marks line ${compilation.source.position(marked.span.start).line}`] : [];
    }
    case 'predeclaredConstant':
      return valueFacts(entity);
    case 'predeclaredVariable':
      return [`predeclared ${inWords(entity.role)}${entity.store ? '' : ', read-only'}`];
    case 'predeclaredProcedure':
    case 'predeclaredType':
    case 'predeclaredWord':
      return [inWords(entity.kind)];
  }
}
