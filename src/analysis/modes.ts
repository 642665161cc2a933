// Which bank is selected and which interrupts can be taken, at each step of the program and of its
// handlers.
//
// The states are few, so each is followed by itself. An interrupt is a call that may happen before
// any step, and a handler is analysed once for each mode that it can interrupt. Where the program's
// text does not settle a mode, as after an EXTERNAL procedure, every mode is followed, but only the
// one that the text suggests is `evident`. Safety rests on all of them, and warnings on those alone.
import { flatMap, lazy, memoised, present } from '../../semantics/base/support.js';
import { stepsOf, type Block, type Routine } from '../../semantics/ir/blocks.js';
import {
  analyseForward,
  type Activation,
  type Enter,
  type ForwardResult,
  type Visit,
} from '../../semantics/ir/forward.js';
import { closure } from '../../semantics/ir/graph.js';
import type { ProgramAnalysis } from './program.js';
import { settingsFor, type Setting } from './settings.js';
import { isUserCode } from './steps.js';

export interface Mode {
  readonly setting: Setting;
  /** An interrupt has led here, and no other can be taken. */
  readonly inHandler: boolean;
  readonly isMasked: boolean;
  readonly isEvident: boolean;
  /** At an exit: the return restores the bank, and lets interrupts in again. */
  readonly resumes?: boolean;
  /** Of the state variables. */
  readonly values: Values;
}

/** Follows some variables along with the modes, to rule out paths that cannot be taken. */
export interface Follower<Step> {
  after(step: Step, values: Values): Values;
  /** False if the values rule that edge out. */
  allows(step: Step, values: Values, target: string, isTaken: boolean): boolean;
}

/** A number for each followed variable that has a known one. */
export type Values = readonly (number | undefined)[];

export type Run<Step> = Activation<Step, Mode>;

const keyOf = ({ setting, inHandler, isMasked, resumes, values }: Mode) => {
  const key =
    setting.id * 8 + Number(inHandler) * 4 + Number(isMasked) * 2 + Number(resumes === true);
  return values.length > 0 ? `${key} ${values.join()}` : key;
};

/** The interrupts that can be taken in a mode, whether or not they have a handler. */
const openInterrupts = ({ setting, isMasked }: Mode) => (isMasked ? [] : setting.enabled);

const serving = ({ setting, isEvident }: Mode): Mode => ({
  setting,
  inHandler: true,
  isMasked: true,
  isEvident,
  values: [],
});

export class Modes<Step extends { kind: string }> {
  private readonly result: ForwardResult<Step, Mode>;
  readonly main: Run<Step>;

  constructor(
    private readonly analysis: ProgramAnalysis<Step>,
    private readonly follower?: Follower<Step>,
  ) {
    const { graph, calls, target } = analysis;
    const { main } = graph.program;
    const reset = {
      setting: settingsFor(target).atReset,
      inHandler: false,
      isMasked: false,
      isEvident: true,
      values: [],
    };
    // Machine code or a forged return can also start the program again, with interrupts enabled.
    const entries = calls().tampers(main.label) ? [main, ...graph.exported()] : [];
    const fromOutside = entries.flatMap(({ label }) =>
      this.anyMode(reset).map((mode) => [label, mode] as const),
    );
    this.result = analyseForward(graph, {
      seeds: [[main.label, reset], ...fromOutside],
      key: keyOf,
      join: (known, incoming) => (incoming.isEvident && !known.isEvident ? incoming : known),
      close:
        graph.program.handlers.size > 0
          ? (mode, enter) => this.interrupted(mode, enter)
          : undefined,
      transfer: (step, mode, enter) => this.transfer(step, mode, enter),
      follow:
        follower &&
        ((step, mode, label, isTaken) =>
          follower.allows(step, mode.values, label, isTaken) ? mode : undefined),
    });
    this.main = present(this.result.activationOf(main.label, reset), 'main program');
  }

  get runs(): readonly Run<Step>[] {
    return this.result.activations;
  }

  /** Empty for a step that can never run. */
  before(step: Step): readonly Mode[] {
    return this.result.before(step);
  }

  /** Before any edge that leaves its block. */
  after(step: Step, block: Block<Step>): readonly Mode[] {
    const next = block.steps[block.steps.indexOf(step) + 1];
    return next ? this.before(next) : this.result.after(block);
  }

  /** What a call, or a GOTO into another routine, leads to. */
  entered({ step, fact }: Visit<Step, Mode>): Run<Step> | undefined {
    const { flow, targets, escapes } = this.analysis.graph.controlOf(step);
    return flow === 'call' || escapes
      ? this.result.activationOf(targets[0] as string, fact)
      : undefined;
  }

