// npm run bench [NAME...]: every figure of docs/performance.md.
import { cpus } from 'node:os';
import { sizes } from './size.js';
import { compilerSpeed, emulatorSpeed, fuzzerSpeed, scaling } from './speed.js';

const BENCHMARKS = {
  size: sizes,
  compiler: compilerSpeed,
  scaling,
  emulator: emulatorSpeed,
  fuzzer: fuzzerSpeed,
};

const print = (measure, figure, target = '') =>
  console.log(`${measure.padEnd(58)}${figure.padEnd(42)}${target}`.trimEnd());

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
if (!asked.every((name) => Object.hasOwn(BENCHMARKS, name))) {
  console.error(`The benchmarks are: ${Object.keys(BENCHMARKS).join(', ')}`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}\n`);
print('MEASURE', 'FIGURE', 'TARGET');
for (const name of asked) {
  for (const row of BENCHMARKS[name]()) print(...row);
}
