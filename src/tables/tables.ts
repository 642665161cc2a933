// From the text of the tables to all that the engines need.
import type { Form } from '../machine/machine.js';
import type { Tables } from '../machine/instructionSet.js';
import { readChipNames, readChips } from './chips.js';
import { checkCoverage } from './coverage.js';
import { Faults, type Fault } from './faults.js';
import { parseFiles, type TableFile } from './files.js';
import { readForms } from './forms.js';
import { checkGeometry } from './geometry/index.js';
import { withImplied } from './implied.js';
import { readMachine } from './machine.js';
import { readPageRules } from './pages.js';
import { readRewrites } from './rewrites.js';
import { readRules } from './rules.js';
import { readSimplifications } from './simplifications.js';

export { describeFault, type Fault } from './faults.js';
export type { TableFile };

export interface TableReading {
  /** Absent if there is a fault. */
  readonly tables?: Tables;
  readonly faults: readonly Fault[];
}

/** Those of `familiar` whose rows are gone. No chip has them, so their rules drop out. */
function deleted(familiar: readonly Form[], forms: readonly Form[]): Form[] {
  const kept = new Set(forms.flatMap(({ text, family }) => [text, family]));
  return familiar
    .filter(({ text, family }) => !kept.has(text) && !kept.has(family))
    .map((form, index) => ({ ...form, id: forms.length + index, group: '' }));
}

/**
 * Stops after a stage with faults, since the next would only repeat them. A rule may name a
 * `familiar` instruction that the tables lack, which tells a deleted row from a misspelt rule.
 */
export function readTables(
  files: readonly TableFile[],
  familiar: readonly Form[] = [],
): TableReading {
  const faults = new Faults();
  const failed = () => faults.found.length > 0;
  const failure = { faults: faults.found };
  const start = { file: files[0]?.name ?? '', line: 1, column: 1 };

  const written = withImplied(parseFiles(files, faults));
  if (failed()) return failure;

  const scope = readMachine(written.machine, start, faults);
  if (!scope || failed()) return failure;
  const { machine } = scope;

  const forms = readForms(written.instructions, scope, faults);
  if (failed()) return failure;

  const chips = readChips(written.chips, machine, forms, faults);
  const chipNames = readChipNames(written.chips, machine, forms, faults);
  if (!written.chips.some(({ entry }) => entry.kind === 'row'))
    faults.add(start, 'the tables list no chip');

  const nameable = [...forms, ...deleted(familiar, forms)];
  const rules = readRules(written.rules, machine, nameable, faults);
  const pageRules = readPageRules(written.pages, nameable, faults);
  const rewrites = readRewrites(written.rewrites, machine, nameable, faults);
  const simplifications = readSimplifications(written.simplifications, machine, faults);
  if (failed()) return failure;

  const tables = { machine, forms, chips, chipNames, rules, pageRules, rewrites, simplifications };
  checkCoverage(rules, start, faults);
  checkGeometry(tables, faults);
  return failed() ? failure : { tables, faults: [] };
}
