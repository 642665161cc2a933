// Runs a job on the reference interpreter.
import { present, UsageError } from '../../../../semantics/base/support.js';
import {
  interpret,
  type Interpretation,
  type Surroundings,
} from '../../../../semantics/interpreter/index.js';
import { statementLabel } from '../../../../semantics/translation/builders.js';
import { allocated } from '../../../compiler/backEnd.js';
import { maskOf, pinSignals } from '../../../debugger/signals.js';
import { drivenBy, Schedule } from '../../../debugger/stimulus/schedule.js';
import { isExpectation } from '../../../debugger/stimulus/stimulus.js';
import { showElements, variablesOf, type Variable } from '../../../debugger/variables.js';
import { EXIT, setStatus } from '../status.js';
import { showProblems } from '../terminal.js';
import { hexText, JsonList, putJson } from './json.js';
import type { Job } from './load.js';
import { limitText, Log } from './log.js';
import { Sink } from './sink.js';

const HELP = {
  undefined: 'The language gives this no meaning, so the compiled program may do anything here.',
  unknowable: 'Only the compiled program can tell: run it without --interpret.',
};

function valueOf(
  variable: Variable,
  { state }: Interpretation,
  offset: number,
): number | undefined {
  const { memory, address = 0, isRegister, type, bit = 0 } = variable;
  const store = memory === 'RAM' ? state.ram : state.xram;
  const { value, known } = store.get(
    isRegister ? state.registerAddress(address) : address + offset,
  );
  if (type === 'BOOLEAN') return (known >> bit) & 1 ? (value >> bit) & 1 : undefined;
  return known === 0xff ? value : undefined;
}

class Interpreting {
  private readonly out = Sink.standardOutput();
  private readonly log: Log;
  private readonly schedule: Schedule;
  private readonly pins: Map<string, { pin: number; mask: number; level: number }>;
  private readonly inputs = new JsonList();
  private readonly writes = new JsonList();

  constructor(private readonly job: Job) {
    this.log = new Log(this.out, job.program);
    this.schedule = new Schedule(job.cues);
    this.pins = new Map(
      pinSignals(job.program.target).map((signal) => {
        const mask = maskOf(signal);
        return [signal.name, { pin: signal.pin, mask, level: mask }];
      }),
    );
  }

  run(): void {
    const { file, flags, compilation, cues, limit } = this.job;
    const { unit, ir, layout, source } = present(compilation, 'source');
    if (cues.some(({ actions }) => actions.some(isExpectation)))
      throw new UsageError(
        "--interpret has no true clock, so it cannot judge the stimulus file's expectations",
      );
    const stops = cues.filter(({ actions }) => actions.some(({ kind }) => kind === 'stop'));
    const cycles = stops.reduce((least, { first }) => Math.min(least, first), limit);
    const surroundings: Surroundings = {
      read: (pin, cycle) => this.level(pin, cycle),
      level: (pin, cycle) => this.level(pin, cycle),
      write: (pin, value, known, cycle) => this.write(pin, value, known, cycle),
      placeOf: (variable) => allocated(variable, { ir })?.address,
      addressOf: ({ label }) => layout?.labels.get(statementLabel(label)),
    };
    const result = interpret(present(unit, 'tree'), surroundings, { cycles });
    this.out.flush();
    const { outcome, reason = '', node } = result;
    if (outcome === 'undefined' || outcome === 'unknowable') {
      const span = node?.span ?? { start: 0, end: 0 };
      showProblems(file, source, [
        { code: outcome, severity: 'error', message: reason, help: HELP[outcome], span },
      ]);
      setStatus(EXIT.failed);
    }
    if (flags.json) this.putJson(result);
    else
      this.logEnding(result, cycles < limit ? 'stopped by the stimulus file' : limitText(this.job));
    this.out.flush();
  }

  private level(name: string, cycle: number): number {
    const { schedule, pins } = this;
    for (let cue = schedule.take(cycle); cue; cue = schedule.take(cycle)) {
      for (const action of cue.actions.filter((one) => one.kind === 'drive')) {
        const name = this.job.program.target.machine.pins[action.signal.pin]?.name ?? '';
        const port = present(pins.get(name), 'pin');
        port.level = drivenBy(action, port.level);
        if (this.job.flags.json) this.inputs.add({ name, value: port.level, cycle });
      }
    }
    return pins.get(name)?.level ?? 0;
  }

  private write(port: string, value: number, known: number, cycle: number): void {
    const { json, quiet } = this.job.flags;
    const { pin, mask } = present(this.pins.get(port), 'pin');
    const undefinedBits = mask & ~known;
    if (json)
      return this.writes.add({ port, value, cycle, ...(undefinedBits && { undefinedBits }) });
    const note = undefinedBits
      ? `  undefined bits: ${undefinedBits.toString(2).padStart(8, '0')}`
      : '';
    if (!quiet) this.log.event(cycle, this.log.pinText(pin, '=', value) + note);
    if (this.out.isClosed) process.exit();
  }

  private putJson({ outcome, reason, cycles, state }: Interpretation): void {
    const ram = hexText(state.ram.values.subarray(0, this.job.program.target.chip.ramBytes));
    const { inputs, writes } = this;
    const halted = outcome === 'ended';
    putJson(this.out, {
      halted,
      cycles,
      outcome,
      reason,
      ram,
      xram: hexText(state.xram.values),
      inputs,
      writes,
    });
  }

  private logEnding(result: Interpretation, atLimit: string): void {
    const { log, job } = this;
    const reason = { ended: 'halted', limit: atLimit, undefined: 'stopped', unknowable: 'stopped' }[
      result.outcome
    ];
    log.say(`${reason}: ${log.moment(result.cycles)} on the interpreter's nominal clock`);
    const changing = variablesOf(job.program).filter(({ memory }) => memory !== 'ROM');
    log.values(
      'variables',
      changing.map((one) => [
        one.fullName,
        showElements(one, (offset) => valueOf(one, result, offset)),
      ]),
    );
  }
}

export const interpretJob = (job: Job) => new Interpreting(job).run();
