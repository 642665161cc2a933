// Ways of measuring that the benchmarks share.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const folder = mkdtempSync(join(tmpdir(), 'pas48-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

export function temporary(name, content = '') {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function milliseconds(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export const pas48 = (...args) => [process.execPath, resolve('dist/pas48.cjs'), ...args];

export function execute([program, ...args]) {
  const result = spawnSync(program, args, { cwd: folder, encoding: 'utf8' });
  if (result.status !== 0) throw result.error ?? new Error(`${args.join(' ')}\n${result.stderr}`);
  return result;
}

/** The median time of each command. They take turns, so that a slow spell hits all alike. */
export function wholeProcess(commands, runs) {
  const rounds = Array.from({ length: runs + 1 }, () =>
    commands.map((command) => milliseconds(() => execute(command))),
  );
  return commands.map((_, index) => median(rounds.slice(1).map((round) => round[index])));
}

export function peakMegabytes([node, ...args]) {
  const probe = temporary(
    'probe.cjs',
    "process.on('exit', () => console.error(process.resourceUsage().maxRSS))",
  );
  return (
    Number(
      execute([node, '--require', probe, ...args])
        .stderr.trim()
        .split('\n')
        .at(-1),
    ) / 1024
  );
}
