// The chip as the verifier runs it: time stands still, nothing interrupts, and each access to
// external memory shows as traffic.
import { leaves, number } from '../machine/arithmetic.js';
import type { Action, Effect, Form, ValueLeaf } from '../machine/machine.js';
import { externalMemory, perTarget, type Target } from '../machine/target.js';

/** In place of a pin's number. */
export const EXTERNAL_READ = -1;
export const EXTERNAL_WRITE = -2;

function announced(effect: Effect, external: number | undefined): Effect {
  const announce = (pin: number, part: ValueLeaf): Action[] =>
    part.kind === 'cell' && part.memory === external
      ? [{ kind: 'output', pin: number(pin), value: part.index }]
      : [];
  return effect.flatMap((action): Action[] => {
    const value = action.kind === 'if' ? action.test : action.value;
    const reads = leaves(value).flatMap((part) => announce(EXTERNAL_READ, part));
    if (action.kind === 'assign')
      return [...reads, ...announce(EXTERNAL_WRITE, action.target), action];
    if (action.kind !== 'if') return [...reads, action];
    return [
      ...reads,
      { ...action, yes: announced(action.yes, external), no: announced(action.no, external) },
    ];
  });
}

export const quietened = perTarget((target): Target => {
  const watched = (form: Form) => ({
    ...form,
    effect: announced(form.effect, externalMemory(target)),
  });
  const forms = new Map([...target.forms].map(([id, form]) => [id, watched(form)]));
  return {
    ...target,
    machine: { ...target.machine, tick: [] },
    interrupts: [],
    forms,
    byOpcode: target.byOpcode.map((form) => form && forms.get(form.id)),
  };
});
