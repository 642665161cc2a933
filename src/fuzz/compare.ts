// The first way in which a compiled program differs from the interpreter, in words.
import { present, range } from '../../semantics/base/support.js';
import type { Store } from '../../semantics/interpreter/state.js';
import type { Translation } from '../compiler/backEnd.js';
import type { Behaviour } from './behaviour.js';
import type { Expectation } from './expectation.js';
import { describeAccess, describeByte, type Access } from './trace.js';

function isSame(wanted: Access, found: Access): boolean {
  const differing = (wanted.value ^ found.value) & (wanted.known ?? 0xff);
  return wanted.kind === found.kind && wanted.place === found.place && differing === 0;
}

function inTraffic({ trace, run }: Expectation, actual: Behaviour, isTimed: boolean) {
  const isCounted = ({ place }: Access) =>
    typeof place !== 'number' || !run.openAddresses.has(place);
  const [expected, seen] = [trace.filter(isCounted), actual.trace.filter(isCounted)];
  for (let index = 0; index < Math.max(expected.length, seen.length); index++) {
    const [wanted, found] = [expected[index], seen[index]];
    if (!wanted || !found || !isSame(wanted, found)) {
      const text = (access?: Access) => (access ? describeAccess(access) : 'nothing');
      return `access ${index + 1} should be ${text(wanted)}, and is ${text(found)}`;
    }
    const elapsed = present(found.cycle, 'cycle') - (seen[index - 1]?.cycle ?? 0);
    const [least, most] = wanted.after ?? [0, Infinity];
    if (elapsed < least || (isTimed && elapsed > most)) {
      const bound =
        elapsed < least ? `at least ${Math.ceil(least)}` : `at most ${Math.floor(most)}`;
      return `access ${index + 1} should come after ${bound} cycles, and comes after ${elapsed}`;
    }
  }
  return undefined;
}

/** A byte that the program never stores to must stay as it was, unless it is `free`. */
function inMemory(
  name: string,
  expected: Store,
  [actual, atFirst]: readonly [Uint8Array, Uint8Array],
  isFree: (address: number) => boolean,
): string | undefined {
  for (let address = 0; address < actual.length; address++) {
    const found = actual[address] as number;
    if (expected.stores[address] === 0) {
      if (found === atFirst[address] || isFree(address)) continue;
      return `${name}[${address}] should be left alone, and becomes ${describeByte(found)}`;
    }
    const { value, known } = expected.get(address);
    if (((found ^ value) & known) === 0) continue;
    return `${name}[${address}] should be ${describeByte(value, known)}, and is ${describeByte(found)}`;
  }
  return undefined;
}

function atExternalCalls({ handedOver }: Expectation, actual: Behaviour): string | undefined {
  const [wanted, found] = [handedOver.length, actual.handedOver.length];
  if (wanted !== found) return `EXTERNAL procedures should be called ${wanted} times, not ${found}`;
  for (const [index, ram] of handedOver.entries()) {
    const seen = present(actual.handedOver[index], 'call');
    const summary = inMemory('RAM', ram, [seen, actual.ramAtFirst], () => true);
    if (summary) return `at call ${index + 1} of an EXTERNAL procedure, ${summary}`;
  }
  return undefined;
}

/** An injected handler takes time, and has variables of its own. */
export function difference(
  expected: Expectation,
  actual: Behaviour,
  { ir, target }: Translation,
  isInjected: boolean,
) {
  const { ram, xram, temporaries } = expected.run.state;
  // The interpreter keeps these elsewhere, so that it need not trust the allocator.

  const chosen = present(ir, 'IR').variables.filter(
    ({ label, memory }) => memory === 'RAM' && expected.unplaced.has(label),
  );
  const free = new Set([
    ...temporaries,
    ...target.chip.geometry.frames.flat(),
    ...chosen.flatMap(({ address, size }) => (address === undefined ? [] : range(address, size))),
  ]);
  const isFree = (address: number) => isInjected || free.has(address);
  return (
    inTraffic(expected, actual, !isInjected) ??
    (actual.halted ? undefined : 'the compiled program does not end') ??
    atExternalCalls(expected, actual) ??
    inMemory('RAM', ram, [actual.ram, actual.ramAtFirst], isFree) ??
    inMemory('XRAM', xram, [actual.xram, actual.xramAtFirst], () => false)
  );
}
