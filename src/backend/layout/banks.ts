// Programs that need more than one bank of program memory.
//
// Outside handlers, the selected bank is always that of the running code, and the page rules keep it
// so at each jump or call that crosses. A handler can neither leave the first bank nor restore the
// selection, so all that it reaches lies in that bank and selects none.
import { problem, type Problem } from '../../../semantics/base/problems.js';
import { hex } from '../../../semantics/base/support.js';
import type { Target } from '../../machine/target.js';
import type { Instruction, MachineProgram, MachineRoutine } from '../code.js';
import { runsOn, type Placement } from './atoms.js';
import { Flow } from './flow.js';
import { isLanding } from './landings.js';
import type { Banks, Mending } from './mending.js';
import type { Rom } from './rom.js';

export const bankOf = (address: number, { machine }: Target) =>
  Math.floor(address / machine.bankBytes);

/** A jump or call that does not yet select the banks that it needs. */
interface Crossing {
  readonly instruction: Instruction;
  readonly address: number;
  readonly needed: number;
  readonly banks: Banks;
}

/** One arrangement, seen by its banks. */
export class BankSurvey {
  private readonly flow: Flow;
  private readonly interruptCode: ReadonlySet<Placement>;
  private readonly isLocal = new Map<string, boolean>();

  constructor(
    private readonly rom: Rom,
    private readonly program: MachineProgram,
    private readonly target: Target,
    private readonly mending: Mending,
  ) {
    this.flow = new Flow(rom);
    this.interruptCode = this.flow.reachable(program.handlers.values(), true);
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
    const needed = new Set([...this.interruptCode].map(({ routine }) => routine));
    const lastVector = Math.max(0, ...this.target.interrupts.map(({ vector }) => vector));
    const rank = (chain: readonly MachineRoutine[]) => {
      if (chain.some(({ label }) => (this.rom.labels.get(label) ?? Infinity) <= lastVector))
        return 0;
      return chain.some(({ label }) => needed.has(label)) && !chain.some(hasFixedOrigin) ? 1 : 2;
    };
    const chains = chainsOf(this.program.routines).sort((a, b) => rank(a) - rank(b));
    return { ...this.program, routines: chains.flat() };
  }

  private strayInterruptCode(): Placement | undefined {
    return [...this.interruptCode].find(({ address }) => bankOf(address, this.target) > 0);
  }

  private crossings(): Crossing[] {
    return this.rom.placements.flatMap((placement) => {
      const { content, address } = placement;
      if (content.kind !== 'instruction' || content.form.reach !== 'bank' || !content.target)
        return [];
      if (this.interruptCode.has(placement)) return [];
      const needed = this.rom.labels.get(content.target) ?? address;
      const banks = { from: bankOf(address, this.target), to: bankOf(needed, this.target) };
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
      [...this.flow.reachable([entry], false)].every(
        ({ address }) => bankOf(address, this.target) === bank,
      );
    this.isLocal.set(entry, stays);
    return stays;
  }

  /** The program counter counts within its bank. */
  private wrapsRound({ content, address, size }: Placement): boolean {
    const looksAhead =
      runsOn([content]) || (content.kind === 'instruction' && content.form.reach === 'table');
    const last = address + size - (looksAhead ? 0 : 1);
    return size > 0 && bankOf(last, this.target) !== bankOf(address, this.target);
  }
}

function hasFixedOrigin({ origins, entryOrigins, body }: MachineRoutine): boolean {
  return [...origins, ...entryOrigins, ...body].some(
    (code) => code.kind === 'origin' && code.address !== 'nextPage',
  );
}

function fallsIntoNext({ body, reserved }: MachineRoutine): boolean {
  const last = body.at(-1);
  if (!last) return reserved === undefined;
  return last.kind === 'origin' || runsOn(last.kind === 'timed' ? last.body : [last]);
}

/** Runs of routines that have to stay in their order. */
function chainsOf(routines: readonly MachineRoutine[]): MachineRoutine[][] {
  const chains: MachineRoutine[][] = [];
  for (const routine of routines) {
    const chain = chains.at(-1);
    const before = chain?.at(-1);
    if (before && fallsIntoNext(before)) chain?.push(routine);
    else chains.push([routine]);
  }
  return chains;
}
