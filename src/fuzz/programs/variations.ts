// Changes to a program that must not change what it does.
import { handlerNames } from '../../../semantics/attributes/predeclared.js';
import { range } from '../../../semantics/base/support.js';
import type * as ast from '../../../semantics/syntax/ast.js';
import * as tree from '../../../semantics/syntax/builders.js';
import { Options } from '../../../semantics/syntax/options.js';
import { nodesOfKind, unitFor } from '../../../semantics/syntax/tree.js';
import { translation } from '../../../semantics/translation/program.js';
import { allocate } from '../../backend/allocation.js';
import type { Target } from '../../machine/target.js';
import { hasSecondBank, selection, timerStart, type Features } from './features.js';
import { declare, secondBank } from './variables.js';

const [SAVED, WORK] = [tree.name('ZZ_SAVED'), tree.name('ZZ_WORK')];
const ACCUMULATOR = tree.name('ACCUMULATOR');

function declaredRam(unit: ast.Unit, target: Target): Set<number> {
  const { variables } = allocate(translation(unit), target).program;
  return new Set(
    variables.flatMap(({ memory, address, size }) =>
      memory === 'RAM' && address !== undefined ? range(address, size) : [],
    ),
  );
}

/** It works in as much as the program leaves free: a bank, a register, or only the flags. */
function handlerBlock(
  taken: ReadonlySet<number>,
  words: ReadonlySet<string>,
  features: Features,
): ast.Block {
  const { geometry } = features.chip;
  const at = ({ text }: ast.Name, address: number) =>
    declare({ name: text, type: 'INTEGER', memory: 'RAM', address });
  const saving = (...work: ast.Statement[]) => [
    tree.assign(SAVED, ACCUMULATOR),
    ...work,
    tree.assign(ACCUMULATOR, SAVED),
  ];
  const second = secondBank(geometry);
  const registers = range(0, geometry.registers).filter(
    (number) => !geometry.scratch.includes(number),
  );
  const maySelect = [...words].some((word) => word === 'PSW' || geometry.bankOfWord.get(word));
  if (hasSecondBank(features) && !maySelect && !second.some((byte) => taken.has(byte))) {
    const variables = [
      at(SAVED, registers.at(-1) as number),
      at(WORK, second[registers[0] as number] as number),
    ];
    const work = tree.assign(WORK, tree.dyadic(WORK, '+', tree.number(0x99)));
    return tree.block({ variables }, [selection(features, 1), ...saving(work)]);
  }
  const register = registers.find(
    (number) => !geometry.banks.some((bank) => taken.has(bank[number] as number)),
  );
  if (register === undefined) return tree.block({}, []);
  const work = tree.assign(tree.name('CARRY'), tree.dyadic(SAVED, '<', tree.number(0x80)));
  return tree.block({ variables: [at(SAVED, register)] }, saving(work));
}

/** One more handler, which does nothing that the program can see. Absent if there is no room. */
export function withHarmlessHandler(unit: ast.Unit, features: Features, target: Target) {
  const taken = declaredRam(unit, target);
  const names = [...nodesOfKind(unit, 'name'), ...nodesOfKind(unit, 'identifier')];
  const words = new Set(names.map(({ text }) => text));
  const used = new Set([...words].map((word) => handlerNames(unit.chip).get(word)));
  const [word, interrupt] =
    [...handlerNames(unit.chip)].findLast(
      ([name, served]) => !used.has(served) && features.present.has(`ENABLE(${name})`),
    ) ?? [];
  const isStackUsed = unit.chip.geometry.frames.flat().some((address) => taken.has(address));
  if (!word || !interrupt || isStackUsed) return undefined;

  const { program, options, chip } = unit;
  const main = program.body;
  // New nodes take the place of their neighbours, so that options and origins stay as they are.
  const placed = <N extends ast.Node>(node: N, offset: number): N => ({
    ...tree.mapChildren(node, (child) => placed(child, offset)),
    span: { start: offset, end: offset },
  });
  const { start, end } = main.body.span;
  const handler = tree.procedure(word, handlerBlock(taken, words, features));
  const opening = [...timerStart(features, [word]), tree.command('ENABLE', word)];
  const statements = [
    ...opening.map((statement) => placed(statement, start)),
    ...main.body.statements,
    placed(tree.command('DISABLE', word), end),
  ];
  const body = {
    ...main,
    procedures: [placed(handler, 0), ...main.procedures],
    body: { ...main.body, statements },
  };
  return { interrupt, unit: unitFor(tree.copyOf({ ...program, body }), options, chip) };
}

/** The program from this address on, in place of any address that it gives itself. */
export function atOrigin({ program, options, chip }: ast.Unit, address: number): ast.Unit {
  const moved = new Options();
  const relative = options.origins.filter((origin) => origin.address === 'nextPage');
  moved.history.splice(0, 1, ...options.history);
  moved.origins.push({ address, span: { start: 0, end: 0 } }, ...relative);
  return unitFor(tree.copyOf(program), moved, chip);
}
