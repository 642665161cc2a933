import { constantValue, integerValue } from '../attributes/constants.js';
import { handlerNames } from '../attributes/predeclared.js';
import {
  definition,
  handlers,
  interruptOf,
  meaning,
  namesakes,
  predeclaredNames,
  referencesTo,
} from '../attributes/scopes.js';
import * as places from '../attributes/storage.js';
import { scalarType } from '../attributes/types.js';
import {
  BYTE_VALUES,
  firstClearAddress,
  scratchAddresses,
  showAddresses,
  usableRam,
} from '../base/chip.js';
import { problem, withHelp, withNote, type Problem } from '../base/problems.js';
import { nearest } from '../base/spelling.js';
import { MEMORIES } from '../ir/trees.js';
import { SIGNIFICANT_CHARACTERS } from '../syntax/actions.js';
import type * as ast from '../syntax/ast.js';
import { unitOf } from '../syntax/tree.js';
import { expectBitNumber, expectByte, expectConstant } from './expectations.js';
import { meantDeclarations, whatItIs } from './names.js';

export function isDuplicate(declaration: ast.Declaration): boolean {
  const [first] = namesakes(declaration);
  return (
    first !== declaration && !(first?.kind === 'procedure' && definition(first) === declaration)
  );
}

const seemsUnusedByMistake = (declaration: ast.Declaration) =>
  isDuplicate(declaration) || meantDeclarations(unitOf(declaration)).has(declaration);

function checkDeclaredName(declaration: ast.Declaration): Problem[] {
  const { name } = declaration;
  const [first = declaration] = namesakes(declaration);
  if (isDuplicate(declaration)) {
    const isCut = [first.name, name].some(
      ({ span }) => span.end - span.start > SIGNIFICANT_CHARACTERS,
    );
    const help = isCut
      ? 'Only the first ten characters of a name count. Make the two differ within those.'
      : undefined;
    const found = withHelp(problem('declaredTwice', name, name.text), help);
    return [withNote(found, 'it is first declared here', first.name)];
  }
  const isHandler = declaration.kind === 'procedure' && interruptOf(declaration) !== undefined;
  const hides =
    first === declaration && !isHandler && predeclaredNames(unitOf(name)).has(name.text);
  return hides ? [problem('redefined', name, name.text)] : [];
}

export function checkConstantDefinition(constant: ast.ConstantDefinition): Problem[] {
  return [...checkDeclaredName(constant), ...expectConstant(constant.value)];
}

export function checkTypeSpecification(specification: ast.TypeSpecification): Problem[] {
  const { low, high, name, bit } = specification;
  const problems = [low, high].flatMap((bound) =>
    bound ? [...expectConstant(bound, 'INTEGER'), ...expectByte(bound)] : [],
  );
  if (low && (integerValue(low) ?? 0) > (integerValue(high) ?? Infinity)) {
    problems.push(problem('boundsReversed', low));
  }
  if (!bit) return problems;
  const found = meaning(name);
  const takesNoBit = low || (found?.kind === 'predeclaredType' && found.type !== 'BOOLEAN');
  return [...problems, ...(takesNoBit ? [problem('badBitBoolean', bit)] : expectBitNumber(bit))];
}

/** Where variables can go on this chip, for a help text. */
function freePlaces(variable: ast.Variable) {
  const { geometry, ramBytes } = unitOf(variable).chip;
  const free = usableRam(geometry, ramBytes, [0]);
  return {
    registers: free.filter((address) => address < geometry.registers),
    memory: free.find((address) => address >= geometry.registers),
    clear: firstClearAddress(geometry, ramBytes),
  };
}

function addressRequired(variable: ast.Variable): Problem {
  const { name } = variable;
  const { registers, memory, clear } = freePlaces(variable);
  const example = `${name.text}[${places.isArray(variable) ? clear : registers[0]}]`;
  const help = `Every variable is given its address, as in ${example}. The registers are ${showAddresses(registers)}, and other free RAM begins at ${memory}.`;
  return { ...problem('addressRequired', name, name.text), help, lack: 'placement' };
}

