import fc from 'fast-check';
import { showProgram } from '../../src/outputs/programText.js';
import { build, powerUp } from '../support/programs.js';

/** The final code on one line, without labels or their numbers. */
export const codeOf = ({ code }) =>
  showProgram(code)
    .split('\n')
    .filter((line) => !line.endsWith(':'))
    .map((line) => line.trim().replace(/\.\w+/g, ''))
    .join('; ');

/** An arbitrary of text, from a template whose holes are arbitraries. */
export const text = (parts, ...holes) =>
  fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));

export const optimised = (source, request = {}) => build(source, { optimise: true, ...request });

/** The plain compilation and the optimised one. */
export const both = (source, request = {}) => [build(source, request), optimised(source, request)];

/** Runs to the end, and gives all that must not depend on the optimiser. */
export function behaviour(compilation, world = {}, addresses = []) {
  const chip = powerUp(compilation, world);
  const halted = chip.runTo(200_000);
  const writes = chip.writes.map(([port, value]) => `${port}=${value}`);
  return { halted, writes, variables: addresses.map((address) => chip.ram[address]) };
}

/** Runs an instruction at a time, and tells `look` before each. It may return true to stop. */
export function trace(compilation, look, world = {}) {
  const chip = powerUp(compilation, world);
  for (let steps = 0; steps < 20_000 && !look(chip) && !chip.step();) steps++;
  return chip;
}

export function deepestStack(compilation, world) {
  let [depth, deepest, last] = [0, 0, 0];
  const look = (chip) => {
    depth += ((chip.get('SP') - last + 12) % 8) - 4;
    [last, deepest] = [chip.get('SP'), Math.max(deepest, depth)];
  };
  trace(compilation, look, world);
  return deepest;
}

/** The writes of a run in which INT is pulled low once, just before the given instruction. */
export function interruptedAt(compilation, step, world = {}) {
  let count = 0;
  const look = (chip) => {
    chip.levels[chip.pin('INT')] = Number(count++ !== step);
    return count > 400;
  };
  return trace(compilation, look, world).writes.map(([port, value]) => `${port}=${value}`);
}

/** Every different outcome of one interrupt during the first instructions. */
export function outcomesOfInterrupt(compilation, world) {
  const outcomes = Array.from({ length: 60 }, (_, step) => interruptedAt(compilation, step, world));
  return [...new Set(outcomes.map((writes) => writes.join(' ')))].sort();
}
