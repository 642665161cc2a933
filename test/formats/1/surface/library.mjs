// A user's program that calls every export, and prints what it gets.
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { compile, fromHex, HexError, loadIsa, run, toBinary, toHex, UsageError } from 'pas48';
import { EXTENSION_FORMAT } from 'pas48/extension';
import { findDifference, printProgram, programs } from 'pas48/fuzz';

function thrownBy(work) {
  try {
    work();
  } catch (error) {
    const { name, line } = error;
    return { name, line, isHex: error instanceof HexError, isUsage: error instanceof UsageError };
  }
}

const folder = 'test/formats/1/tables';
const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.isa'));
const tables = Object.fromEntries(
  names.map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')]),
);
const isa = await loadIsa(tables);

const source =
  'PROGRAM P; VAR X[100], FAR[1, XRAM] : INTEGER; BEGIN X := PORT2 + 21; FAR := X; PORT1 := X END.';
const options = { chip: '8049', isa, options: 'M11.0', columns: 'all', extensions: ['arithmetic'] };
const program = compile(new TextEncoder().encode(source), options);
const { ram, xram, ...result } = run(program, {
  cycles: 1000,
  inputs: [{ name: 'P2', value: 21, cycle: 0 }],
});
const small = compile('PROGRAM P; BEGIN PORT1 := 42 END.');
const refused = compile('PROGRAM P;\nVAR X[2], X[3] : INTEGER; BEGIN END.');

const [sample] = fc.sample(
  programs({ chip: '8049' }).filter(({ accesses }) => accesses?.length),
  { seed: 1, numRuns: 1 },
);
const typesIn = (object) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, typeof value]));
const wrongIsa = await loadIsa({
  ...tables,
  'selection/arithmetic.isa': tables['selection/arithmetic.isa'].replace(
    'XRL A,#{k}',
    'ORL A,#{k}',
  ),
});
const xor = {
  source: 'PROGRAM P; BEGIN PORT1 := PORT2 XOR 3 END.',
  inputs: { pins: { P2: [1] }, requests: [], memory: 1 },
};

console.log(
  JSON.stringify(
    {
      program: {
        ok: program.ok,
        chip: program.chip,
        ramBytes: program.ramBytes,
        diagnostics: program.diagnostics,
        keepsIsa: program.isa === isa,
      },
      result: {
        ...result,
        ram: [ram.constructor.name, ram.length, ram[100]],
        xram: [xram.length, xram[1]],
      },
      refused: {
        ok: refused.ok,
        diagnostics: refused.diagnostics.map((one) => ({
          ...one,
          help: typeof one.help,
          notes: one.notes.length,
        })),
      },
      image: [...small.image],
      hex: [toHex(small.image), toHex(small.image, 255)],
      binary: [...toBinary(small.image, 255)],
      fromImage: run(fromHex(toHex(small.image)), { chip: '8050' }).writes,
      errors: [
        () => fromHex('\n:00'),
        () => fromHex(toHex(small.image), 1),
        () => compile('', { chip: '6502' }),
      ].map(thrownBy),
      format: EXTENSION_FORMAT,
      sample: {
        fields: typesIn(sample),
        inputs: typesIn(sample.inputs),
        access: ['kind', 'place', 'value'].filter((key) => key in sample.accesses[0]),
      },
      printed: compile(printProgram(sample.tree), { chip: '8049', columns: 'all' }).ok,
      differences: [
        findDifference(sample, { chip: '8049' }) ?? null,
        findDifference(xor, { isa: wrongIsa }).split(':')[0],
      ],
    },
    null,
    2,
  ),
);
