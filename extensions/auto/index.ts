// Variables without an address. Two share their bytes if their procedures never run at one time.
import type { Extension, Program, Toolkit, Variable } from '../../semantics/extending/index.js';
import { arbitrary } from './arbitrary.js';

const noRoom = {
  code: 'E541',
  text: 'NO ROOM IN id FOR id',
  help: 'Make variables local, so that they can share, or move an array to XRAM with NAME[,XRAM].',
};

/** For a variable that has been refused: an address about which the core has nothing to add. */
const ANYWHERE = 32;

interface Placed {
  readonly variable: Variable;
  readonly memory: string;
  readonly addresses: readonly number[];
}

function define(kit: Toolkit) {
  /** Absent unless the variable is ours to place. */
  const needs = kit.synthesized('needs', (variable: Variable) => {
    const { memory, size } = kit.storage(variable) ?? {};
    return memory && size && memory !== 'ROM' && !variable.address?.offset
      ? { memory, size }
      : undefined;
  });

  /** A nested handler, or a procedure entered by GOTO, can use a variable outside its block's run. */
  const users = kit.synthesized('users', (variable: Variable) => [
    ...new Set([variable, ...kit.references(variable)].map(kit.routineOf)),
  ]);

  const interfere = (a: Variable, b: Variable) =>
    users(a).some((first) => users(b).some((second) => kit.mayOverlap(first, second)));

  /** First fit. The most used scalars come first, since the lowest addresses are registers. */
  const placement = kit.synthesized('placement', (program: Program) => {
    const merit = (variable: Variable) =>
      kit.storage(variable)?.bounds ? -1 : kit.references(variable).length;
    const placed: Placed[] = [];
    for (const variable of kit
      .nodesOfKind(program, 'variable')
      .sort((a, b) => merit(b) - merit(a))) {
      const need = needs(variable);
      if (!need) continue;
      const { memory, size } = need;
      const rivals = placed.filter(
        (other) => other.memory === memory && interfere(variable, other.variable),
      );
      const taken = new Set(rivals.flatMap(({ addresses }) => addresses));
      const free = kit.freeAddresses(variable, memory).filter((address) => !taken.has(address));
      const first = free.findIndex((address, at) => free[at + size - 1] === address + size - 1);
      if (first >= 0) placed.push({ variable, memory, addresses: free.slice(first, first + size) });
    }
    return new Map(placed.map(({ variable, addresses }) => [variable, addresses[0]]));
  });

  const addressOf = (variable: Variable) => placement(kit.programOf(variable)).get(variable);

  return {
    stage: 'storage' as const,
    arbitrary,
    messages: [noRoom],
    checks: {
      variable(variable: Variable) {
        const { memory } = needs(variable) ?? {};
        if (!memory || addressOf(variable) !== undefined) return [];
        return [kit.problem(noRoom, variable, memory, variable.name.text)];
      },
    },
    forward: {
      variable(variable: Variable) {
        const isUnplaced = needs(variable) ?? !variable.address;
        return isUnplaced ? kit.placeAt(variable, addressOf(variable) ?? ANYWHERE) : undefined;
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
