// Gives everything an address, by branch relaxation: arrange, lengthen what cannot reach, and
// arrange again.
//
// A `JZ` whose target has fallen into the next page becomes `JNZ skip; JMP target`, which moves all
// that follows and may part other jumps from their targets. No replacement is ever taken back and
// each instruction has at most one, so this ends, and it ends only where everything reaches or has
// no rule left to try.
import { hasErrors, problem, type Problem } from '../../../semantics/base/problems.js';
import { hex, sum } from '../../../semantics/base/support.js';
import { stepsOf, type Item } from '../../../semantics/ir/blocks.js';
import {
  bytesOfCode,
  type Code,
  type Instruction,
  type MachineProgram,
} from '../../machine/code.js';
import { fillers, reachableBytes } from '../../machine/jumps.js';
import type { Machine, Place } from '../../machine/machine.js';
import { isBanked, pageOf } from '../../machine/reach.js';
import type { Target } from '../../machine/target.js';
import { arrange } from './arrange.js';
import type { Placement } from './atoms.js';
import { BankSurvey } from './banks.js';
import { withLandings } from './landings.js';
import { Mending } from './mending.js';
import { unreached } from './reach.js';
import type { Rom } from './rom.js';

export interface Layout {
  /** In order of address. */
  readonly placements: readonly Placement[];
  readonly labels: ReadonlyMap<string, number>;
  readonly problems: readonly Problem[];
  /** How often each page rule was used. */
  readonly fired: ReadonlyMap<Place, number>;
  /** The reads of a table that go through a call, and so take a frame. */
  readonly distantReads: ReadonlySet<Instruction>;
  readonly machine: Machine;
}

function violations({ placements, labels }: Rom, target: Target) {
  const { jump } = fillers(target);
  const selectsBanks = jump !== undefined && isBanked(jump);
  return placements.flatMap(({ content, address }) => {
    const needed = unreached(content, address, labels, target.machine, selectsBanks);
    return needed === undefined ? [] : [{ content, address, needed }];
  });
}

/** Mending one page moves all the later ones, so their violations may vanish by themselves. */
function mendFirstPage(rom: Rom, mending: Mending, target: Target): boolean {
  const { machine } = target;
  let page: number | undefined;
  for (const { content, address } of violations(rom, target)) {
    if (page !== undefined && pageOf(address, machine) !== page) break;
    if (content.kind === 'instruction' && mending.mend(content)) page = pageOf(address, machine);
  }
  return page !== undefined;
}

function overflow({ placements }: Rom, romBytes: number): Problem[] {
  const beyond = placements.filter(({ address, size }) => address + size > romBytes);
  const last = beyond.reduce((most, { address, size }) => Math.max(most, address + size - 1), 0);
  return beyond[0] ? [problem('exceedsRange', beyond[0].content.site, last, 'ROM')] : [];
}

/** What can be refused without arranging, at a cost that does not grow with the numbers given. */
function impossibilities({ blocks, main, romBytes }: MachineProgram, target: Target): Problem[] {
  if (!fillers(target).jump) return [problem('chipLacks', main.site, 'A JUMP', target.chip.name)];
  return blocks
    .flatMap(({ ahead, steps }) => [
      ...ahead,
      ...steps.flatMap<Item<Code>>((step) => (step.kind === 'timed' ? step.body : step)),
    ])
    .flatMap((item) => {
      if (item.kind === 'reserved' && item.size > romBytes)
        return [problem('exceedsRange', item.site, item.size, 'ROM')];
      const isBeyond =
        item.kind === 'origin' && item.address !== 'nextPage' && item.address >= romBytes;
      return isBeyond ? [problem('exceedsRange', item.span, item.address, 'ROM')] : [];
    })
    .slice(0, 1);
}

/** A handler for an interrupt that the chip does not have would never run. */
function orphanHandlers({ handlers }: MachineProgram, target: Target): Problem[] {
  return [...handlers].flatMap(([interrupt, { name, site }]) =>
    target.interrupts.some((known) => known.name === interrupt)
      ? []
      : problem('chipLacks', site, `THE INTERRUPT OF ${name}`, target.chip.name),
  );
}

const leastBytes = (program: MachineProgram) => sum(stepsOf(program), bytesOfCode);

function layoutOf(
  rom: Rom,
  program: MachineProgram,
  mending: Mending,
  target: Target,
  survey?: BankSurvey,
): Layout {
  const problems = [...rom.problems, ...overflow(rom, program.romBytes)];
  if (!hasErrors(problems)) {
    for (const { content, address, needed } of violations(rom, target)) {
      problems.push(problem('pageBoundary', content.site, hex(needed, 3), hex(address, 3)));
    }
    problems.push(...(survey?.problems() ?? []));
  }
  const placements = rom.placements.toSorted((a, b) => a.address - b.address);
  const { distantReads } = mending;
  return {
    placements,
    labels: rom.labels,
    problems,
    fired: mending.fired(placements),
    distantReads,
    machine: target.machine,
  };
}

function inOneBank(program: MachineProgram, target: Target): Layout {
  const canFit = leastBytes(program) <= program.romBytes;
  const mending = new Mending(target, program.mendsAll);
  let rom = arrange(program, target, mending, false);
  while (canFit && mendFirstPage(rom, mending, target))
    rom = arrange(program, target, mending, false);
  return layoutOf(rom, program, mending, target);
}

function inBanks(program: MachineProgram, target: Target, mayReorder = true): Layout {
  const canFit = leastBytes(program) <= program.romBytes;
  const mending = new Mending(target, program.mendsAll);
  for (;;) {
    const rom = arrange(program, target, mending, true);
    const survey = new BankSurvey(rom, program, target, mending);
    const reordered = mayReorder && survey.withInterruptCodeFirst();
    if (reordered) return inBanks(reordered, target, false);
    const isMended = canFit && (survey.mend() || mendFirstPage(rom, mending, target));
    if (!isMended) return layoutOf(rom, program, mending, target, survey);
  }
}

/** The program has its jumps made, so that each block that goes on runs into the next. */
export function layOut(program: MachineProgram, target: Target): Layout {
  // Option R or the chip table may offer more than jumps can reach.
  const { bankBytes } = target.machine;
  if (program.romBytes > bankBytes && program.romBytes > reachableBytes(target))
    return layOut({ ...program, romBytes: reachableBytes(target) }, target);

  const refusals = [...impossibilities(program, target), ...orphanHandlers(program, target)];
  if (refusals.length > 0)
    return {
      placements: [],
      labels: new Map(),
      problems: refusals,
      fired: new Map(),
      distantReads: new Set(),
      machine: target.machine,
    };

  if (program.romBytes <= bankBytes) return inOneBank(program, target);
  const plain = leastBytes(program) <= bankBytes ? inOneBank(program, target) : undefined;
  const staysInFirstBank = plain?.placements.every(
    ({ address, size }) => address + size <= bankBytes,
  );
  return plain && staysInFirstBank ? plain : inBanks(withLandings(program, target), target);
}
