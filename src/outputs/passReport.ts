// What `pas48 passes` shows: the program after each pass, what each saved, and the rules that fired.
import { count, sum } from '../../semantics/base/support.js';
import type { IrProgram } from '../../semantics/ir/statements.js';
import type { Translation } from '../compiler/backEnd.js';
import type { MachineProgram } from '../machine/code.js';
import { placeKey } from '../machine/rules.js';
import { rowsOf } from '../machine/target.js';
import type { Observer } from '../optimiser/optimise.js';
import { PASSES, passNamed, SELECT } from '../optimiser/passes.js';
import { showProgram } from './programText.js';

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
  return PASSES.map(
    ({ name, alias, purpose }) =>
      `${name.padEnd(width)}  ${purpose}${alias ? ` (also '${alias}')` : ''}`,
  );
}

export function firedRules({ fired, target: { tables } }: Translation): string[] {
  const texts = new Map(rowsOf(tables).map(({ place, text }) => [placeKey(place), text]));
  const counts = new Map<string, number>();
  const inOrder = [...fired].sort(([a], [b]) => a.file.localeCompare(b.file) || a.line - b.line);
  for (const [place, times] of inOrder) count(counts, placeKey(place), times);
  return table([
    ['rule', 'times', ''],
    ...[...counts].map(([key, times]) => [key, times, texts.get(key) ?? ''] as const),
  ]);
}

/** Watches one compilation. */
export class Study {
  private readonly runs: { pass: string; program: IrProgram | MachineProgram; saved: number }[] =
    [];

  /** Each pass that is to be shown, with the name that it was asked for by. */
  private readonly shown: ReadonlyMap<string, string>;

  constructor(asked: readonly string[]) {
    this.shown = new Map(asked.map((name) => [passNamed(name, [TRANSLATE, SELECT]), name]));
  }

  readonly observe: Observer = (pass, program, saved) => {
    this.runs.push({ pass, program, saved });
  };

  /** A pass that runs several times is shown for its first run, and each that changed something. */
  programs({ ir, code }: Translation): string[] {
    const isOptimised = this.runs.length > 0;
    const runs = [
      ...(ir ? [{ pass: TRANSLATE, program: ir }] : []),
      ...(isOptimised || !code ? this.runs : [{ pass: SELECT, program: code }]),
    ];
    const counts = new Map<string, number>();
    return runs.flatMap(({ pass, program }, index) => {
      const run = (counts.get(pass) ?? 0) + 1;
      counts.set(pass, run);
      if (!this.shown.has(pass) || (run > 1 && program === runs[index - 1]?.program)) return [];
      return [
        `# after ${this.shown.get(pass)}${run > 1 ? `, run ${run}` : ''}`,
        showProgram(program),
        '',
      ];
    });
  }

  savings(): string[] {
    const select = { name: SELECT, purpose: 'leaves out each jump to the very next instruction' };
    const rows = [select, ...PASSES].flatMap(({ name, purpose }) => {
      const runs = this.runs.filter(({ pass }) => pass === name);
      return runs.length > 0 ? [[name, sum(runs, ({ saved }) => saved), purpose] as const] : [];
    });
    return table([['pass', 'saved', ''], ...rows]);
  }
}
