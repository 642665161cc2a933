// The main program opens by setting the stack pointer, the bank and the flags. Reset has done the
// first two, so the instruction can go if the flags are dead and only reset leads to it.
import { mapSteps, stepsOf } from '../../../semantics/ir/blocks.js';
import { hasFlow } from '../../machine/code.js';
import { commandFor, tryCommand } from '../../machine/commands.js';
import { Probe } from '../../machine/probe.js';
import { perTarget } from '../../machine/target.js';
import type { CodePass } from '../context.js';

/** The rule of the opening. Absent unless that leaves the stack and the bank as reset has them. */
const openingRule = perTarget((target) => {
  const command = commandFor('start', undefined, target);
  if (!command) return undefined;
  const probe = new Probe(target);
  tryCommand(command, probe);
  const isAsAtReset = target.machine.states.every(
    ({ role, initial }, state) =>
      (role !== 'stack' && role !== 'mode') || probe.get(state) === initial,
  );
  return isAsAtReset ? command.rule : undefined;
});

// The rest of the opening is left to be found dead, since the next statements may have a use for it.
export const prologue: CodePass = {
  name: 'prologue',
  purpose: 'drops the opening of the main program if nothing reads the flags that it clears',
  run(program, context) {
    const { target, locations } = context;
    const { stack, mode, data, ram } = locations;
    const { model, liveness } = context.analyse(program);
    const rule = openingRule(target);
    // Reset sets the stack pointer and the bank. A jump or a forged return to address 0 does not.
    const mayRestart = stepsOf(program).some((step) => {
      const { writes } = model.effectOf(step);
      return writes & stack && writes & ram;
    });
    if (!rule || mayRestart) return program;
    return mapSteps(program, (step) => {
      if (!hasFlow(step, 'next') || step.rule !== rule || !(step.writes & (stack | mode)))
        return step;
      const needed = liveness().after(step) | step.safety.volatile;
      return step.writes & (needed | ~data) & ~(stack | mode) ? step : [];
    });
  },
};
