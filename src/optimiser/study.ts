// What `pas48 passes` shows: the program after each pass, what each saved, and the rules that fired.
import type { IrProgram } from '../../semantics/ir/trees.js';
import type { Translation } from '../compiler/backEnd.js';
import { flatten, type Items } from './items.js';
import type { OptimiserOptions } from './optimise.js';
import { knownPasses, PASSES, SELECT } from './passes.js';
import { showProgram } from './printing.js';

const TRANSLATE = 'translate';

function table(rows: readonly (readonly [string | number, string | number, string])[]): string[] {
  const widthOf = (column: 0 | 1) => Math.max(...rows.map((row) => String(row[column]).length));
  const [first, second] = [widthOf(0), widthOf(1)];
  return rows.map(([name, number, rest]) =>
    `${String(name).padEnd(first)}  ${String(number).padStart(second)}  ${rest}`.trimEnd(),
  );
}

export function passList(): string[] {
  const width = Math.max(...PASSES.map(({ name }) => name.length));
  return PASSES.map(({ name, purpose }) => `${name.padEnd(width)}  ${purpose}`);
}

export function firedRules({ fired, target: { tables } }: Translation): string[] {
  const keyOf = ({ file, line }: { file: string; line: number }) => `${file}:${line}`;
  const texts = new Map([
    ...[...tables.rules, ...tables.rewrites].map(
      ({ place, text }) => [keyOf(place), text] as const,
    ),
    ...tables.pageRules.map(({ place, row }) => [keyOf(place), row] as const),
  ]);
  const counts = new Map<string, number>();
  for (const [place, count] of [...fired].sort(
    ([a], [b]) => a.file.localeCompare(b.file) || a.line - b.line,
  )) {
    counts.set(keyOf(place), (counts.get(keyOf(place)) ?? 0) + count);
  }
  return table([
    ['rule', 'times', ''],
    ...[...counts].map(([key, count]) => [key, count, texts.get(key) ?? ''] as const),
  ]);
}

/** Watches one compilation. */
export class Study {
  private readonly runs: { pass: string; program: IrProgram | Items; saved: number }[] = [];

  constructor(private readonly shown: readonly string[]) {
    knownPasses(shown, [TRANSLATE, SELECT, ...PASSES.map(({ name }) => name)]);
  }

  readonly observe: OptimiserOptions['observe'] = (pass, program, saved) => {
    this.runs.push({ pass, program, saved });
  };

  /** A pass that runs several times is shown for its first run, and each that changed something. */
  programs({ ir, code }: Translation): string[] {
    const isOptimised = this.runs.length > 0;
    const runs = [
      ...(ir ? [{ pass: TRANSLATE, program: ir }] : []),
      ...(isOptimised || !code ? this.runs : [{ pass: SELECT, program: flatten(code) }]),
    ];
    const counts = new Map<string, number>();
    return runs.flatMap(({ pass, program }, index) => {
      const count = (counts.get(pass) ?? 0) + 1;
      counts.set(pass, count);
      if (!this.shown.includes(pass) || (count > 1 && program === runs[index - 1]?.program))
        return [];
      return [`# after ${pass}${count > 1 ? `, run ${count}` : ''}`, showProgram(program), ''];
    });
  }

  savings(): string[] {
    const rows = PASSES.flatMap(({ name, purpose }) => {
      const runs = this.runs.filter(({ pass }) => pass === name);
      return runs.length > 0
        ? [[name, runs.reduce((sum, { saved }) => sum + saved, 0), purpose] as const]
        : [];
    });
    return table([['pass', 'saved', ''], ...rows]);
  }
}
