// Bundled by plant.js with the compiler's sources, faulty or not. It reads orders as JSON from
// standard input, and prints one line of JSON for each.
import { readFileSync } from 'node:fs';
import { runPrograms } from '../../src/fuzz/campaign.js';
import { judge } from '../../src/fuzz/oracles.js';
import { countStatements } from '../../src/fuzz/programs/reductions.js';
import { shrink } from '../../src/fuzz/shrink.js';
import { textOf } from '../../src/fuzz/subject.js';
import { targetFor } from '../../src/machine/target.js';
import { builtInTables } from '../../src/tables/builtIn.js';
import { describeFault, readTables } from '../../src/tables/tables.js';

function setupFor({ files, chip }) {
  const { tables, faults } = files ? readTables(files) : { tables: builtInTables() };
  if (!tables) throw new Error(`the tables are refused: ${describeFault(faults[0])}`);
  return { target: targetFor(tables, chip) };
}

function hunt(order) {
  const { seed, runs } = order;
  const setup = setupFor(order);
  const numbers = [...Array(runs).keys()];
  const { programs, failures } = runPrograms(numbers, { seed, oracles: ['plain'] }, setup);
  if (failures.length === 0) return { programs };
  const { program, inputs, failure } = shrink(failures[0], setup);
  const statements = countStatements(program);
  return { programs, statements, source: textOf(program), inputs, summary: failure.summary };
}

function replay(order) {
  const fuzzCase = { program: order.source, inputs: order.inputs };
  return {
    summary: judge(fuzzCase, [{ oracle: 'plain' }], 'text', setupFor(order)).failure?.summary,
  };
}

for (const order of JSON.parse(readFileSync(0, 'utf8'))) {
  console.log(JSON.stringify(order.source ? replay(order) : hunt(order)));
}
