// Does to a chip what an IR tree means, by the rows of the operations and the `meaning` entries of
// the machine table.
import { BYTE_VALUES } from '../../semantics/base/chip.js';
import { present } from '../../semantics/base/support.js';
import { withBit, type Carries } from '../../semantics/ir/arithmetic.js';
import { isOperation, OPERATIONS, type Operation } from '../../semantics/ir/operations.js';
import type { Term } from '../backend/selection/terms.js';
import { operationTraits } from '../machine/footprints.js';
import type { LocationSet } from '../machine/locations.js';
import type { Machine, Meaning } from '../machine/machine.js';
import type { Input } from './cases.js';
import { Objection } from './claims.js';
import { EXTERNAL_READ, EXTERNAL_WRITE } from './quiet.js';
import type { Holder, Rig } from './rig.js';

/** What a tree's meaning depends on outside the chip. */
export interface Environment {
  /** The values of the subtrees that a rule leaves open, by the names that stand for them. */
  readonly subtrees: ReadonlyMap<string, Input>;
  /** The address of the page that holds the tree's table. */
  readonly tablePage: number;
  /** Bits for all that is undefined. */
  anyByte(): number;
  /** Comes before each read of memory. */
  beforeLoad?(memory: Uint8Array, address: number): void;
}

export type Thunk = () => number;

interface Cell {
  readonly locate: Thunk;
  load(address: number): number;
  store(address: number, byte: number): void;
}

const NOTHING: Thunk = () => 0;
const UNUSED: Holder = { size: 1, get: NOTHING, set: NOTHING };

/** How many values a number may have. */
export function rangeOf(op: Operation, position: number): number {
  if (OPERATIONS[op].takes[position] !== 'number' || op === 'invert') return 256;
  return op === 'delay' || op === 'wait' ? 8192 : 8;
}

export function tableMeaning({ meanings }: Machine, op: string, symbol?: string): Meaning {
  const found = meanings.find((known) => known.op === op && known.symbol === symbol);
  if (found) return found;
  throw new Objection(
    `the machine table has no line 'meaning ${op}${symbol ? `(${symbol})` : ''}'`,
  );
}

export class Specification implements Carries {
  /** The carries that have become undefined. */
  spoiled: LocationSet = 0n;
  /** Whether it has touched a cell where no variable may lie. */
  isUndefined = false;
  /** Whether control has gone where only the counter can tell. */
  hasLeft = false;
  private readonly holders: Record<'accumulator' | 'carry' | 'auxiliary', Holder>;

  constructor(
    private readonly rig: Rig,
    private readonly around: Environment,
    /** By RAM address: whether a variable may lie there. */
    private readonly isVariable: readonly boolean[],
  ) {
    const holder = (mask: LocationSet) => rig.holders(mask)[0] ?? UNUSED;
    const { accumulator, carry, auxiliary } = rig.target.locations;
    this.holders = {
      accumulator: holder(accumulator),
      carry: holder(carry),
      auxiliary: holder(auxiliary),
    };
  }

  get carry(): number {
    return this.holders.carry.get();
  }
  set carry(bit: number) {
    this.spoiled &= ~this.rig.target.locations.carry;
    this.holders.carry.set(bit);
  }
  get auxiliary(): number {
    return this.holders.auxiliary.get();
  }
  set auxiliary(bit: number) {
    this.spoiled &= ~this.rig.target.locations.auxiliary;
    this.holders.auxiliary.set(bit);
  }

  private spoil(spoiled: LocationSet): void {
    const { carry, auxiliary } = this.rig.target.locations;
    const bits = this.around.anyByte();
    if (spoiled & auxiliary) this.auxiliary = bits >> 1;
    if (spoiled & carry) this.carry = bits;
    this.spoiled |= spoiled;
  }

  /** `label` gives the address of the label that the tree names. */
  compile(term: Term, label: Thunk = NOTHING): Thunk {
    const perform = this.withoutSpoiling(term, label);
    const spoiled = isOperation(term.op)
      ? operationTraits(term.op, this.rig.target.locations).spoils
      : 0n;
    if (!spoiled) return perform;
    return () => {
      const result = perform();
      this.spoil(spoiled);
      return result;
    };
  }

