// Variables without an address. They are left to the compiler's allocator, as temporaries are.
import type { Extension, Toolkit, Variable } from '../../semantics/extending/index.js';
import { arbitrary } from './arbitrary.js';

function define(kit: Toolkit) {
  return {
    stage: 'allocation' as const,
    arbitrary,
    forward: {
      variable(variable: Variable) {
        const { address } = variable;
        const isUnplaced = !address?.offset && address?.memory?.text !== 'ROM';
        return isUnplaced ? kit.allocate(variable) : undefined;
      },
    },
  };
}

export default {
  format: 1,
  name: 'auto',
  summary: 'variables without an address, which share RAM where the call graph allows',
  define,
} satisfies Extension;
