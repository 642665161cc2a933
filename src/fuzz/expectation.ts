// What a program must do, by the interpreter.
import { memoryOf } from '../../semantics/attributes/storage.js';
import { interpret, type Interpretation } from '../../semantics/interpreter/index.js';
import type { Store } from '../../semantics/interpreter/state.js';
import type * as ast from '../../semantics/syntax/ast.js';
import { nodesOfKind } from '../../semantics/syntax/tree.js';
import { statementLabel, variableLabel } from '../../semantics/translation/builders.js';
import { allocated, type Translation } from '../compiler/backEnd.js';
import type { Target } from '../machine/target.js';
import { Feed, type Inputs } from './inputs.js';
import { runInline } from './machineCode.js';
import { isTimedDelay, leastDelay, mostDelay } from './programs/promises.js';
import type { Access } from './trace.js';

const MOST_STEPS = 20_000;
const MOST_CYCLES = 4_000_000;

export interface Expectation {
  readonly run: Interpretation;
  readonly trace: readonly Access[];
  /** The RAM at each call of an EXTERNAL procedure. */
  readonly handedOver: readonly Store[];
  /** Whether the program asks for an address, so that this holds for one layout only. */
  readonly needsLayout: boolean;
  /** The labels of the variables whose addresses are left to the allocator. */
  readonly unplaced: ReadonlySet<string>;
  /** Why the run cannot be compared with compiled code, if it cannot. */
  readonly flaw?: string;
}

function flawOf({ outcome, reason, dependsOnTime }: Interpretation): string | undefined {
  if (outcome === 'limit') return `it does not end within ${MOST_STEPS} steps`;
  return reason ?? (dependsOnTime ? 'it depends on the speed of its code' : undefined);
}

export function expect(
  unit: ast.Unit,
  inputs: Inputs,
  target: Target,
  build: Pick<Translation, 'ir' | 'layout'> = {},
): Expectation {
  const feed = new Feed(inputs);
  const trace: Access[] = [];
  const highLevel = (name: string) =>
    2 ** (target.pins.find((pin) => pin.name === name)?.bits ?? 8) - 1;
  const handedOver: Store[] = [];
  let needsLayout = false;
  let recent: ast.Statement[] = [];
  let delayed: [number, number] | undefined;

  const record = (access: Access) => {
    const after = delayed && ([delayed[0], isTimedDelay(recent) ? delayed[1] : Infinity] as const);
    trace.push(after ? { ...access, after } : access);
    delayed = undefined;
  };
  const run = interpret(
    unit,
    {
      read(pin) {
        const value = feed.read(pin) ?? highLevel(pin);
        record({ kind: 'read', place: pin, value });
        return value;
      },
      write(pin, value, known) {
        record({ kind: 'write', place: pin, value, known });
        feed.noteWrite();
      },
      externalAccess: (kind, place, bits) => record({ kind, place, ...bits }),
      level: highLevel,
      takes: (interrupt) => feed.raised.delete(interrupt),
      step: (statement) => (recent = [...recent.slice(-2), statement]),
      delay(milliseconds, cycles) {
        const [least = 0] = delayed ?? [];
        delayed = [least + leastDelay(milliseconds, cycles), mostDelay(milliseconds, cycles)];
      },
      addressOf({ label }) {
        needsLayout = true;
        return build.layout?.labels.get(statementLabel(label)) ?? 0;
      },
      // The outside sees the address of each access to external memory.
      placeOf(variable) {
        if (memoryOf(variable) === 'RAM') return undefined;
        needsLayout = true;
        return allocated(variable, build)?.address;
      },
      inline: (bytes, state) => runInline(bytes, state, target),
      // The emulator is given a procedure that only returns.
      external(_procedure, { ram }) {
        handedOver.push(ram.copy());
        return true;
      },
    },
    { steps: MOST_STEPS, cycles: MOST_CYCLES },
  );
  const unplaced = nodesOfKind(unit, 'variable').filter(({ address }) => address?.isAutomatic);
  return {
    unplaced: new Set(unplaced.map(variableLabel)),
    run,
    trace,
    handedOver,
    needsLayout,
    flaw: flawOf(run),
  };
}
