// Where jumps, interrupts and table reads lead in program memory.
import { range } from '../../../semantics/base/support.js';
import { operandValues } from '../../machine/code.js';
import { readBy } from '../../machine/effects.js';
import {
  bankSelections,
  expansionOf,
  fillers,
  longestJump,
  reachableBytes,
} from '../../machine/jumps.js';
import type { Form } from '../../machine/machine.js';
import { Probe, stateWithRole } from '../../machine/probe.js';
import { isBanked, pageOf, programBytes } from '../../machine/reach.js';
import type { Target } from '../../machine/target.js';
import { formsOf, TARGET } from '../../machine/templates.js';

export const counterOf = ({ machine }: Target) => stateWithRole(machine, 'counter');

/** Addresses below a size, among which each bit is clear, is set, and differs from the next. */
export const samplesBelow = (size: number) => [0, size - 1, 0x5555 % size];

export function* checkVectors(target: Target): Iterable<string> {
  const { jump } = fillers(target);
  if (new Probe(target).get(counterOf(target)) !== 0) yield 'reset must lead to address 0';
  let earlier = { name: 'reset', vector: 0 };
  for (const { name, vector, effect } of target.interrupts.toSorted(
    (a, b) => a.vector - b.vector,
  )) {
    const reached = new Probe(target).run(effect).get(counterOf(target));
    if (reached !== vector)
      yield `the interrupt '${name}' is at ${vector}, but its effect leads to ${reached}`;
    // The jump from reset may have to select a bank.
    const room =
      earlier.vector === 0 ? longestJump(target, target.chip.romBytes) : (jump?.size ?? 0);
    if (vector - earlier.vector < room)
      yield `there is no room for a jump between '${earlier.name}' and '${name}'`;
    if (pageOf(vector + room, target.machine) > 0)
      yield `the interrupt '${name}' lies beyond the first page`;
    earlier = { name, vector };
  }
}

/** What the page rule for a bank does ahead of the jump. Absent if the chip has no such rule. */
function selecting(form: Form, to: number, target: Target) {
  const steps = expansionOf({ form, operands: [] }, target, { from: 0, to })?.steps;
  const instructions = steps?.filter((step) => 'form' in step);
  return instructions?.slice(
    0,
    instructions.findIndex((step) => step.target === TARGET),
  );
}

/** A banked jump begins in the first bank, follows its page rule, and stays there in a handler. */
export function* checkBanks(target: Target): Iterable<string> {
  const { bankBytes } = target.machine;
  const banksOf = (bytes: number) => range(0, Math.ceil(bytes / bankBytes));
  for (const form of [...target.forms.values()].filter(isBanked)) {
    const selections = bankSelections(form, target);
    if (banksOf(target.chip.romBytes).some((bank) => !selections.has(bank)))
      yield `'${form.family}' does not reach every bank of ${bankBytes} bytes, as 'bankBytes' says`;
    const leadsInto = (bank: number, prepared: () => Probe) =>
      samplesBelow(bankBytes).every((offset) => {
        const operands = form.operands.map(() => offset);
        const reached = prepared().run(form.effect, operands).get(counterOf(target));
        return reached === bank * bankBytes + offset;
      });
    if (!leadsInto(0, () => new Probe(target)))
      yield `'${form.family}' must lead into the first bank after reset`;

    // Option R gives a program more ROM than its chip has.
    for (const bank of banksOf(programBytes(target.machine))) {
      const steps = selecting(form, bank, target);
      if (!steps) continue;
      const selected = () =>
        steps.reduce(
          (probe, step) => probe.run(step.form.effect, operandValues(step)),
          new Probe(target),
        );
      if (!leadsInto(bank, selected))
        yield `the page rule of '${form.family}' does not lead into bank ${bank} of ${bankBytes} bytes`;
      for (const { name, effect } of target.interrupts) {
        if (!leadsInto(0, () => selected().run(effect)))
          yield `'${form.family}' must stay in the first bank during the interrupt '${name}'`;
      }
    }
  }
}

function tableReaders(target: Target): Set<Form> {
  return new Set(
    target.tables.rules.flatMap(({ pattern, steps }) => {
      const isGlobal = pattern.kind === 'operation' && pattern.op === 'globalRom';
      return steps
        .flatMap((step) => (step.kind === 'instruction' ? formsOf(step, target) : []))
        .filter((form) => form.readsPage || isGlobal);
    }),
  );
}

/** The tables that rules read must lie where layout puts them, as must the cases of a jump table. */
export function* checkTableReads(target: Target): Iterable<string> {
  const { pageBytes, globalTables } = target.machine;
  const [counter, accumulator] = [counterOf(target), stateWithRole(target.machine, 'accumulator')];
  for (const form of tableReaders(target)) {
    const indexes = readBy(form.effect).some(
      (leaf) => leaf.kind === 'state' && leaf.state === accumulator,
    );
    for (const next of samplesBelow(reachableBytes(target))) {
      const page = form.readsPage ? next - (next % pageBytes) : globalTables;
      for (const offset of indexes ? samplesBelow(pageBytes) : [0]) {
        const probe = new Probe(target).set(counter, next).set(accumulator, offset);
        const [fetched = page + offset] = probe.run(form.effect).fetches;
        const strays = form.flow === 'indirect' && probe.get(counter) !== page;
        if (fetched !== page + offset || strays)
          yield `'${form.family}' does not keep to the page that '${form.readsPage ? 'pageBytes' : 'globalTables'}' says`;
      }
    }
  }
}
