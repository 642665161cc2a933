// Programs that need more than one bank of program memory.
//
// Outside handlers, the selected bank is always that of the running code, and the page rules keep it
// so at each jump or call that crosses. A handler can neither leave the first bank nor restore the
// selection, so all that it reaches lies in that bank and selects none.
import { problem, type Problem } from '../../../semantics/base/problems.js';
import { hex } from '../../../semantics/base/support.js';
import type { Block } from '../../../semantics/ir/blocks.js';
import type { FlowGraph } from '../../../semantics/ir/graph.js';
import { analyseCode } from '../../analysis/analyses.js';
import {
  instructionsIn,
  type Code,
  type Instruction,
  type MachineProgram,
} from '../../machine/code.js';
import type { Banks } from '../../machine/jumps.js';
import { isBanked, romBankOf } from '../../machine/reach.js';
import type { Target } from '../../machine/target.js';
import { runsInto } from '../blocks.js';
import { labelOf, runsOn, type Placement } from './atoms.js';
import { isLanding } from './landings.js';
import type { Mending } from './mending.js';
import type { Rom } from './rom.js';

/** A jump or call that does not yet select the banks that it needs. */
interface Crossing {
  readonly instruction: Instruction;
  readonly address: number;
  readonly needed: number;
  readonly banks: Banks;
}

/** One arrangement, seen by its banks. */
export class BankSurvey {
  private readonly graph: FlowGraph<Code>;
  private readonly interruptCode: ReadonlySet<Placement>;
  private readonly isLocal = new Map<string, boolean>();

  constructor(
    private readonly rom: Rom,
    private readonly program: MachineProgram,
    private readonly target: Target,
    private readonly mending: Mending,
  ) {
    this.graph = analyseCode(program, target).graph;
    this.interruptCode = this.placedFrom(
      [...program.handlers.values()].map(({ label }) => label),
      true,
    );
  }

  /** All that can run from these labels on, with the tables that it reads in its own page. */
  private placedFrom(labels: readonly string[], entersCalls: boolean): Set<Placement> {
    const { graph } = this;
    // An address in INLINE may be jumped to.
    const entered = (step: Code) =>
      step.kind === 'inline'
        ? step.bytes.flatMap((byte) => (byte.op === 'address' ? [byte.label] : []))
        : (entersCalls && graph.calleeOf(step)) || [];
    const blocks = graph.reachable(
      labels.map((label) => graph.block(label)),
      (block) => [
        ...graph.successors(block),
        ...block.steps.flatMap(entered).map((label) => graph.block(label)),
      ],
    );
    const tables = new Set(
      [...blocks].flatMap(({ steps }) => steps.flatMap(instructionsIn)).map(({ table }) => table),
    );
    return new Set(
      this.rom.placements.filter(({ content, block }) =>
        content.kind === 'romTable' || content.kind === 'jumpTable'
          ? tables.has(labelOf(content))
          : block && blocks.has(block),
      ),
    );
  }

  /** False if there is nothing more to try. */
  mend(): boolean {
    if (this.strayInterruptCode()) return false;
    const mended = this.crossings().filter(({ instruction, banks }) =>
      this.mending.cross(instruction, banks),
    );
    return mended.length > 0;
  }

  problems(): Problem[] {
    const stray = this.strayInterruptCode();
    const lastAddress = hex(this.target.machine.bankBytes - 1, 3);
    if (stray)
      return [problem('handlerOutOfBank', stray.content.site, hex(stray.address, 3), lastAddress)];
    const faults = [
      ...this.crossings().map(({ instruction, address, needed }) => ({
        site: instruction.site,
        address,
        needed,
      })),
      ...this.rom.placements
        .filter((placement) => this.wrapsRound(placement))
        .map(({ content, address, size }) => ({
          site: content.site,
          address,
          needed: address + size,
        })),
    ];
    return faults.map(({ site, needed, address }) =>
      problem('pageBoundary', site, hex(needed, 3), hex(address, 3)),
    );
  }

  /** The program with its interrupt code ahead of the rest. Absent if that is already in reach. */
  withInterruptCodeFirst(): MachineProgram | undefined {
    if (!this.strayInterruptCode()) return undefined;
    const needed = new Set([...this.interruptCode].map(({ block }) => block));
    const lastVector = Math.max(0, ...this.target.interrupts.map(({ vector }) => vector));
    const rank = (chain: readonly Block<Code>[]) => {
      if (chain.some(({ label }) => (this.rom.labels.get(label) ?? Infinity) <= lastVector))
        return 0;
      return chain.some((block) => needed.has(block)) && !chain.some(hasFixedOrigin) ? 1 : 2;
    };
    const chains = chainsOf(this.program.blocks).map((chain) => ({ chain, order: rank(chain) }));
    return {
      ...this.program,
      blocks: chains.sort((a, b) => a.order - b.order).flatMap(({ chain }) => chain),
    };
  }

  private strayInterruptCode(): Placement | undefined {
    return [...this.interruptCode].find(
      ({ address }) => romBankOf(address, this.target.machine) > 0,
    );
  }

  private crossings(): Crossing[] {
    return this.rom.placements.flatMap((placement) => {
      const { content, address } = placement;
      if (content.kind !== 'instruction' || !isBanked(content.form) || !content.target) return [];
      if (this.interruptCode.has(placement)) return [];
      const needed = this.rom.labels.get(content.target) ?? address;
      const banks = {
        from: romBankOf(address, this.target.machine),
        to: romBankOf(needed, this.target.machine),
      };
      const { instruction, selected } = this.mending.crossingOf(content);
      const isRight = selected
        ? selected.from === banks.from && selected.to === banks.to
        : banks.from === banks.to &&
          !isLanding(content) &&
          (content.form.flow !== 'call' || this.staysIn(banks.to, content.target));
      return isRight ? [] : [{ instruction, address, needed, banks }];
    });
  }

  /** Whether a procedure comes back with the bank of its entry selected. */
  private staysIn(bank: number, entry: string): boolean {
    const stays =
      this.isLocal.get(entry) ??
      (!this.graph.has(entry) ||
        [...this.placedFrom([entry], false)].every(
          ({ address }) => romBankOf(address, this.target.machine) === bank,
        ));
    this.isLocal.set(entry, stays);
    return stays;
  }

  /** The program counter counts within its bank. */
  private wrapsRound({ content, address, size }: Placement): boolean {
    const looksAhead =
      runsOn([content]) || (content.kind === 'instruction' && content.form.readsPage);
    const last = address + size - (looksAhead ? 0 : 1);
    return (
      size > 0 && romBankOf(last, this.target.machine) !== romBankOf(address, this.target.machine)
    );
  }
}

function hasFixedOrigin({ ahead }: Block<Code>): boolean {
  return ahead.some((one) => one.kind === 'origin' && one.address !== 'nextPage');
}

/** Runs of blocks that have to stay in their order: those of one routine, and those that run on. */
function chainsOf(blocks: readonly Block<Code>[]): Block<Code>[][] {
  const chains: Block<Code>[][] = [];
  blocks.forEach((block, index) => {
    const before = blocks[index - 1];
    if (before?.routine === block.routine || runsInto(before, block)) chains.at(-1)?.push(block);
    else chains.push([block]);
  });
  return chains;
}
