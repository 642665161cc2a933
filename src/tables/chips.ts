// Reads the chip table, and checks that each chip's instructions can be told apart.
import { BYTE_VALUES, type ChipName } from '../../semantics/base/chip.js';
import { hex } from '../../semantics/base/support.js';
import { opcodes } from '../machine/encoding.js';
import type { Chip, Form, Machine } from '../machine/machine.js';
import { programBytes } from '../machine/reach.js';
import { refuse, type Faults } from './faults.js';
import type { Parsed } from './files.js';
import { isMemorySize } from './machine.js';
import type { ChipEntry, Word } from './written.js';

function checkClashes(chip: Chip, forms: readonly Form[], faults: Faults): void {
  const owners = new Map<string, Form>();
  for (const form of forms.filter(({ group }) => chip.groups.includes(group))) {
    const claims = [
      ...opcodes(form).map((opcode) => `opcode ${hex(opcode)}`),
      `syntax '${form.text}'`,
    ];
    const clash = claims.find((claim) => owners.has(claim));
    const other = clash && owners.get(clash);
    if (other) {
      faults.add(
        form.place,
        `${clash} overlaps '${other.family}' at ${other.place.file}:${other.place.line}`,
      );
    }
    for (const claim of claims) owners.set(claim, form);
  }
}

function checkGroup(group: Word, machine: Machine, forms: readonly Form[]): string {
  const isKnown = [...forms, ...machine.interrupts].some((row) => row.group === group.text);
  return isKnown ? group.text : refuse(`no instruction is in the group '${group.text}'`, group);
}

export function readChips(
  entries: readonly Parsed<ChipEntry>[],
  machine: Machine,
  forms: readonly Form[],
  faults: Faults,
): Chip[] {
  const largestRom = programBytes(machine);
  const taken = new Set<string>();
  const chips = faults.each(entries, ({ entry, place }): Chip[] => {
    if (entry.kind !== 'row') return [];
    const { romBytes, ramBytes, clocksPerCycle } = entry;
    for (const name of entry.names) {
      if (taken.has(name.text.toUpperCase()))
        refuse(`the chip '${name.text}' is listed twice`, name);
      taken.add(name.text.toUpperCase());
    }
    const groups = entry.groups.map((group) => checkGroup(group, machine, forms));
    if (romBytes < 1 || romBytes > largestRom) refuse(`a chip has 1 to ${largestRom} bytes of ROM`);
    if (!isMemorySize(ramBytes) || ramBytes > BYTE_VALUES)
      refuse(`the size of RAM is a power of two up to ${BYTE_VALUES}`);
    if (clocksPerCycle < 1) refuse('a machine cycle takes at least one oscillator period');
    const names = entry.names.map(({ text }) => text);
    return [{ names, romBytes, ramBytes, clocksPerCycle, groups, place }];
  });
  for (const chip of chips) checkClashes(chip, forms, faults);
  return chips;
}

export function readChipNames(
  entries: readonly Parsed<ChipEntry>[],
  machine: Machine,
  forms: readonly Form[],
  faults: Faults,
): ChipName[] {
  return faults.each(entries, ({ entry, format }) => {
    if (entry.kind === 'row') return [];
    const { kind, name, on, symbol = name, group } = entry;
    if (/[a-z]/.test(name.text)) refuse('a name for programs is written in capitals', name);
    if (kind === 'handler' && !on) refuse("a handler is 'on' an interrupt", name);
    const [what, known] =
      kind === 'handler' ? ['interrupt', machine.interrupts] : ['pin', machine.pins];
    // What format 1 implies may not be there in a changed copy.
    if (on && format > 1 && !known.some((one) => one.name === on.text))
      refuse(`no ${what} is named '${on.text}'`, on);
    return [
      {
        kind,
        name: name.text,
        symbol: symbol.text,
        on: on?.text,
        group: group && checkGroup(group, machine, forms),
      },
    ];
  });
}
