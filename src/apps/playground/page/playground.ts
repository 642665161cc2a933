// Joins the parts of the page: every change is saved, built, and shown.
import type { Example } from '../examples.js';
import type { Build, Choices, Job, Program } from '../protocol.js';
import { Bench } from './bench/bench.js';
import { button, download, part } from './dom.js';
import { Editor } from './editor/editor.js';
import { showProblems } from './problems.js';
import { Programs } from './programs.js';
import type { Ask } from './remote.js';
import { SettingsForm } from './settings.js';
import { Views } from './views/views.js';

const TYPING_PAUSE_MS = 200;

export class Playground {
  private readonly editor: Editor;
  private readonly views: Views;
  private readonly bench: Bench;
  private readonly settings: SettingsForm;
  private readonly programs = new Programs((job, example) => this.open(job, example));
  private readonly downloadButton = button('#download');
  /** Absent from a change until its build is shown, so that no stale HEX file is handed out. */
  private program: Program | undefined;
  private waiting: Job | undefined;
  private isBuilding = false;
  private timer = 0;

  constructor(
    private readonly ask: Ask,
    choices: Choices,
  ) {
    this.settings = new SettingsForm(choices, () => this.changed(0));
    this.editor = new Editor(part('#editor'), {
      edited: () => this.changed(TYPING_PAUSE_MS),
      moved: (cursor) => this.views.follow(cursor),
      pointed: (line) => this.views.showPointed(line),
      breakpointsChanged: (lines) => void ask('setBreakpoints', lines),
      hover: async (offset) => (this.waiting ? undefined : ask('hover', offset)),
      completions: (offset) => ask('completions', this.job, offset),
    });
    this.views = new Views(ask, {
      chose: (row) => this.editor.showChosen(row),
      pointed: (line) => this.editor.showPointed(line),
      goTo: (offset) => this.editor.goTo(offset),
    });
    this.bench = new Bench(ask, (snapshot, isAtRest) => {
      this.editor.showExecuting(snapshot?.line, isAtRest);
      this.views.showExecuting(snapshot?.address, isAtRest);
    });
    this.downloadButton.addEventListener('click', () => {
      if (this.program) download(`${this.programs.stem}.hex`, this.program.hex);
    });
    this.programs.open();
  }

  private get job(): Job {
    return { ...this.settings.value, text: this.editor.text };
  }

  private open(job: Job, example?: Example): void {
    this.settings.value = job;
    this.editor.open(job.text);
    this.views.clear();
    if (example) this.bench.waveform.seconds = example.waveSeconds;
    this.buildAfter(0);
  }

  private changed(delay: number): void {
    this.programs.keep(this.job);
    this.buildAfter(delay);
  }

  private buildAfter(delay: number): void {
    this.waiting = this.job;
    this.offer(undefined);
    part('main').ariaBusy = 'true';
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.build(), delay);
  }

  /** One build at a time. That of a text which has changed meanwhile is dropped. */
  private async build(): Promise<void> {
    const job = this.waiting;
    if (this.isBuilding || !job) return;
    this.isBuilding = true;
    try {
      const build = await this.ask('build', job);
      if (this.waiting === job) await this.show(build);
    } finally {
      this.isBuilding = false;
      if (this.waiting === job) this.waiting = undefined;
      part('main').ariaBusy = String(this.waiting !== undefined);
      void this.build();
    }
  }

  private async show(build: Build): Promise<void> {
    this.offer(build.program);
    this.editor.showBuild(build);
    showProblems(build, (diagnostic) => this.editor.goToProblem(diagnostic));
    await Promise.all([
      this.views.showBuild(build.program, this.editor.cursor),
      this.bench.load(build.program),
    ]);
  }

  private offer(program: Program | undefined): void {
    this.program = program;
    this.downloadButton.disabled = !program;
  }
}