  /** The handlers that can interrupt code in this mode. */
  readonly interrupting = memoised((mode: Mode): Run<Step>[] =>
    this.handlersOf(mode).flatMap(
      ({ label }) => this.result.activationOf(label, serving(mode)) ?? [],
    ),
  );

  /** All that a run does before it returns, in its callees too. */
  readonly visitsWithin = memoised((run: Run<Step>): Visit<Step, Mode>[] => {
    const runs = closure([run], ({ visits }) =>
      flatMap(visits, (visit) => this.entered(visit) ?? []),
    );
    return [...runs].flatMap(({ visits }) => visits);
  });

  private handlersOf(mode: Mode): Routine[] {
    const { handlers } = this.analysis.graph.program;
    return flatMap(openInterrupts(mode), ({ name }) => handlers.get(name) ?? []);
  }

  /** A forged frame can select any bank, but enable only what some step of the program can. */
  private readonly possible = lazy((): readonly Setting[] => {
    const { graph, model, target } = this.analysis;
    const settings = settingsFor(target);
    const switchings = stepsOf(graph).flatMap((step) => model.switchOf(step) ?? []);
    const reached = closure([settings.atReset], (setting) =>
      switchings.flatMap((switching) => {
        const { evident, others } = settings.after(setting, switching);
        return [evident, ...others];
      }),
    );
    const enabled = new Set([...reached].flatMap((setting) => setting.enabled));
    return settings.all().filter((setting) => setting.enabled.every((one) => enabled.has(one)));
  });

  /** In a handler, unknown code may also let interrupts in again. */
  private anyMode(mode: Mode, settings = this.possible()): Mode[] {
    return settings.map((setting) => ({
      setting,
      inHandler: mode.inHandler,
      isMasked: false,
      isEvident: false,
      values: [],
    }));
  }

  private returned(before: Mode, exit: Mode): Mode {
    const settings = settingsFor(this.analysis.target);
    const setting = exit.resumes ? settings.inBankOf(exit.setting, before.setting) : exit.setting;
    return {
      setting,
      inHandler: before.inHandler,
      isMasked: exit.isMasked && !exit.resumes,
      isEvident: before.isEvident && exit.isEvident,
      values: setting === exit.setting ? exit.values : [],
    };
  }

  /** The mode itself, and each that any number of interrupts can turn it into. */
  private interrupted(first: Mode, enter: Enter<Mode>): readonly Mode[] {
    if (openInterrupts(first).length === 0) return [first];
    const modes = new Map([[first.setting, first]]);
    for (const mode of modes.values()) {
      for (const { label } of this.handlersOf(mode)) {
        const exits = enter(label, serving(mode)).map((exit) => {
          const { setting, isEvident } = this.returned(mode, exit);
          return {
            ...mode,
            setting,
            isEvident,
            values: setting.bank === mode.setting.bank ? mode.values : [],
          };
        });
        const forged = this.analysis.calls().handlersTamper() ? this.anyMode(mode) : [];
        for (const next of [...exits, ...forged])
          if (!modes.has(next.setting)) modes.set(next.setting, next);
      }
    }
    return [...modes.values()];
  }

  private transfer(step: Step, mode: Mode, enter: Enter<Mode>): readonly Mode[] {
    const { graph, calls, model, target } = this.analysis;
    const { flow, targets } = graph.controlOf(step);
    if (flow === 'call') {
      const callee = targets[0] as string;
      const exits = enter(callee, mode).map((exit) => this.returned(mode, exit));
      return calls().tampers(callee)
        ? [
            ...exits,
            ...this.anyMode(mode).filter((other) =>
              exits.every((exit) => keyOf(exit) !== keyOf(other)),
            ),
          ]
        : exits;
    }
    if (flow === 'return' && !isUserCode(step)) {
      return [
        model.effectOf(step).writes & target.locations.data ? { ...mode, resumes: true } : mode,
      ];
    }

    const values = this.follower?.after(step, mode.values) ?? mode.values;
    const switching = model.switchOf(step);
    const unswitched = values === mode.values ? mode : { ...mode, values };
    if (!switching) return [unswitched];
    const { evident, others } = settingsFor(target).after(mode.setting, switching);
    if (evident === mode.setting && others.length === 0) return [unswitched];
    const isMasked = mode.isMasked && switching !== 'unknown';
    const unsettled = this.anyMode(
      mode,
      others.filter((other) => other !== evident || isMasked !== mode.isMasked),
    );
    return [
      { ...mode, setting: evident, values },
      ...unsettled.map((other) => ({ ...other, isMasked })),
    ];
  }
}
