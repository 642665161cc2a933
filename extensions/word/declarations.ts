// The high byte follows the low one. An array holds all its low bytes, and then the high ones.
import type {
  Identifier,
  Initialisation,
  Name,
  Toolkit,
  ValueItem,
  Variable,
  VariableGroup,
} from '../../semantics/extending/index.js';
import { BYTE, isWord, wordValue } from './types.js';

/** No program can write this name, and it is in scope wherever the variable's own is. */
export const highName = <N extends Name | Identifier>(name: N): N => ({
  ...name,
  text: `${name.text}.HIGH`,
});

export function defineDeclarations(kit: Toolkit) {
  const { expression } = kit;

  function highVariable(variable: Variable): Variable {
    const { address, size = 1 } = kit.storage(variable) ?? {};
    const high = { ...variable, name: highName(variable.name) };
    return address === undefined ? high : kit.placeAt(high, address + size);
  }

  /** A value that is no WORD stays, for the core to report. */
  const half = (byte: (value: number) => number) => (item: ValueItem) => {
    const value = wordValue(kit, item.value);
    return value === undefined ? item : { ...item, value: expression`${byte(value)}` };
  };

  return {
    variableGroup(group: VariableGroup) {
      if (!group.variables.some((variable) => kit.type(variable) === 'WORD')) return undefined;
      return {
        ...group,
        variables: group.variables.flatMap((variable) => [variable, highVariable(variable)]),
        type: { ...group.type, name: expression`INTEGER` },
      };
    },
    initialisation(node: Initialisation) {
      const { variable, items } = node;
      if (!isWord(kit, variable)) return undefined;
      return [
        { ...node, items: items.map(half((value) => value % BYTE)) },
        { ...node, variable: highName(variable), items: items.map(half((value) => value >> 8)) },
      ];
    },
  };
}
