// Gives everything an address: arranges, mends what cannot reach, and arranges again.
import { hasErrors, problem, type Problem } from '../../../semantics/base/problems.js';
import { hex } from '../../../semantics/base/support.js';
import type { Place } from '../../machine/machine.js';
import type { Target } from '../../machine/target.js';
import type { Code, JumpTable, MachineProgram } from '../code.js';
import { arrange } from './arrange.js';
import { pageOf, sizeOf, totalSize, type Placement } from './atoms.js';
import { BankSurvey } from './banks.js';
import { fillers } from './jumps.js';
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
}

function jumpTablesIn(contents: readonly { readonly kind: string }[]): Map<string, JumpTable> {
  const tables = contents.filter((content): content is JumpTable => content.kind === 'jumpTable');
  return new Map(tables.map((table) => [table.name, table]));
}

function violations({ placements, labels }: Rom) {
  const jumpTables = jumpTablesIn(placements.map(({ content }) => content));
  return placements.flatMap(({ content, address }) => {
    const needed = unreached(content, address, labels, jumpTables);
    return needed === undefined ? [] : [{ content, address, needed }];
  });
}

/** Mending one page moves all the later ones, so their violations may vanish by themselves. */
function mendFirstPage(rom: Rom, mending: Mending): boolean {
  let page: number | undefined;
  for (const { content, address } of violations(rom)) {
    if (page !== undefined && pageOf(address) !== page) break;
    if (content.kind === 'instruction' && mending.mend(content)) page = pageOf(address);
  }
  return page !== undefined;
}

function overflow({ placements }: Rom, romBytes: number): Problem[] {
  const beyond = placements.filter(({ address, size }) => address + size > romBytes);
  const last = beyond.reduce((most, { address, size }) => Math.max(most, address + size - 1), 0);
  return beyond[0] ? [problem('exceedsRange', beyond[0].content.site, last, 'ROM')] : [];
}

function leastSize(code: Code): number {
  if (code.kind === 'timed') return totalSize(code.body);
  return code.kind === 'origin' ? 0 : sizeOf(code);
}

/** What can be refused without arranging, at a cost that does not grow with the numbers given. */
function impossibilities({ routines, romBytes }: MachineProgram, target: Target): Problem[] {
  return routines
    .flatMap(({ origins, entryOrigins, body, reserved = 0, site }) => {
      if (!fillers(target).jump) return [problem('chipLacks', site, 'A JUMP', target.chip.name)];
      if (reserved > romBytes) return [problem('exceedsRange', site, reserved, 'ROM')];
      return [...origins, ...entryOrigins, ...body].flatMap((code) =>
        code.kind === 'origin' && code.address !== 'nextPage' && code.address >= romBytes
          ? [problem('exceedsRange', code.span, code.address, 'ROM')]
          : [],
      );
    })
    .slice(0, 1);
}

/** A handler for an interrupt that the chip does not have would never run. */
function orphanHandlers({ handlers, routines }: MachineProgram, target: Target): Problem[] {
  return [...handlers].flatMap(([interrupt, label]) => {
    const routine = routines.find((known) => known.label === label);
    if (!routine || target.interrupts.some(({ name }) => name === interrupt)) return [];
    return problem('chipLacks', routine.site, `THE INTERRUPT OF ${routine.name}`, target.chip.name);
  });
}

const codeOf = ({ routines }: MachineProgram) => routines.flatMap(({ body }) => body);

const leastBytes = (program: MachineProgram) =>
  codeOf(program).reduce((sum, part) => sum + leastSize(part), 0);

function layoutOf(
  rom: Rom,
  program: MachineProgram,
  mending: Mending,
  survey?: BankSurvey,
): Layout {
  const problems = [...rom.problems, ...overflow(rom, program.romBytes)];
  if (!hasErrors(problems)) {
    for (const { content, address, needed } of violations(rom)) {
      problems.push(problem('pageBoundary', content.site, hex(needed, 3), hex(address, 3)));
    }
    problems.push(...(survey?.problems() ?? []));
  }
  const placements = rom.placements.toSorted((a, b) => a.address - b.address);
  return { placements, labels: rom.labels, problems, fired: mending.fired(placements) };
}

function inOneBank(program: MachineProgram, target: Target): Layout {
  const canFit = leastBytes(program) <= program.romBytes;
  const mending = new Mending(target, jumpTablesIn(codeOf(program)));
  let rom = arrange(program, target, mending, false);
  while (canFit && mendFirstPage(rom, mending)) rom = arrange(program, target, mending, false);
  return layoutOf(rom, program, mending);
}

function inBanks(program: MachineProgram, target: Target, mayReorder = true): Layout {
  const canFit = leastBytes(program) <= program.romBytes;
  const mending = new Mending(target, jumpTablesIn(codeOf(program)));
  for (;;) {
    const rom = arrange(program, target, mending, true);
    const survey = new BankSurvey(rom, program, target, mending);
    const reordered = mayReorder && survey.withInterruptCodeFirst();
    if (reordered) return inBanks(reordered, target, false);
    const isMended = canFit && (survey.mend() || mendFirstPage(rom, mending));
    if (!isMended) return layoutOf(rom, program, mending, survey);
  }
}

export function layOut(program: MachineProgram, target: Target): Layout {
  const refusals = [...impossibilities(program, target), ...orphanHandlers(program, target)];
  if (refusals.length > 0)
    return { placements: [], labels: new Map(), problems: refusals, fired: new Map() };

  const { bankBytes } = target.machine;
  if (program.romBytes <= bankBytes) return inOneBank(program, target);
  const plain = leastBytes(program) <= bankBytes ? inOneBank(program, target) : undefined;
  const staysInFirstBank = plain?.placements.every(
    ({ address, size }) => address + size <= bankBytes,
  );
  return plain && staysInFirstBank ? plain : inBanks(withLandings(program, target), target);
}
