// A program that takes the page of a label may come there by a return address of its own making,
// with any bank selected. So such a label opens with a jump that selects its bank.
import type { Immediate } from '../../../semantics/ir/trees.js';
import type { Target } from '../../machine/target.js';
import type { Code, Instruction, MachineProgram } from '../code.js';
import { jumpTo } from './jumps.js';

function immediatesIn(code: Code): readonly Immediate[] {
  if (code.kind === 'timed') return code.body.flatMap(immediatesIn);
  if (code.kind === 'inline') return code.bytes;
  return code.kind === 'instruction' && code.operand ? [code.operand] : [];
}

const landingLabel = (label: string) => `${label}.landing`;

export const isLanding = ({ target = '' }: Instruction) => target.endsWith(landingLabel(''));

export function withLandings(program: MachineProgram, target: Target): MachineProgram {
  const taken = new Set(
    program.routines
      .flatMap(({ body }) => body.flatMap(immediatesIn))
      .flatMap((byte) => (byte.op === 'address' && byte.part === 'page' ? [byte.label] : [])),
  );
  const routines = program.routines.map((routine) => ({
    ...routine,
    body: routine.body.flatMap((code, index): Code[] => {
      if (code.kind !== 'label' || !taken.has(code.name)) return [code];
      const next = routine.body.slice(index).find(({ kind }) => kind !== 'label');
      // INLINE bytes may be data, which has to stay at its label.
      if (next?.kind === 'inline') return [code];
      const name = landingLabel(code.name);
      const { site } = next && 'site' in next ? next : routine;
      return [code, jumpTo(name, site, target), { kind: 'label', name }];
    }),
  }));
  return { ...program, routines };
}
