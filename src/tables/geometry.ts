// Checks that each chip's geometry is one that the engines can compile for. Each check tries the
// effects, so that an edit to one entry cannot leave another behind in silence.
import { range } from '../../semantics/base/support.js';
import { stackLevels } from '../machine/geometry.js';
import { bankSelections, fillers, longestJump } from '../machine/jumps.js';
import type { Form } from '../machine/machine.js';
import { Probe, stateWithRole } from '../machine/probe.js';
import { isBanked, pageOf } from '../machine/reach.js';
import type { Tables } from '../machine/instructionSet.js';
import { targetFor, type Target } from '../machine/target.js';
import { formsOf } from '../machine/templates.js';
import type { Faults } from './faults.js';

/** Each check gives the reasons why it fails. */
type GeometryCheck = (target: Target) => Iterable<string>;

const counterOf = ({ machine }: Target) => stateWithRole(machine, 'counter');

/** A chip whose counter stands just past an instruction at this address. */
const past = (form: Form, address: number, target: Target) =>
  new Probe(target).set(counterOf(target), address + form.size);

function* checkRam({ chip: { geometry } }: Target): Iterable<string> {
  const { banks, frames } = geometry;
  const owners = new Map<number, string>();
  const parts = [
    ...banks.map((cells, bank) => ({ name: `register bank ${bank}`, cells })),
    ...frames.map((cells, frame) => ({ name: `stack frame ${frame}`, cells })),
  ];
  for (const { name, cells } of parts) {
    for (const cell of cells) {
      if (owners.has(cell))
        return yield `${owners.get(cell)} and ${name} both lie at RAM address ${cell}`;
      owners.set(cell, name);
    }
  }
  if (banks[0]?.some((address, register) => address !== register)) {
    yield 'the registers of reset must lie from RAM address 0, where programs name them';
  }
}

/** At each depth, a return must lead back from a call or an interrupt, through the same cells. */
function* checkStack(target: Target): Iterable<string> {
  const forms = [...target.forms.values()];
  const stack = stateWithRole(target.machine, 'stack');
  const entries = [
    ...forms
      .filter(({ flow }) => flow === 'call')
      .map(({ family, effect }) => ({ name: `'${family}'`, effect })),
    ...target.interrupts.map(({ name, effect }) => ({ name: `the interrupt '${name}'`, effect })),
  ];
  const from = 0x135;
  for (const { pointer, cells } of stackLevels(target)) {
    for (const { name, effect } of entries) {
      for (const exit of forms.filter(({ flow }) => flow === 'return')) {
        const probe = new Probe(target)
          .set(stack, pointer)
          .set(counterOf(target), from)
          .run(effect, [0]);
        if (probe.stores.some((cell) => !cells.includes(cell)))
          return yield `${name} fills other cells than a call does`;
        probe.run(exit.effect);
        if (probe.get(counterOf(target)) !== from || probe.get(stack) !== pointer) {
          return yield `'${exit.family}' does not lead back from ${name}`;
        }
      }
    }
  }
}

function* checkVectors(target: Target): Iterable<string> {
  const { jump } = fillers(target);
  const { romBytes } = target.chip;
  let earlier = { name: 'reset', vector: 0 };
  for (const { name, vector, effect } of target.interrupts.toSorted(
    (a, b) => a.vector - b.vector,
  )) {
    const reached = new Probe(target).run(effect).get(counterOf(target));
    if (reached !== vector)
      yield `the interrupt '${name}' is at ${vector}, but its effect leads to ${reached}`;
    // The jump from reset may have to select a bank.
    const room = earlier.vector === 0 ? longestJump(target, romBytes) : (jump?.size ?? 0);
    if (vector - earlier.vector < room)
      yield `there is no room for a jump between '${earlier.name}' and '${name}'`;
    if (pageOf(vector + room, target.machine) > 0)
      yield `the interrupt '${name}' lies beyond the first page`;
    earlier = { name, vector };
  }
}

/** A jump must arrive where its operand's kind says, in each bank under some setting of the modes. */
function* checkTargets(target: Target): Iterable<string> {
  const { machine, chip } = target;
  for (const form of [...target.forms.values()].filter(isBanked)) {
    const banks = bankSelections(form, target);
    if (range(0, Math.ceil(chip.romBytes / machine.bankBytes)).some((bank) => !banks.has(bank))) {
      return yield `'${form.family}' does not reach every bank of ${machine.bankBytes} bytes, as 'bankBytes' says`;
    }
  }
}

/** The tables that rules read must lie where layout puts them. */
function* checkTableReads(target: Target): Iterable<string> {
  const { pageBytes, globalTables } = target.machine;
  const page = 3 * pageBytes;
  for (const { pattern, steps } of target.tables.rules) {
    const isGlobal = pattern.kind === 'operation' && pattern.op === 'globalRom';
    for (const form of steps.flatMap((step) =>
      step.kind === 'instruction' ? formsOf(step, target) : [],
    )) {
      if (!form.readsPage && !isGlobal) continue;
      for (const address of [page, page + pageBytes - form.size - 1]) {
        const [fetched] = past(form, address, target).run(form.effect).fetches;
        if (fetched === undefined || fetched === (form.readsPage ? page : globalTables)) continue;
        const constant = form.readsPage ? 'pageBytes' : 'globalTables';
        return yield `'${form.family}' does not read the page that '${constant}' says`;
      }
    }
  }
}

const CHECKS: readonly GeometryCheck[] = [
  checkRam,
  checkStack,
  checkVectors,
  checkTargets,
  checkTableReads,
];

/** A fault is given once, at the first chip that has it. */
export function checkGeometry(tables: Tables, faults: Faults): void {
  const given = new Set<string>();
  for (const { names, place } of tables.chips) {
    const target = targetFor(tables, names[0]);
    for (const reason of CHECKS.flatMap((check) => [...check(target)])) {
      if (!given.has(reason)) faults.add(place, `on the ${names[0]}, ${reason}`);
      given.add(reason);
    }
  }
}
