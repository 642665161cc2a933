// What `build` says of each source: a summary for people, or a report for programs.
import { hex } from '../../../semantics/base/support.js';
import type { StackUse } from '../../analysis/stack.js';
import type { Compilation } from '../../compiler/compile.js';
import { diagnose } from '../../compiler/diagnostics.js';
import type { Image } from '../../machine/code.js';
import type { Linked } from '../../outputs/link/link.js';
import { externalSpaces, isEmpty } from '../../outputs/link/spaces.js';
import { showPages } from './objects.js';
import { say, sayJson } from './terminal.js';

interface Built {
  readonly file: string;
  /** Its image holds the linked code too, and is absent if that was refused. */
  readonly program: Compilation;
  readonly linkedFiles: Linked['files'];
}

function stackLine({ frames, chain, recursive }: StackUse, capacity: number): string {
  const depth = recursive ? `at least ${frames}` : frames;
  const route = frames > 0 ? `: ${chain.join(' > ')}` : '';
  return `  stack   ${depth} of ${capacity} frames${recursive ? ', with recursion' : ''}${route}`;
}

export function showSummary(program: Compilation, path: string, image: Image): void {
  const { chip, machine } = program.target;
  showPages(path, image, program.ir?.romBytes ?? chip.romBytes, machine);
  if (program.stack) say(stackLine(program.stack, chip.geometry.frames.length));
  for (const space of externalSpaces(program).filter((one) => isEmpty(one, image))) {
    const { name, address, size } = space;
    say(`  EXTERNAL ${name} is empty: ${size} bytes at ${hex(address, 3)}H; fill it with --link`);
  }
}

export async function showReport(built: Built): Promise<void> {
  const { buildReport } = await import('../../outputs/report.js');
  const { file, program, linkedFiles } = built;
  const diagnostics = [{ ...program, name: file }, ...linkedFiles].flatMap(
    ({ name, source, problems }) =>
      problems.map((problem) => ({ file: name, ...diagnose(problem, source) })),
  );
  const { image } = program;
  const facts = image && buildReport(program, image);
  sayJson({ file, ok: image !== undefined, diagnostics, ...facts });
}
