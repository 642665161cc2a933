// From the optimiser's one list back to the routines that layout takes.
import { present } from '../../semantics/base/support.js';
import type { SetOrigin, Site } from '../../semantics/ir/trees.js';
import type { Code, Instruction, MachineProgram, MachineRoutine } from '../backend/code.js';
import { COMFORTABLE_SPAN } from './analyses/spans.js';
import type { Context } from './context.js';
import { Edits, instructionsIn, isPin, nameOf, runsOn, totalBytes, type Items } from './items.js';
import type { Packing } from './packing.js';

const BARE = { role: 'procedure', origins: [], tables: [], entryOrigins: [], body: [] } as const;

/** The nearer of the places on either side of a reader that no code runs into. */
function placeNear(reader: number, items: Items, { facts }: Context): number {
  let [start, end] = [reader, reader];
  while (runsOn(items[start - 1])) start--;
  while (runsOn(items[end]) || items[end + 1]?.kind === 'jumpTable') end++;
  const first = present(items[start], 'item');
  const [before = 0, after = 0] = [items.slice(start, reader), items.slice(reader, ++end)].map(
    totalBytes,
  );
  // Ahead of an origin a table would lie far away, and ahead of an entry keep it off its vector.
  const isEntry = facts.entries.includes(nameOf(first) ?? '');
  return isPin(first) || after < (isEntry ? COMFORTABLE_SPAN : before) ? end : start;
}

/** Gives each ROM table that is still read, and has no heading, one near its first reader. */
export function withTables(items: Items, plain: MachineProgram, context: Context): Items {
  const headed = new Set(items.map((item) => item.kind === 'heading' && item.routine.label));
  const edits = new Edits(items);
  for (const { name, label, tables, site } of plain.routines) {
    for (const table of headed.has(label) ? [] : tables) {
      const names = ({ table: read, operand }: Instruction) =>
        read === table.label || (operand?.op === 'address' && operand.label === table.label);
      const reader = items.findIndex((item) => instructionsIn(item).some(names));
      if (reader < 0) continue;
      const routine = { ...BARE, name, label: context.newLabel(name), tables: [table], site };
      edits.insertBefore(placeNear(reader, items, context), { kind: 'heading', routine });
    }
  }
  return edits.result();
}

export function regroup(
  { pieces, vectors }: Packing,
  plain: MachineProgram,
  context: Context,
): MachineProgram {
  const originals = new Map(plain.routines.map((routine) => [routine.label, routine]));
  const owners = new Map<Site, MachineRoutine>();
  for (const routine of plain.routines) {
    for (const code of routine.body) if ('site' in code) owners.set(code.site, routine);
  }
  const all = pieces.flatMap(({ items }) => items);
  const called = new Set(
    all.flatMap(instructionsIn).map(({ form, target }) => form.flow === 'call' && target),
  );
  const routines: (MachineRoutine & { body: Code[] })[] = [];

  /** Code that has no heading of its own is named after the routine that it came from. */
  function headingAt(items: Items, index: number): MachineRoutine {
    const item = present(items[index], 'item');
    if (item.kind === 'heading') return item.routine;
    const original = item.kind === 'label' && originals.get(item.name);
    if (original) return { ...original, tables: [] };
    let site: Site | undefined;
    for (let at = index; !site && at < items.length; at++)
      site = (items[at] as { site?: Site }).site;
    const owner = (site && owners.get(site)) ?? present(plain.routines.at(-1), 'main program');
    const label = item.kind === 'label' ? item.name : context.newLabel(owner.name);
    return {
      ...BARE,
      name: called.has(label) ? label : owner.name,
      label,
      site: site ?? owner.site,
    };
  }

  for (const { items, origin } of pieces) {
    items.forEach((item, index) => {
      const name = nameOf(item) ?? '';
      const isEntry = item.kind === 'heading' || originals.has(name) || called.has(name);
      if (isEntry || index === 0) {
        const heading = headingAt(items, index);
        const { site } = heading;
        const moves: SetOrigin[] =
          origin && index === 0 ? [{ kind: 'origin', address: origin, span: site.span, site }] : [];
        routines.push({ ...heading, origins: [...moves, ...heading.origins], body: [] });
      }
      // Layout tells instructions apart by identity, and passes may have placed one twice.
      const routine = present(routines.at(-1), 'routine');
      if (item.kind !== 'heading' && name !== routine.label) routine.body.push({ ...item });
    });
  }
  const handlers = new Map(
    [...plain.handlers].filter(([, label]) => context.facts.handlers.includes(label)),
  );
  return { ...plain, routines, handlers, vectors };
}
