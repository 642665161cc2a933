// What calls and interrupts keep in a frame, and what the returns bring back.
import {
  commandFor,
  statesOfFlag,
  statesSetBy,
  tryCommand,
  type Command,
} from '../../machine/commands.js';
import { assignedBy } from '../../machine/effects.js';
import { bankStates, formWithFlow, stackLevels } from '../../machine/geometry.js';
import { reachableBytes } from '../../machine/jumps.js';
import type { Assignable, State } from '../../machine/machine.js';
import { Probe, settingsOf, stateWithRole } from '../../machine/probe.js';
import { externalMemory, type Target } from '../../machine/target.js';
import { counterOf, samplesBelow } from './rom.js';

/** The states that the end of a handler restores, as the language promises. */
function keptStates(target: Target): number[] {
  const { machine, chip } = target;
  const carries = (['carry', 'auxiliary'] as const).map((role) => stateWithRole(machine, role));
  const flags = chip.geometry.statusWord?.flags.flatMap((name) => statesOfFlag(name, target)) ?? [];
  return [...carries.filter((state) => state >= 0), ...bankStates(machine), ...flags];
}

/**
 * The instructions that end a handler. To name the plain return where the chip has another is a wrong
 * rule, and no fault of the geometry: such tables load, so that the verifier and the fuzzer can show it.
 */
function resumption(target: Target): Command | undefined {
  const resume = commandFor('resume', undefined, target);
  const [only, ...more] = resume?.forms ?? [];
  const plain = commandFor('return', undefined, target)?.forms.at(-1)?.form;
  const other = [...target.forms.values()].find((form) => form.flow === 'return' && form !== plain);
  const isMistaken = only && more.length === 0 && only.form === plain;
  return isMistaken && other ? { forms: [{ form: other, operands: [] }] } : resume;
}

/** At each depth and from anywhere, a return must lead back through the cells of one frame. */
export function* checkFrames(target: Target): Iterable<string> {
  const { machine, interrupts, locations } = target;
  const [counter, stack] = [counterOf(target), stateWithRole(machine, 'stack')];
  const [call, kept] = [formWithFlow(target, 'call'), keptStates(target)];
  const calls = [...target.forms.values()]
    .filter(({ flow }) => flow === 'call')
    .map(({ family, effect }) => ({ name: `'${family}'`, effect, op: 'return' as const }));
  const entries = [
    ...calls,
    ...interrupts.map(({ name, effect }) => ({
      name: `the interrupt '${name}'`,
      effect,
      op: 'resume' as const,
    })),
  ];
  const exit = commandFor('return', undefined, target);
  const isExternal = (leaf: Assignable) =>
    leaf.kind === 'cell' && leaf.memory === externalMemory(target);

  for (const { name, effect, op } of entries) {
    const changed = assignedBy(effect).find(
      (leaf) => locations.of(leaf) & (locations.data | locations.mode) || isExternal(leaf),
    );
    if (changed)
      yield `${name} must leave ${isExternal(changed) ? 'external memory' : locations.namesIn(locations.of(changed))} alone`;
    const end = op === 'resume' ? resumption(target) : exit;
    for (const { pointer, cells } of stackLevels(target)) {
      for (const from of samplesBelow(reachableBytes(target))) {
        // The flags share the frame, so they are given the bits that the address lacks.
        const probe = new Probe(target).set(stack, pointer).set(counter, from);
        for (const state of kept) probe.set(state, ~from);
        if (probe.run(effect, [0]).stores.some((cell) => !cells.includes(cell)))
          yield `${name} fills other cells than a call does`;
        if (op === 'resume' && call && exit) {
          const inside = from % machine.bankBytes;
          tryCommand(exit, probe.set(counter, inside).run(call.effect, [0]));
          if (probe.get(counter) !== inside)
            yield `a return does not lead back to address ${inside} during ${name}`;
        }
        if (!end) continue;
        tryCommand(end, probe);
        if (probe.get(counter) !== from || probe.get(stack) !== pointer)
          yield `the rule for '${op}' does not lead back to address ${from} from ${name}`;
      }
    }
  }
}

export function* checkResumption(target: Target): Iterable<string> {
  const { machine, interrupts } = target;
  const resume = resumption(target);
  if (!resume) return;
  const stack = stateWithRole(machine, 'stack');
  const kept = [...new Set([...keptStates(target), ...statesSetBy(resume, target)])].filter(
    (state) => state !== stack,
  );
  const depths = stackLevels(target).map(({ pointer }) => pointer);
  for (const { name, effect } of interrupts) {
    for (const [index, values] of settingsOf(kept, machine).entries()) {
      const probe = new Probe(target).setAll(kept, values);
      const pointer = depths[index % depths.length];
      if (pointer !== undefined) probe.set(stack, pointer);
      const changed = values.map((value) => ~value);
      tryCommand(resume, probe.run(effect).setAll(kept, changed));
      const lost = kept.find((state, at) => probe.get(state) !== values[at]);
      if (lost !== undefined)
        yield `the rule for 'resume' does not restore ${(machine.states[lost] as State).name} after the interrupt '${name}'`;
    }
  }
}
