// The instruction table as a Markdown page.
import { union } from '../../semantics/base/bitSets.js';
import { groupBy, hex } from '../../semantics/base/support.js';
import { footprintOfForm } from '../machine/code.js';
import { opcodes } from '../machine/encoding.js';
import { Locations, type LocationSet } from '../machine/locations.js';
import type { Form } from '../machine/machine.js';
import { placeKey } from '../machine/rules.js';
import type { Tables } from '../machine/instructionSet.js';
import { Faults } from './faults.js';
import { parseFiles, type TableFile } from './files.js';
import type { InstructionRow } from './written.js';

const INTRODUCTION = `# Instructions

\`pas48 isa reference\` writes this page from the instruction table. [The tables](tables.md) explains the effects, and the kinds of operand.

_Reads_ and _changes_ are derived from the effect. \`Rr\` is the register that the opcode selects, \`RAM\` is a cell reached by its address, and \`outside\` stands for the pins, external memory, the timer and the interrupt logic.`;

const HEADINGS = ['instruction', 'encoding', 'opcodes', 'cycles', 'reads', 'changes', 'effect'];

const code = (text: string) => `\`${text.replace(/\s+/g, ' ').replaceAll('|', '\\|')}\``;
const tableRow = (cells: readonly string[]) => `| ${cells.join(' | ')} |`;

function opcodesOf(forms: readonly Form[]): string {
  const all = forms.flatMap(opcodes).sort((a, b) => a - b);
  const [first = 0, last = 0] = [all[0], all.at(-1)];
  const isRange = all.length > 2 && last - first === all.length - 1;
  return isRange ? `${hex(first)}-${hex(last)}` : all.map((opcode) => hex(opcode)).join(' ');
}

/** A location that only some forms of the family touch is the register that they select. */
function touched(sets: readonly LocationSet[], locations: Locations): string {
  const some = union(sets, (set) => set);
  const every = sets.reduce((all, set) => all & set);
  return [
    ...locations.namesIn(every),
    ...(every & locations.memory ? ['RAM'] : []),
    ...(every & locations.outside ? ['outside'] : []),
    ...(some === every ? [] : ['Rr']),
  ].join(' ');
}

function describe(row: InstructionRow, forms: readonly Form[], locations: Locations): string {
  const footprints = forms.map((form) => footprintOfForm(form, { locations }));
  return tableRow([
    code(row.syntax.text),
    code(row.encoding.replace(/.{8}(?=.)/g, '$& ')),
    opcodesOf(forms),
    String(row.cycles),
    touched(
      footprints.map(({ reads }) => reads),
      locations,
    ),
    touched(
      footprints.map(({ writes }) => writes),
      locations,
    ),
    code(row.effectText),
  ]);
}

/** The tables must be those that the files give. */
export function instructionReference(files: readonly TableFile[], tables: Tables): string {
  const locations = new Locations(tables.machine);
  const byRow = groupBy(tables.forms, ({ place }) => placeKey(place));
  const withForms = files.filter(({ name }) =>
    tables.forms.some(({ place }) => place.file === name),
  );
  const rows = parseFiles(withForms, new Faults()).instructions.flatMap(({ entry, place }) => {
    const forms = byRow.get(placeKey(place)) ?? [];
    if (entry.kind !== 'row') return [];
    return { group: forms[0]?.group ?? '', text: describe(entry, forms, locations) };
  });
  const sections = [...groupBy(rows, ({ group }) => group)].flatMap(([group, members]) => {
    const chips = tables.chips
      .filter(({ groups }) => groups.includes(group))
      .map(({ names }) => names[0]);
    const lines = [
      tableRow(HEADINGS),
      tableRow(HEADINGS.map(() => '---')),
      ...members.map(({ text }) => text),
    ];
    return [
      `## Group ${code(group)}`,
      `Chips: ${chips.join(', ') || 'none'}.`,
      `<!-- prettier-ignore -->\n${lines.join('\n')}`,
    ];
  });
  return [INTRODUCTION, ...sections].join('\n\n');
}
