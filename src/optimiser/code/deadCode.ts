// Dead-code and dead-store elimination: of `M := 1; M := 2`, the first store goes, and then the
// load of its pointer. An instruction goes only if it cannot be seen and nothing that it writes is
// live. Handlers, machine code and the end of the program all count as readers.
import { mapSteps } from '../../../semantics/ir/blocks.js';
import type { MachineProgram } from '../../machine/code.js';
import type { CodePass, Context } from '../context.js';

function withoutDeadCode(program: MachineProgram, context: Context): MachineProgram {
  const { liveness, model } = context.analyse(program);
  let dropsAccess = false;
  const result = mapSteps(program, (step) => {
    const { isRemovable, reads, writes } = model.effectOf(step);
    if (!isRemovable || writes & liveness().after(step)) return step;
    dropsAccess ||= ((reads | writes) & context.locations.ram) !== 0n;
    return [];
  });
  // Only now is the pointer of such an access dead.
  return dropsAccess ? withoutDeadCode(result, context) : result;
}

export const deadCode: CodePass = {
  name: 'dead-code',
  alias: 'dead',
  purpose: 'drops instructions whose results nothing reads, stores to RAM among them',
  run: withoutDeadCode,
};