  private withoutSpoiling(term: Term, label: Thunk): Thunk {
    const { op, args } = term;
    const { around } = this;
    const operand = (index: number) => (args[index] ? this.compile(args[index], label) : NOTHING);
    const means = isOperation(op) && op !== 'loose' && OPERATIONS[op].means;
    if (means) {
      const [x, y] = [operand(0), operand(1)];
      return () => means(x(), y(), this);
    }

    switch (op) {
      case 'constant':
        return () => term.value as number;
      case 'label':
        return label;
      case 'symbol':
      case 'table':
      case 'variable':
      case 'address': {
        const subtree = around.subtrees.get(term.name as string);
        return subtree ? () => subtree.value : NOTHING;
      }
      case 'register':
      case 'ram':
      case 'xram':
      case 'device': {
        const { locate, load } = this.place(term);
        return () => load(locate());
      }
      case 'globalRom':
      case 'localRom': {
        const offset = operand(1);
        return () => this.tableEntry(offset());
      }
      case 'accumulator':
        return this.holders.accumulator.get;
      case 'unknown':
        return around.anyByte;
      case 'loose': {
        const [truth, bit] = [operand(0), operand(1)];
        return () => withBit(around.anyByte(), bit(), truth());
      }
      case 'status':
      case 'flag':
      case 'signal':
        return this.fromTable(op, args[0], NOTHING);
      default:
        return this.statement(op, args, [operand(1), operand(2)], () => operand(0));
    }
  }

  /** No table or case lies beyond its page. */
  private inTablePage(offset: number): number {
    this.isUndefined ||= offset >= this.rig.chip.target.machine.pageBytes;
    return this.around.tablePage + offset;
  }

  private tableEntry(offset: number): number {
    return this.rig.chip.rom[this.inTablePage(offset)] ?? 0;
  }

  private statement(
    op: Operation,
    args: readonly Term[],
    [second, third]: [Thunk, Thunk],
    compileFirst: () => Thunk,
  ): Thunk {
    const { chip, counter } = this.rig;
    const act =
      (action: () => unknown): Thunk =>
      () => (action(), 0);
    if (OPERATIONS[op].takes[0] === 'place')
      return act(this.update(op, present(args[0], 'place'), second, third));
    const first = compileFirst();
    switch (op) {
      case 'setAccumulator':
        return act(() => this.holders.accumulator.set(first()));
      case 'jump':
        return act(() => counter.set(first()));
      case 'jumpIf':
        return act(() => first() && counter.set(second()));
      case 'dispatch':
        return act(() => {
          const entry = this.tableEntry((second() + third()) % BYTE_VALUES);
          counter.set(this.inTablePage(entry));
          this.hasLeft = true;
        });
      case 'delay':
      case 'wait':
        return act(() => (chip.cycles += first() * (op === 'delay' ? second() : 1)));
      default: {
        const hasSymbol = OPERATIONS[op].takes[0] === 'symbol';
        const perform = this.fromTable(
          op,
          hasSymbol ? args[0] : undefined,
          hasSymbol ? second : first,
        );
        const leaves = OPERATIONS[op].flow !== undefined;
        return act(() => {
          perform();
          this.hasLeft ||= leaves;
        });
      }
    }
  }

  /** The address comes first, then the other operands, and the place is touched last. */
  private update(op: Operation, term: Term, second: Thunk, third: Thunk): () => void {
    const { locate, load, store } = this.place(term);
    const { stores, overwrites, flow } = OPERATIONS[op];
    const change = present(stores, `meaning of ${op}`);
    return () => {
      const address = locate();
      const x = second();
      const y = third();
      const byte = change(overwrites ? 0 : load(address), x, y);
      store(address, byte);
      if (flow === 'branch' && byte !== 0) this.rig.counter.set(x);
    };
  }

  private place({ op, args: [inner], value }: Term): Cell {
    const { rig, around } = this;
    if (op === 'device') {
      // A device may have only one of the two meanings.
      let read: Thunk | undefined, write: Thunk | undefined;
      let written = 0;
      return {
        locate: NOTHING,
        load: () => (read ??= this.fromTable('device', inner, NOTHING))(),
        store: (_, byte) => {
          written = byte;
          (write ??= this.fromTable('set', inner, () => written))();
        },
      };
    }
    if (op !== 'register' && op !== 'ram' && op !== 'xram')
      throw new Objection(`'${op}' is no place to store to`);
    const memory = op === 'xram' ? rig.chip.externalRam : rig.chip.ram;
    const touch = (address: number, event: number) => {
      if (op === 'xram') rig.traffic.push(event, address);
      else if (op === 'ram' && !this.isVariable[address]) this.isUndefined = true;
    };
    return {
      locate: inner
        ? this.compile(inner)
        : rig.address(present(rig.target.machine.registers[value as number], 'register').cell),
      load: (address) => {
        touch(address, EXTERNAL_READ);
        around.beforeLoad?.(memory, address);
        return memory[address] as number;
      },
      store: (address, byte) => {
        touch(address, EXTERNAL_WRITE);
        memory[address] = byte;
      },
    };
  }

  private fromTable(op: string, symbol: Term | undefined, operand: Thunk): Thunk {
    const { rig } = this;
    const meaning = tableMeaning(rig.target.machine, op, symbol?.name);
    return () => {
      const operands = [operand()];
      const result = meaning.value ? rig.run([], operands).number(meaning.value) : 0;
      rig.run(meaning.effect, operands);
      return result;
    };
  }
}
