// Tables with another geometry give right code, or are refused with the reason.
import fc from 'fast-check';
import { runPrograms } from '../../src/fuzz/campaign.js';
import { targetFor } from '../../src/machine/target.js';
import { describeFault, readTables } from '../../src/tables/tables.js';
import { filesIn, listed, SHIPPED } from '../support/tables.js';
import { KINDS, LIKELY, someChanges, withGeometry } from './geometries.js';

const FORMATS = { 1: filesIn('test/formats/1/tables'), 2: SHIPPED };
const CHIPS = ['8048', '8049', '8050', '8042'];
const ORACLES = ['plain', 'optimised', 'origin', 'interrupts'];
const PROGRAMS = 2;

/** The reasons why the tables are refused. If there is none, their code has passed the fuzzer. */
function refusals(files, chip, seed) {
  const { tables, faults } = readTables(listed(files));
  if (!tables) {
    expect(faults).not.toEqual([]);
    return faults.map(describeFault);
  }
  const { failures, passed } = runPrograms(
    [...Array(PROGRAMS).keys()],
    { seed, oracles: ORACLES },
    { target: targetFor(tables, chip) },
  );
  expect(failures.map(({ failure }) => [failure.trial, failure.summary])).toEqual([]);
  expect(passed.get('plain')).toBeGreaterThan(0);
  expect(passed.get('optimised')).toBeGreaterThan(0);
  return [];
}

const check = (property, numRuns) =>
  fc.assert(property, { numRuns, endOnFailure: true, unbiased: true });

function expectRightCode(tables, someValues) {
  const property = fc.property(fc.record(someValues), fc.nat(), (changes, seed) => {
    for (const [kind, value] of Object.entries(changes))
      expect(withGeometry(tables, { [kind]: value }).files).not.toEqual(tables);
    expect(refusals(withGeometry(tables, changes).files, '8048', seed)).toEqual([]);
  });
  check(property, 1);
}

test.each(KINDS)('another value of %s is accepted, and gives right code', (kind) => {
  expectRightCode(SHIPPED, { [kind]: LIKELY[kind] });
});

test('so are other banks, frames and vectors in format 1', () => {
  const { bankBase, stackBits, vectors } = LIKELY;
  expectRightCode(FORMATS[1], { bankBase, stackBits, vectors });
});

test('several changes, of which a part may be forgotten, give right code or are refused', () => {
  const outcomes = new Set();
  const property = fc.property(
    someChanges,
    fc.option(fc.nat(), { freq: 2, nil: undefined }),
    fc.constantFrom(2, 2, 1),
    fc.constantFrom(...CHIPS),
    fc.nat(),
    (changes, slip, format, chip, seed) => {
      const { places } = withGeometry(FORMATS[format], changes);
      const forgotten = places > 1 && slip !== undefined ? slip % places : undefined;
      const reasons = refusals(withGeometry(FORMATS[format], changes, forgotten).files, chip, seed);
      if (places > 0) outcomes.add(reasons.length > 0 ? 'refused' : 'right');
    },
  );
  check(property, Number(process.env.PAS48_GEOMETRIES ?? 6));
  expect([...outcomes].sort()).toEqual(['refused', 'right']);
});
