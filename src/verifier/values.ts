// Sets of values that follow from the machine table.
import { present } from '../../semantics/base/support.js';
import type { Bench } from './bench.js';
import { leavesOf, statesAmong } from './footprints.js';

/** Calls `visit` once for each way to set these states of the model. */
export function forEachSetting(
  { model }: Bench,
  states: readonly number[],
  visit: () => void,
): void {
  const from = ([state, ...rest]: readonly number[]): void => {
    if (state === undefined) return visit();
    const holder = model.holder({ kind: 'state', state });
    for (let value = 0; value < holder.size; value++) {
      holder.set(value);
      from(rest);
    }
  };
  from(states);
}

function perBench<T>(create: (bench: Bench) => T): (bench: Bench) => T {
  const made = new WeakMap<Bench, T>();
  return (bench) => {
    if (!made.has(bench)) made.set(bench, create(bench));
    return made.get(bench) as T;
  };
}

/** The addresses of RAM that are not those of a scratch register in any bank. */
export const variableAddresses = perBench((bench): readonly number[] => {
  const { registers, scratch } = bench.target.machine;
  const taken = new Set<number>();
  for (const cell of scratch.map((number) => present(registers[number], 'register'))) {
    const address = bench.model.address(cell);
    forEachSetting(bench, [...statesAmong(leavesOf(cell.index))], () => taken.add(address()));
  }
  return [...bench.model.chip.ram.keys()].filter((address) => !taken.has(address));
});

const truthTables = perBench(({ model, target }) =>
  target.machine.goals.map(({ location, means }) => {
    if (!means) return undefined;
    const [holder, holds] = [present(model.holders(location)[0], 'holder'), model.value(means)];
    const values: [number[], number[]] = [[], []];
    const before = holder.get();
    for (let value = 0; value < holder.size; value++) {
      holder.set(value);
      values[holds() ? 1 : 0].push(value);
    }
    holder.set(before);
    return values;
  }),
);

/** The values of a goal's holder that stand for false and for true. Absent if it holds a byte. */
export const truthValues = (bench: Bench, goal: number) => truthTables(bench)[goal];
