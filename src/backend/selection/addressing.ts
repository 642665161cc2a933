// Gives each access to a variable its addressing mode, which is all that the selection rules see.
import { present } from '../../../semantics/base/support.js';
import {
  address,
  constant,
  node,
  register,
  table,
  type Immediate,
  type Tree,
  type Variable,
  type VariableTree,
} from '../../../semantics/ir/trees.js';

function pointerOf({ variable, offset, args: [index], isPointer }: VariableTree): Tree {
  if (index && isPointer)
    return offset === 0 ? index : node('offset', index, constant(offset & 0xff));
  const start = addressOfVariable(variable, offset);
  return index ? node('offset', index, start) : start;
}

/** The low byte of the address so many bytes into a variable. */
export function addressOfVariable({ address: first, label }: Variable, offset: number): Immediate {
  return first === undefined ? address(label, 'word', offset) : constant((first + offset) & 0xff);
}

export function addressed(tree: Tree): Tree {
  if (tree.op !== 'variable') return tree;
  const { variable, isRacing } = tree;
  switch (variable.memory) {
    case 'RAM':
      return variable.isRegister
        ? { ...register(present(variable.address, 'address')), isRacing }
        : { ...node('ram', pointerOf(tree)), isRacing };
    case 'XRAM':
      return node('xram', pointerOf(tree));
    case 'ROM':
      return node(
        variable.scope === 'global' ? 'globalRom' : 'localRom',
        table(variable.label),
        pointerOf(tree),
      );
  }
}