function checkOffset(offset: ast.Constant): Problem[] {
  const isMemory = offset.kind === 'name' && MEMORIES.some((memory) => memory === offset.text);
  const help = isMemory
    ? `The memory follows the address and a comma, as in [0,${offset.text}].`
    : undefined;
  return expectConstant(offset, 'INTEGER').map((found) => withHelp(found, help));
}

function checkAddress(variable: ast.Variable): Problem[] {
  const { address } = variable;
  if (!address) return [addressRequired(variable)];
  const memory = places.memoryOf(variable);
  if (address.memory && !memory) {
    const { text } = address.memory;
    const near = nearest(text, MEMORIES);
    const help = near ? `Did you mean ${near}?` : 'The memories are RAM, ROM and XRAM.';
    return [withHelp(problem('illegalMemory', address.memory, text), help)];
  }
  if (address.offset) return checkOffset(address.offset);
  if (address.isAutomatic) return [];
  if (memory !== 'ROM') {
    const help = 'Give the address. Only a ROM variable of a procedure may leave it out.';
    return [{ ...problem('illegalMemory', address, memory ?? ''), help, lack: 'placement' }];
  }
  const { globalTables, pageBytes } = unitOf(variable).chip.geometry;
  const help = `Give its offset in page ${Math.floor(globalTables / pageBytes)}, as in TABLE[0,ROM], or declare it in a procedure.`;
  return places.isGlobal(variable) ? [withHelp(problem('globalRomAddress', address), help)] : [];
}

function rangeHelp(memory: string, capacity: number): string {
  const range = `Addresses in ${memory} run from 0 to ${capacity - 1}, and the whole variable must fit.`;
  return memory === 'RAM' && capacity < BYTE_VALUES
    ? `${range} For more, name a larger chip with --chip, or use option D.`
    : range;
}

function checkExtent(variable: ast.Variable): Problem[] {
  const place = places.storage(variable);
  if (place?.address === undefined) return [];
  const { memory, address: first } = place;
  const last = first + place.size - 1;
  const capacity = places.capacity(variable, memory);
  const where = variable.address ?? variable;
  const beyond = (address: number) =>
    withHelp(problem('exceedsRange', where, address, memory), rangeHelp(memory, capacity));
  if (first >= capacity) return [beyond(first)];
  if (last >= capacity) {
    const hasValues = memory === 'ROM' && places.initialisations(variable).length > 0;
    const help = `A ROM variable must end within its page of ${capacity} bytes. Lower its address or shorten it.`;
    return [hasValues ? withHelp(problem('valueLeavesPage', where, last), help) : beyond(last)];
  }
  return memory === 'RAM' ? checkNeighbours(variable, first, last) : [];
}

function checkNeighbours(variable: ast.Variable, first: number, last: number): Problem[] {
  const { name } = variable;
  const { geometry } = unitOf(variable).chip;
  const [scratch, stack] = [scratchAddresses(geometry, 0), geometry.frames.flat()];
  const meets = (area: readonly number[]) =>
    area.some((address) => first <= address && address <= last);
  const problems: Problem[] = [];
  if (meets(scratch)) {
    const help = `Generated code overwrites addresses ${showAddresses(scratch)}. Use ${showAddresses(freePlaces(variable).registers)} for a register.`;
    problems.push(withHelp(problem('inTemporaries', name, name.text), help));
  }
  if (meets(stack)) {
    const help = `Calls and interrupts overwrite addresses ${showAddresses(stack)}, from the bottom up. Move it to ${freePlaces(variable).clear} or above.`;
    problems.push(withHelp(problem('inStack', name, name.text), help));
  }
  return problems;
}

