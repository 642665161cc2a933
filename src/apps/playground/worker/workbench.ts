// All that the page can ask of its worker. Every answer is about the latest build.
import { MESSAGES } from '../../../../semantics/base/messages.js';
import { Vocabulary } from '../../../../semantics/syntax/symbols.js';
import { subtree } from '../../../../semantics/syntax/tree.js';
import type { Compilation } from '../../../compiler/compile.js';
import { diagnose } from '../../../compiler/diagnostics.js';
import { SHIPPED_EXTENSIONS } from '../../../compiler/languages.js';
import { requestFrom } from '../../../compiler/request.js';
import { compiledProgram, type Program as Runnable } from '../../../debugger/program.js';
import { completionsAt } from '../../../editor/completion.js';
import { hoverAt } from '../../../editor/hover.js';
import { compileForEditing } from '../../../editor/salvage.js';
import { tokensOf } from '../../../editor/tokens.js';
import { toHex } from '../../../outputs/intelHex.js';
import { builtInTables } from '../../../tables/builtIn.js';
import type * as protocol from '../protocol.js';
import { assemblyRows, romPages } from './assembly.js';
import { Board } from './board.js';
import { compare } from './comparison.js';
import { irRows } from './ir.js';
import { attributesOf, treeRows } from './tree.js';

const compile = ({ text, ...settings }: protocol.Job) =>
  compileForEditing(text, requestFrom(settings));

function programOf(compilation: Compilation, runnable: Runnable): protocol.Program {
  const { image, target, cyclesPerSecond } = runnable;
  const romBytes = compilation.ir?.romBytes ?? target.chip.romBytes;
  return {
    hex: toHex(image),
    chip: target.chip.name,
    bytes: image.size,
    romBytes,
    assembly: assemblyRows(compilation, image),
    pages: romPages(image, romBytes, target.machine),
    pins: target.pins,
    cyclesPerSecond,
  };
}

/** A fault of the compiler's must not leave the last build standing as if it were this one. */
function compilerError(error: unknown): protocol.Diagnostic {
  const { code, help } = MESSAGES.compilerError;
  const message = `COMPILER ERROR: ${error instanceof Error ? error.message : String(error)}`;
  return { code, severity: 'error', message, help, line: 1, column: 1, endLine: 1, endColumn: 1 };
}

export class Workbench {
  private latest: { job: protocol.Job; compilation: Compilation; runnable?: Runnable } | undefined;
  private board: Board | undefined;
  private breakpoints: readonly number[] = [];

  choices(): protocol.Choices {
    return {
      chips: builtInTables().chips.flatMap(({ names }) => names),
      extensions: SHIPPED_EXTENSIONS.map(({ name, summary = '' }) => ({ name, summary })),
    };
  }

  /** The chip is off from now until `reset`. */
  build(job: protocol.Job): protocol.Build {
    this.latest = this.board = undefined;
    try {
      const compilation = compile(job);
      const { image, problems, source } = compilation;
      const runnable = image && compiledProgram(compilation, image);
      this.latest = { job, compilation, runnable };
      return {
        diagnostics: problems.map((problem) => diagnose(problem, source)),
        tokens: tokensOf(compilation),
        program: runnable && programOf(compilation, runnable),
      };
    } catch (error) {
      return { diagnostics: [compilerError(error)], tokens: [] };
    }
  }

  hover(offset: number): protocol.Hover | undefined {
    return this.latest && hoverAt(this.latest.compilation, offset);
  }

  /** The text is given, since it is usually newer than the latest build. */
  completions(job: protocol.Job, offset: number): protocol.Completion[] {
    const { language } = requestFrom(job);
    const vocabulary = language && new Vocabulary(language.parser.grammar);
    return completionsAt(compile({ ...job, optimise: false }), offset, vocabulary);
  }

  comparison(): protocol.Comparison {
    if (!this.latest) return { rows: [] };
    const { job, compilation } = this.latest;
    const other = compile({ ...job, optimise: !job.optimise });
    return job.optimise ? compare(other, compilation) : compare(compilation, other);
  }

  tree(): protocol.OutlineRow[] {
    const compilation = this.latest?.compilation;
    return compilation?.unit ? treeRows(compilation.unit, compilation.source) : [];
  }

  /** Of the node in a row of `tree`. */
  attributes(row: number): protocol.Named[] {
    const compilation = this.latest?.compilation;
    const node = compilation?.unit && subtree(compilation.unit)[row];
    return node ? attributesOf(node, compilation.source) : [];
  }

  ir(): protocol.OutlineRow[] {
    const compilation = this.latest?.compilation;
    return compilation?.ir ? irRows(compilation.ir, compilation.source) : [];
  }

  setBreakpoints(lines: readonly number[]): void {
    this.breakpoints = lines;
    this.board?.setBreakpoints(lines);
  }

  reset(drives: protocol.Drives): protocol.Snapshot | undefined {
    const runnable = this.latest?.runnable;
    this.board = runnable && new Board(runnable, drives);
    this.board?.setBreakpoints(this.breakpoints);
    return this.board?.snapshot();
  }

  drive(drives: protocol.Drives): protocol.Snapshot | undefined {
    return this.board?.drive(drives);
  }

  run(cycles: number): protocol.Snapshot | undefined {
    return this.board?.run(cycles);
  }

  step(unit: 'line' | 'instruction'): protocol.Snapshot | undefined {
    return this.board?.step(unit);
  }

  waves(window: protocol.WaveWindow): protocol.Waves | undefined {
    return this.board?.waves(window);
  }
}
