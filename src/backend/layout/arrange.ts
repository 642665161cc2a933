// One attempt at a layout: vectors, global tables, and then each routine in turn.
import { present } from '../../../semantics/base/support.js';
import type { Inline, Mark } from '../../../semantics/ir/trees.js';
import type { Target } from '../../machine/target.js';
import type { Code, MachineProgram, MachineRoutine, TimedCode } from '../code.js';
import { pageOf } from './atoms.js';
import { bankOf } from './banks.js';
import { Cursor } from './cursor.js';
import { jumpTo, longestJump } from './jumps.js';
import type { Mending } from './mending.js';
import { Rom } from './rom.js';
import { TablePlacer } from './tables.js';

/** Returns the address after the last vector. An interrupt without a handler jumps to itself. */
function placeVectors(program: MachineProgram, rom: Rom, target: Target, mending: Mending): number {
  const main = present(
    program.routines.find(({ role }) => role === 'main'),
    'main program',
  );
  const isWanted = (address: number) => program.vectors?.includes(address) ?? true;
  const ends = target.interrupts.map(({ name, vector }) => {
    if (!isWanted(vector)) return 0;
    const own = `${name}.vector`;
    const jump = jumpTo(program.handlers.get(name) ?? own, main.site, target);
    return rom.put([{ kind: 'label', name: own }, jump], vector);
  });
  return Math.max(isWanted(0) ? rom.put(mending.fromReset(main.label, main.site), 0) : 0, ...ends);
}

/** INLINE statements in a row may spell one instruction, so nothing may come between them. */
function inlineRun(body: readonly Code[], start: number): (Inline | Mark)[] {
  let end = start;
  while (body[end]?.kind === 'inline' || body[end]?.kind === 'label') end++;
  while (body[end - 1]?.kind === 'label') end--;
  return body.slice(start, end) as (Inline | Mark)[];
}

class Arrangement {
  readonly rom = new Rom();
  private readonly cursor: Cursor;
  private readonly tables: TablePlacer;

  constructor(
    program: MachineProgram,
    target: Target,
    private readonly mending: Mending,
    isBanked: boolean,
  ) {
    const { bankBytes } = target.machine;
    const span = isBanked ? program.romBytes : bankBytes;
    // The program counter cannot count from one bank into the next.
    for (let edge = bankBytes; edge < span; edge += bankBytes) this.rom.avoid(edge - 1);
    const start = placeVectors(program, this.rom, target, mending);
    this.cursor = new Cursor(this.rom, target, start, longestJump(target, span));
    this.tables = new TablePlacer(this.rom, this.cursor, mending);
    this.tables.placeFixed(program.globalTables, pageOf(target.machine.globalTables));
    for (const routine of program.routines) this.placeRoutine(routine);
    this.cursor.bindHere();
    if (isBanked) this.lengthenBridges(target);
  }

  /** Each has room for it, so nothing else moves. */
  private lengthenBridges(target: Target): void {
    for (const { jump, address } of this.cursor.bridges) {
      const destination = this.rom.labels.get(jump.target ?? '') ?? address;
      const banks = { from: bankOf(address, target), to: bankOf(destination, target) };
      const atoms = banks.from !== banks.to && this.mending.acrossBanks(jump, banks);
      if (atoms) this.rom.replace(jump, atoms);
    }
  }

  private placeRoutine({
    label,
    origins,
    tables,
    entryOrigins,
    reserved,
    body,
    site,
  }: MachineRoutine): void {
    const { cursor } = this;
    this.rom.routine = label;
    for (const origin of origins) cursor.setOrigin(origin);
    for (const table of tables) if (table.offset === undefined) this.tables.placeFloating(table);
    for (const origin of entryOrigins) cursor.setOrigin(origin);

    const fixed = tables.filter(({ offset }) => offset !== undefined);
    const hasOrigin = [...origins, ...entryOrigins].some(({ address }) => address !== 'nextPage');
    if (fixed.length > 0) this.tables.placeWithEntry(fixed, site.mendsPages && !hasOrigin, site);
    cursor.mark(label);
    if (fixed.length > 0) cursor.bindHere();

    if (reserved !== undefined)
      cursor.placeCode([{ kind: 'reserved', size: reserved, site }], site);
    this.placeBody(body);
  }

  private placeBody(body: readonly Code[]): void {
    const { cursor, mending } = this;
    for (let index = 0; index < body.length; index++) {
      const code = body[index] as Code;
      switch (code.kind) {
        case 'label':
          cursor.mark(code.name);
          break;
        case 'origin':
          cursor.setOrigin(code);
          break;
        case 'instruction':
          cursor.placeCode(mending.atoms(code), code.site);
          break;
        case 'jumpTable':
          if (!mending.moved.has(code.name)) cursor.placeData([code], code.site);
          break;
        case 'timed':
          this.placeTimed(code);
          break;
        case 'inline': {
          const run = inlineRun(body, index);
          cursor.placeCode(run, code.site);
          index += run.length - 1;
        }
      }
    }
  }

  private placeTimed({ body, site }: TimedCode): void {
    const atoms = body.flatMap((code) => this.mending.atoms(code));
    if (this.cursor.find(atoms, site) === undefined) this.placeBody(body);
    else this.cursor.placeCode(atoms, site);
  }
}

export function arrange(
  program: MachineProgram,
  target: Target,
  mending: Mending,
  isBanked: boolean,
): Rom {
  return new Arrangement(program, target, mending, isBanked).rom;
}
