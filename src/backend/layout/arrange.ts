// One attempt at a layout: vectors, global tables, and then each block in turn.
import { memoised, present } from '../../../semantics/base/support.js';
import {
  hasFixedTables,
  mark,
  stepsOf,
  type Block,
  type Item,
  type Mark,
} from '../../../semantics/ir/blocks.js';
import type { Inline } from '../../../semantics/ir/statements.js';
import {
  controlOfCode,
  hasFlow,
  UNTOUCHED,
  type Code,
  type MachineProgram,
  type TimedCode,
} from '../../machine/code.js';
import { jumpTo, longestJump } from '../../machine/jumps.js';
import { pageOf, romBankOf } from '../../machine/reach.js';
import type { Target } from '../../machine/target.js';
import { jumpTableOf, type JumpTable } from './atoms.js';
import { Cursor } from './cursor.js';
import type { Mending } from './mending.js';
import { Rom } from './rom.js';
import { TablePlacer } from './tables.js';

/** Returns the address after the last vector. An interrupt without a handler jumps to itself. */
function placeVectors(program: MachineProgram, rom: Rom, target: Target, mending: Mending): number {
  const { main } = program;
  const isWanted = (address: number) => program.vectors?.includes(address) ?? true;
  const ends = target.interrupts.map(({ name, vector }) => {
    if (!isWanted(vector)) return 0;
    const own = `${name}.vector`;
    const jump = jumpTo(
      program.handlers.get(name)?.label ?? own,
      { site: main.site, safety: UNTOUCHED },
      target,
    );
    return rom.put([{ kind: 'label', name: own }, jump], vector);
  });
  return Math.max(isWanted(0) ? rom.put(mending.fromReset(main.label, main.site), 0) : 0, ...ends);
}

/** What layout places one after another, each with the block that it belongs to. */
type Sequence = readonly { readonly item: Item<Code>; readonly block: Block<Code> }[];

/** A label that nothing names is left out, so that no jump is made for its sake. */
function sequenceOf(program: MachineProgram): Sequence {
  const steps = stepsOf(program);
  const named = new Set([
    ...program.taken,
    ...steps.flatMap((step) => controlOfCode(step).targets),
  ]);
  const placedLater = new Set(
    program.blocks.flatMap(({ ahead }) =>
      ahead.flatMap((one) => (one.kind === 'jumpTable' ? [one.name] : [])),
    ),
  );
  return program.blocks.flatMap((block) => {
    const { ahead, label, routine } = block;
    const last = block.steps.at(-1);
    const table =
      hasFlow(last, 'indirect') && !placedLater.has(last.table as string) ? last.table : undefined;
    const items: Item<Code>[] = [
      ...ahead,
      ...(named.has(label) || label === routine.label ? [mark(label)] : []),
      ...block.steps,
      ...(table === undefined ? [] : [{ kind: 'jumpTable', name: table } as const]),
    ];
    return items.map((item) => ({ item, block }));
  });
}

/** INLINE statements in a row may spell one instruction, so nothing may come between them. */
function inlineRun(sequence: Sequence, start: number): (Inline | Mark)[] {
  const kindAt = (index: number) => sequence[index]?.item.kind;
  let end = start;
  while (kindAt(end) === 'inline' || kindAt(end) === 'label') end++;
  while (kindAt(end - 1) === 'label') end--;
  return sequence.slice(start, end).map(({ item }) => item as Inline | Mark);
}

class Arrangement {
  readonly rom = new Rom();
  private readonly cursor: Cursor;
  private readonly tables: TablePlacer;
  private readonly jumpTables = new Map<string, JumpTable>();

  constructor(
    program: MachineProgram,
    sequence: Sequence,
    target: Target,
    private readonly mending: Mending,
    isBanked: boolean,
  ) {
    const { bankBytes } = target.machine;
    const span = isBanked ? program.romBytes : bankBytes;
    // The program counter cannot count from one bank into the next.
    for (let edge = bankBytes; edge < span; edge += bankBytes) this.rom.avoid(edge - 1);
    const start = placeVectors(program, this.rom, target, mending);
    this.cursor = new Cursor(this.rom, target, mending, start, longestJump(target, span));
    // Without its jump, reset runs straight into the first code.
    this.cursor.isReached = start === 0;
    this.tables = new TablePlacer(this.rom, this.cursor, mending, target.machine);
    this.tables.placeFixed(
      program.globalTables,
      pageOf(target.machine.globalTables, target.machine),
    );
    this.placeAll(sequence);
    this.cursor.bindHere();
    if (isBanked) this.lengthenBridges(target);
  }

  /** Each has room for it, so nothing else moves. */
  private lengthenBridges(target: Target): void {
    for (const { jump, address } of this.cursor.bridges) {
      const destination = this.rom.labels.get(jump.target ?? '') ?? address;
      const banks = {
        from: romBankOf(address, target.machine),
        to: romBankOf(destination, target.machine),
      };
      const atoms = banks.from !== banks.to && this.mending.acrossBanks(jump, banks);
      if (atoms) this.rom.replace(jump, atoms);
    }
  }

  private placeAll(sequence: Sequence): void {
    for (let index = 0; index < sequence.length; index++) {
      const { item, block } = sequence[index] as Sequence[number];
      this.rom.block = block;
      if (item.kind !== 'inline') this.place(item, block);
      else {
        const run = inlineRun(sequence, index);
        this.cursor.placeCode(run, item.site);
        index += run.length - 1;
      }
    }
  }

  private place(item: Exclude<Item<Code>, Inline>, block: Block<Code>): void {
    const { cursor, mending } = this;
    switch (item.kind) {
      case 'label':
        cursor.mark(item.name);
        // Its tables count from the page where it begins.
        if (hasFixedTables(block)) cursor.bindHere();
        return;
      case 'origin':
        return cursor.setOrigin(item);
      case 'floatingTable':
        return this.tables.placeFloating(item.table);
      case 'fixedTables': {
        const { site } = block.routine;
        const hasOrigin = block.ahead.some(
          (one) => one.kind === 'origin' && one.address !== 'nextPage',
        );
        return this.tables.placeWithEntry(item.tables, mending.allows(site) && !hasOrigin, site);
      }
      case 'jumpTable': {
        const table = present(this.jumpTables.get(item.name), 'jump table');
        if (!mending.moved.has(item.name)) cursor.placeData([table], table.site);
        return;
      }
      case 'instruction': {
        const table = jumpTableOf(item);
        if (table) this.jumpTables.set(table.name, table);
        return cursor.placeCode(mending.atoms(item), item.site);
      }
      case 'reserved':
        return cursor.placeCode([item], item.site);
      case 'timed':
        return this.placeTimed(item, block);
    }
  }

  /** In one piece, unless an origin parts it or no page can hold it. */
  private placeTimed({ body, site }: TimedCode, block: Block<Code>): void {
    const atoms = body.flatMap((code) => (code.kind === 'origin' ? [] : this.mending.atoms(code)));
    const isWhole =
      body.every(({ kind }) => kind !== 'origin') && this.cursor.find(atoms, site) !== undefined;
    if (isWhole) this.cursor.placeCode(atoms, site);
    else for (const part of body) this.place(part, block);
  }
}

export function arrange(
  program: MachineProgram,
  target: Target,
  mending: Mending,
  isBanked: boolean,
): Rom {
  return new Arrangement(program, sequences(program), target, mending, isBanked).rom;
}

const sequences = memoised(sequenceOf);
