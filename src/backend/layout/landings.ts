// A program that takes the page of a label may come there by a return address of its own making,
// with any bank selected. So such a label opens with a jump that selects its bank.
import { stepsOf } from '../../../semantics/ir/blocks.js';
import type { Immediate } from '../../../semantics/ir/trees.js';
import {
  instructionsIn,
  UNTOUCHED,
  type Code,
  type Instruction,
  type MachineProgram,
} from '../../machine/code.js';
import { jumpTo } from '../../machine/jumps.js';
import type { Target } from '../../machine/target.js';

function immediatesIn(code: Code): readonly Immediate[] {
  return code.kind === 'inline'
    ? code.bytes
    : instructionsIn(code).flatMap(({ operands }) => operands);
}

const landingLabel = (label: string) => `${label}.landing`;

export const isLanding = ({ target = '' }: Instruction) => target.endsWith(landingLabel(''));

export function withLandings(program: MachineProgram, target: Target): MachineProgram {
  const taken = new Set(
    stepsOf(program)
      .flatMap(immediatesIn)
      .flatMap((byte) => (byte.op === 'address' && byte.part === 'page' ? [byte.label] : [])),
  );
  const blocks = program.blocks.flatMap((block, index) => {
    if (!taken.has(block.label)) return [block];
    const [first] = program.blocks.slice(index).find(({ steps }) => steps.length > 0)?.steps ?? [];
    // INLINE bytes may be data, which has to stay at its label.
    if (first?.kind === 'inline') return [block];
    const name = landingLabel(block.label);
    const jump = jumpTo(name, { site: (first ?? block.routine).site, safety: UNTOUCHED }, target);
    return [
      { ...block, steps: [jump], next: undefined },
      { ...block, label: name, ahead: [] },
    ];
  });
  return { ...program, blocks };
}
