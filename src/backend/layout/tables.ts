// Places ROM variables, each with the reader that distant code needs in its page.
import type { RomTable, Site } from '../../../semantics/ir/blocks.js';
import type { Machine } from '../../machine/machine.js';
import { pageOf } from '../../machine/reach.js';
import { totalSize, type Atom, type RomData } from './atoms.js';
import type { Cursor } from './cursor.js';
import { readerLabel, type Mending } from './mending.js';
import type { Rom } from './rom.js';

const dataOf = (table: RomTable): RomData => ({ kind: 'romTable', table, site: table.site });

export class TablePlacer {
  /** The address of the reader in each page that has one. */
  private readonly readers = new Map<number, number>();

  constructor(
    private readonly rom: Rom,
    private readonly cursor: Cursor,
    private readonly mending: Mending,
    private readonly machine: Machine,
  ) {}

  /** A table without an address lies at the counter, whole within a page. */
  placeFloating(table: RomTable): void {
    const data = dataOf(table);
    const reader = this.mending.readers.get(table.label);
    const shared = this.readers.get(
      pageOf(this.cursor.find([data], table.site) ?? 0, this.machine),
    );
    const name = readerLabel(table.label);
    if (reader && shared === undefined) {
      this.cursor.placeData([data, { kind: 'label', name }, ...reader], table.site);
      const address = this.rom.labels.get(name) as number;
      this.readers.set(pageOf(address, this.machine), address);
      return;
    }
    this.cursor.placeData([data], table.site);
    if (shared !== undefined) this.rom.labels.set(name, shared);
  }

  /** Tables with addresses lie in the page where their routine begins, and may move it on. */
  placeWithEntry(tables: readonly RomTable[], mayMove: boolean, site: Site): void {
    let entry = this.cursor.address;
    for (
      let from = entry;
      mayMove;
      from = (pageOf(from, this.machine) + 1) * this.machine.pageBytes
    ) {
      const found = this.entryAmong(tables, from);
      entry = found ?? entry;
      // What an empty page cannot hold, no later page can.
      if (
        found !== undefined ||
        this.rom.isFree(pageOf(from, this.machine) * this.machine.pageBytes, this.machine.pageBytes)
      )
        break;
    }
    this.cursor.moveTo(entry, site);
    this.placeFixed(tables, pageOf(entry, this.machine), entry);
  }

  placeFixed(tables: readonly RomTable[], page: number, entry?: number): void {
    const spot = this.readerSpot(tables, page, entry);
    for (const table of tables)
      this.rom.put([dataOf(table)], page * this.machine.pageBytes + (table.offset ?? 0), true);
    const reader = this.readerFor(tables);
    if (!reader) return;
    // Without room in the page, the reader lands on a table and that clash is reported.
    const address = spot ?? page * this.machine.pageBytes + (tables[0]?.offset ?? 0);
    if (!this.readers.has(page)) this.rom.put(reader, address, true);
    this.readers.set(page, address);
    for (const { label } of tables) this.rom.labels.set(readerLabel(label), address);
  }

  private readerFor(tables: readonly RomTable[]): readonly Atom[] | undefined {
    return tables.map(({ label }) => this.mending.readers.get(label)).find(Boolean);
  }

  private hasRoom(tables: readonly RomTable[], address: number, size: number): boolean {
    const start = address % this.machine.pageBytes;
    const misses = ({ offset = 0, size: length }: RomTable) =>
      start + size <= offset || offset + length <= start;
    const { rom } = this;
    return (
      rom.isFree(address, size) && rom.isClearOfObstacles(address, size) && tables.every(misses)
    );
  }

  private entryAmong(tables: readonly RomTable[], from: number): number | undefined {
    const page = pageOf(from, this.machine);
    if (
      !tables.every(({ offset = 0, size }) =>
        this.rom.isFree(page * this.machine.pageBytes + offset, size),
      )
    )
      return undefined;
    for (let entry = from; pageOf(entry, this.machine) === page; entry++) {
      if (!this.hasRoom(tables, entry, this.cursor.jumpBytes)) continue;
      if (!this.readerFor(tables) || this.readerSpot(tables, page, entry) !== undefined)
        return entry;
    }
    return undefined;
  }

  /** Right after a table where that can be, since code has to step round the table anyway. */
  private readerSpot(
    tables: readonly RomTable[],
    page: number,
    entry = -Infinity,
  ): number | undefined {
    const reader = this.readerFor(tables);
    if (!reader || this.readers.has(page)) return this.readers.get(page);
    const size = totalSize(reader);
    const afterTables = tables.map(({ offset = 0, size: length }) => offset + length);
    return [...afterTables, ...Array(this.machine.pageBytes).keys()]
      .filter((offset) => offset + size <= this.machine.pageBytes)
      .map((offset) => page * this.machine.pageBytes + offset)
      .find((address) => {
        const missesEntry = address + size <= entry || entry + this.cursor.jumpBytes <= address;
        return missesEntry && this.hasRoom(tables, address, size);
      });
  }
}
