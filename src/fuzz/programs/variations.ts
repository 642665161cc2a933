// Changes to a program that must not change what it does.
import { HANDLERS } from '../../../semantics/attributes/predeclared.js';
import {
  REGISTERS,
  SECOND_BANK,
  STACK,
  storage,
  TEMPORARIES,
} from '../../../semantics/attributes/storage.js';
import { nodesOfKind } from '../../../semantics/base/evaluator.js';
import type * as ast from '../../../semantics/syntax/ast.js';
import { Options } from '../../../semantics/syntax/options.js';
import { unitFor } from '../../compiler/frontEnd.js';
import type { Features } from './features.js';
import * as tree from './trees.js';
import { declare, span } from './variables.js';

const [SAVED, WORK] = [tree.name('ZZ_SAVED'), tree.name('ZZ_WORK')];
const ACCUMULATOR = tree.name('ACCUMULATOR');

function declaredRam(unit: ast.Unit): Set<number> {
  return new Set(
    nodesOfKind(unit, 'variable').flatMap((variable) => {
      const { memory, address = 0, size = 0 } = storage(variable) ?? {};
      return memory === 'RAM' ? span(address, address + size - 1) : [];
    }),
  );
}

/** It works in as much as the program leaves free: a bank, a register, or only the flags. */
function handlerBlock(unit: ast.Unit, words: ReadonlySet<string>, features: Features): ast.Block {
  const taken = declaredRam(unit);
  const at = ({ text }: ast.Name, address: number) =>
    declare({ name: text, type: 'INTEGER', memory: 'RAM', address });
  const saving = (...work: ast.Statement[]) => [
    tree.assign(SAVED, ACCUMULATOR),
    ...work,
    tree.assign(ACCUMULATOR, SAVED),
  ];
  const secondBank = span(SECOND_BANK, SECOND_BANK + REGISTERS - 1);
  const isBankFree =
    !words.has('REG_BANK1') && !words.has('PSW') && !secondBank.some((byte) => taken.has(byte));
  if (isBankFree && features.present.has('SELECT(REG_BANK1)')) {
    const variables = [at(SAVED, REGISTERS - 1), at(WORK, SECOND_BANK + 2)];
    const work = tree.assign(WORK, tree.dyadic(WORK, '+', tree.number(0x99)));
    return tree.block({ variables }, [tree.command('SELECT', 'REG_BANK1'), ...saving(work)]);
  }
  const register = span(TEMPORARIES.last + 1, REGISTERS - 1).find(
    (byte) => !taken.has(byte) && !taken.has(SECOND_BANK + byte),
  );
  if (register === undefined) return tree.block({}, []);
  const work = tree.assign(tree.name('CARRY'), tree.dyadic(SAVED, '<', tree.number(0x80)));
  return tree.block({ variables: [at(SAVED, register)] }, saving(work));
}

/** One more handler, which does nothing that the program can see. Absent if there is no room. */
export function withHarmlessHandler(unit: ast.Unit, features: Features) {
  const names = [...nodesOfKind(unit, 'name'), ...nodesOfKind(unit, 'identifier')];
  const words = new Set(names.map(({ text }) => text));
  const used = new Set([...words].map((word) => HANDLERS.get(word)));
  const [word, interrupt] =
    [...HANDLERS].findLast(
      ([name, served]) => !used.has(served) && features.present.has(`ENABLE(${name})`),
    ) ?? [];
  const isStackUsed = [...declaredRam(unit)].some((at) => at >= STACK.first && at <= STACK.last);
  if (!word || !interrupt || isStackUsed) return undefined;

  const { program, options, chip } = unit;
  const main = program.body;
  // New nodes take the place of their neighbours, so that options and origins stay as they are.
  const placed = <N extends ast.Node>(node: N, offset: number): N => ({
    ...tree.mapChildren(node, (child) => placed(child, offset)),
    span: { start: offset, end: offset },
  });
  const { start, end } = main.body.span;
  const handler = tree.procedure(word, handlerBlock(unit, words, features));
  const opening = [
    ...(interrupt === 'timer' ? [tree.command('START', 'COUNTER')] : []),
    tree.command('ENABLE', word),
  ];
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
