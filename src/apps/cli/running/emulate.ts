// Runs a job on the emulator.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { hex } from '../../../../semantics/base/support.js';
import { breakpointsNamed } from '../../../debugger/breakpoints.js';
import { HAZARD_HELP, type Hazard } from '../../../debugger/hazards.js';
import { Profiler } from '../../../debugger/profile.js';
import { Session } from '../../../debugger/session.js';
import { readSignal, reportSignals, showSignal } from '../../../debugger/signals.js';
import { Player, type Ending, type Miss } from '../../../debugger/stimulus/player.js';
import { Tracer } from '../../../debugger/trace.js';
import { VcdWriter } from '../../../debugger/vcd.js';
import { watch } from '../../../debugger/watch.js';
import { EXIT, setStatus } from '../status.js';
import { printable, showProblems, styled } from '../terminal.js';
import { putJson, recordJson } from './json.js';
import type { Job } from './load.js';
import { limitText, Log } from './log.js';
import { Sink } from './sink.js';

/** Between slices, output is flushed and Ctrl-C is heard. */
const SLICE_CYCLES = 200_000;
/** What a shell reports for a command that Ctrl-C has ended. */
const INTERRUPTED_STATUS = 130;

class Emulation {
  private readonly session: Session;
  private readonly player: Player;
  private readonly out = Sink.standardOutput();
  private readonly log: Log;

  constructor(private readonly job: Job) {
    const { program, cues, limit, flags } = job;
    this.session = new Session(program);
    this.session.setBreakpoints(
      (flags.break ?? []).flatMap((place) => breakpointsNamed(place, program)),
    );
    this.session.observe({ hazard: (hazard) => this.showHazard(hazard) });
    this.player = new Player(this.session, cues, limit);
    this.log = new Log(this.out, program);
  }

  async run(): Promise<void> {
    const { session, player, out, log } = this;
    const { flags } = this.job;
    const finishVcd = flags.vcd === undefined ? undefined : this.recordVcd(flags.vcd);
    const profiler = flags.profile ? new Profiler(session) : undefined;
    const jsonFields = flags.json ? recordJson(session, flags.trace === true) : undefined;
    const tracer =
      flags.trace && !flags.json ? new Tracer(session, (event) => log.trace(event)) : undefined;
    if (!flags.json) this.logEvents();

    const ending = await this.play();
    tracer?.endIdling();
    player.finish();
    finishVcd?.();
    const profile = profiler?.profile();
    const misses = [...player.misses.values()];
    for (const miss of misses) this.showMiss(miss);
    if (jsonFields) {
      putJson(out, {
        ...jsonFields(),
        misses: this.job.stimulus && misses.map(this.missJson, this),
        profile,
      });
    } else {
      this.logEnding(ending);
      if (profile) log.profile(profile, session.cycles);
      const { expectations } = player;
      if (expectations > 0)
        log.say(`\nexpectations: ${expectations - misses.length} met, ${misses.length} missed`);
    }
    out.flush();
  }

  /** Undefined if it was broken off. */
  private async play(): Promise<Ending | undefined> {
    const { session, player, out } = this;
    const hasOtherResults = player.expectations > 0 || this.job.flags.vcd !== undefined;
    let isInterrupted = false;
    const interrupt = () => {
      isInterrupted = true;
      setStatus(INTERRUPTED_STATUS);
    };
    process.once('SIGINT', interrupt);
    let ending: Ending | undefined;
    while (!ending && !isInterrupted && (hasOtherResults || !out.isClosed)) {
      ending = player.playTo(session.cycles + SLICE_CYCLES);
      out.flush();
      await nextTurn();
    }
    process.off('SIGINT', interrupt);
    return ending;
  }

  private recordVcd(path: string): () => void {
    const { cues, watched, flags } = this.job;
    const drives = cues
      .flatMap(({ actions }) => actions)
      .filter((action) => action.kind === 'drive');
    const options = {
      watched,
      driven: new Set(drives.map(({ signal }) => signal.pin)),
      inBits: flags.vcdBits === true,
    };
    const file = Sink.file(path);
    const writer = new VcdWriter(this.session, options, (text) => file.put(text));
    return () => {
      writer.finish();
      file.flush();
    };
  }

  private logEvents(): void {
    const { session, log } = this;
    const { flags, watched } = this.job;
    if (flags.quiet) return;
    if (!flags.trace)
      session.observe({ write: (pin, value, cycle) => log.write(pin, value, cycle) });
    watch(session, watched, (signal, value, cycle) =>
      log.event(cycle, `${signal.name} is ${showSignal(signal, value)}`),
    );
  }

  private logEnding(ending: Ending | undefined): void {
    const { session, log, job } = this;
    const reasons: Record<Ending, string> = {
      halted: 'halted',
      breakpoint: 'stopped at a breakpoint',
      stop: 'stopped by the stimulus file',
      limit: limitText(job),
    };
    const reason = ending ? reasons[ending] : 'interrupted';
    log.say(`${reason}: ${log.moment(session.cycles)}, ${log.place(session.address)}`);
    const { variables, chip } = session;
    const changing = variables.all.filter(({ memory }) => memory !== 'ROM');
    log.values(
      'variables',
      changing.map((variable) => [variable.fullName, variables.show(variable)]),
    );
    if (job.program.debug && ending !== 'breakpoint') return;
    const registers = reportSignals(chip.target);
    log.values(
      'registers',
      registers.map((one) => [one.name, showSignal(one, readSignal(one, session))]),
    );
  }

  private showHazard({ kind, message, address, cycle }: Hazard): void {
    const { file, program } = this.job;
    const piece = program.debug?.map.at(address);
    const text = `${message}, at ${this.log.moment(cycle)}`;
    const help = HAZARD_HELP[kind];
    this.out.flush();
    if (program.debug && piece?.line !== undefined) {
      const { span } = piece.content.site;
      showProblems(file, program.debug.source, [
        { code: kind, severity: 'warning', message: text, help, span },
      ]);
    } else {
      const heading = `${printable(file)}: address 0x${hex(address, 3)}: ${styled('warning', `warning[${kind}]`)}`;
      process.stderr.write(`${heading}: ${text}\n  = help: ${help}\n`);
    }
  }

  private showMiss({ expectation: { span }, found, cycle }: Miss): void {
    const { flags, stimulus } = this.job;
    const message = `${found}, at ${this.log.moment(cycle)}`;
    const help = 'To see how it came to that, run again with --trace, --watch or --vcd.';
    if (stimulus)
      showProblems(flags.stimulus ?? '', stimulus, [
        { code: 'expect', severity: 'error', message, help, span },
      ]);
    setStatus(EXIT.failed);
  }

  private missJson({ expectation, found, cycle }: Miss) {
    return { ...this.job.stimulus?.position(expectation.span.start), cycle, found };
  }
}

export const emulate = (job: Job) => new Emulation(job).run();