function checkHasValue(variable: ast.Variable): Problem[] {
  const place = places.storage(variable);
  const needsValue = place?.memory === 'ROM' && place.bit === undefined;
  const lacksValue = needsValue && places.initialisations(variable).length === 0;
  return lacksValue && !seemsUnusedByMistake(variable)
    ? [problem('romNotInitialised', variable.name, variable.name.text)]
    : [];
}

export function checkVariable(variable: ast.Variable): Problem[] {
  return [checkDeclaredName, checkAddress, checkExtent, checkHasValue].flatMap((check) =>
    check(variable),
  );
}

function checkValueItem({ count, value }: ast.ValueItem, variable: ast.Variable): Problem[] {
  const wanted = scalarType(variable);
  const problems = count ? expectConstant(count, 'INTEGER') : [];
  if (value.kind === 'string' && value.text.length > 1) {
    const fits = places.isArray(variable) && (wanted ?? 'CHAR') === 'CHAR';
    return fits ? problems : [...problems, problem('illegalString', value)];
  }
  return [...problems, ...expectConstant(value, wanted), ...expectByte(value)];
}

function isCountable({ count, value }: ast.ValueItem): boolean {
  return (!count || constantValue(count) !== undefined) && value.text !== '';
}

export function checkInitialisation(initialisation: ast.Initialisation): Problem[] {
  const { variable: name, items } = initialisation;
  const variable = meaning(name);
  if (!variable) return [];
  if (variable.kind !== 'variable') {
    const help = `${whatItIs(name)} VALUE gives the contents of a variable in ROM.`;
    return [withHelp(problem('wrongKindOfName', name, 'ROM VARIABLE'), help)];
  }
  const place = places.storage(variable);
  if (
    !place ||
    !variable.address ||
    (!variable.address.offset && !variable.address.isAutomatic && place.memory !== 'ROM')
  )
    return [];
  if (place.memory !== 'ROM') {
    const help = `Only a ROM variable takes a VALUE. Declare it as ${name.text}[0,ROM], or assign to it in a statement.`;
    return [withHelp(problem('illegalMemory', name, name.text), help)];
  }
  if (place.bit !== undefined) return [problem('badBitBoolean', name)];
  const [first] = places.initialisations(variable);
  if (first !== initialisation) {
    return [
      withNote(problem('initialisedTwice', name, name.text), 'its first VALUE is here', first),
    ];
  }
  const problems = items.flatMap((item) => checkValueItem(item, variable));
  const count = places.valueCount(initialisation);
  if (problems.length > 0 || count === place.size || !items.every(isCountable)) return problems;
  const found = problem(count > place.size ? 'tooManyValues' : 'tooFewValues', name, name.text);
  return [withNote(found, `it has room for ${place.size}, and is given ${count}`)];
}

export function checkProcedure(procedure: ast.Procedure): Problem[] {
  const { name, body } = procedure;
  const problems = checkDeclaredName(procedure);
  if (body.kind === 'external') problems.push(...expectConstant(body.size, 'INTEGER'));
  if (isDuplicate(procedure)) return problems;
  const interrupt = interruptOf(procedure);
  if (body.kind === 'forward') {
    if (!definition(procedure)) problems.push(problem('forwardNotDefined', name, name.text));
  } else if (interrupt) {
    const [first] = handlers(unitOf(procedure)).get(interrupt) ?? [];
    if (first !== procedure) {
      const found = problem('interruptRedefined', name, name.text);
      problems.push(withNote(found, 'the other handler is here', first?.name));
    }
  } else if (referencesTo(procedure).length === 0 && !seemsUnusedByMistake(procedure)) {
    const handler = nearest(name.text, handlerNames(unitOf(name).chip).keys());
    const help =
      handler && `Nothing calls this procedure. As a handler it must be named ${handler}.`;
    problems.push(withHelp(problem('unreferencedProcedure', name, name.text), help));
  }
  return problems;
}
