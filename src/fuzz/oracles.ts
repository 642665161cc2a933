// The checks that one program is put through.
import { memorySizes } from '../../semantics/attributes/storage.js';
import { isMessage } from '../../semantics/base/problems.js';
import { present } from '../../semantics/base/support.js';
import type * as ast from '../../semantics/syntax/ast.js';
import { nodesOfKind } from '../../semantics/syntax/tree.js';
import { assemble } from '../assembler/assemble.js';
import { translateUnit, type Translation } from '../compiler/backEnd.js';
import { compileText } from '../compiler/compile.js';
import type { Place } from '../machine/machine.js';
import { withRam } from '../machine/target.js';
import { assemblyText } from '../outputs/assemblyFile.js';
import { observe } from './behaviour.js';
import { difference } from './compare.js';
import { expect, type Expectation } from './expectation.js';
import { featuresOf } from './features.js';
import type { Inputs } from './inputs.js';
import type { Oracle } from './names.js';
import { misplacement } from './placement.js';
import { structureOf } from './programs/drafts.js';
import { raisedAlarm } from './programs/fragments.js';
import { mayRefuse } from './programs/promises.js';
import { atOrigin, withHarmlessHandler } from './programs/variations.js';
import { firstError, subjectOf, textOf, type Program, type Route, type Setup } from './subject.js';
import type { Access } from './trace.js';

export interface Trial {
  readonly oracle: Oracle;
  readonly optimise?: boolean;
  readonly origin?: number;
}

export interface Case {
  readonly program: Program;
  readonly inputs: Inputs;
}

export interface Failure {
  readonly trial: Trial;
  /** A smaller program shows the same failure if it has the same trial and kind. */
  readonly kind: string;
  readonly summary: string;
  readonly expected?: readonly Access[];
  readonly actual?: readonly Access[];
  readonly rules?: readonly Place[];
}

export interface Verdict {
  readonly failure?: Failure;
  /** Why nothing could be compared, if nothing could. */
  readonly unfit?: string;
  /** Present where that is so because the run itself is undefined, or does not end. */
  readonly flaw?: string;
  /** The trials that ran to a comparison. */
  readonly passed: readonly Trial[];
  readonly translations: readonly Translation[];
}

/** The injected handler needs a frame, and so may a local table that it interrupts. */
const FRAMES_FOR_HANDLER = 2;

type Finding = Omit<Failure, 'trial'>;
/** A string says why the trial does not apply. */
type Outcome = Finding | string | undefined;

const withoutNames = (message: string) => message.replace(/\S*\d\S*/g, '');

class Examination {
  readonly translations: Translation[] = [];
  private readonly compiled = new Map<ast.Unit, Translation>();

  constructor(
    private readonly fuzzCase: Case,
    private readonly unit: ast.Unit,
    private readonly expected: Expectation,
    private readonly setup: Setup,
  ) {}

  run({ oracle, optimise = oracle === 'optimised', origin = 0 }: Trial): Outcome {
    const { unit, expected, setup } = this;
    switch (oracle) {
      case 'text':
        return this.printing();
      case 'assembly':
        return this.reassembly(optimise);
      case 'origin':
        return this.execution(atOrigin(unit, origin), optimise);
      case 'interrupts': {
        const hasRoom =
          expected.run.state.deepest + FRAMES_FOR_HANDLER <= unit.chip.geometry.frames.length;
        const variant = hasRoom
          ? withHarmlessHandler(
              unit,
              featuresOf(setup.target),
              withRam(setup.target, memorySizes(unit).ramBytes),
            )
          : undefined;
        if (!variant) return 'it leaves no room for another handler';
        return this.execution(variant.unit, optimise, variant.interrupt);
      }
      default:
        return this.execution(unit, optimise);
    }
  }

  private translate(unit: ast.Unit, optimise: boolean): Translation {
    const known = optimise ? undefined : this.compiled.get(unit);
    const translation =
      known ??
      translateUnit(unit, {
        target: this.setup.target,
        optimise,
        optimiser: { checksEachPass: true },
      });
    if (!optimise) this.compiled.set(unit, translation);
    if (!known && translation.image) this.translations.push(translation);
    return translation;
  }

  private execution(unit: ast.Unit, optimise: boolean, injected?: string): Outcome {
    const { inputs } = this.fuzzCase;
    const translation = this.translate(unit, optimise);
    const rules = [...translation.fired.keys()];
    const fallback = translation.problems.find((found) => isMessage(found, 'optimiserGaveUp'));
    if (fallback)
      return {
        kind: `fallback: ${withoutNames(fallback.message)}`,
        summary: fallback.message,
        rules,
      };
    const error = firstError(translation.problems);
    if (error) {
      const isExcused = optimise
        ? !this.translate(unit, false).image
        : mayRefuse(error, unit, translation.ir);
      const summary = `the program is refused: ${error.code} ${error.message}`;
      return isExcused ? `it is refused with ${error.code}` : { kind: error.code, summary };
    }
    const hasExternals = optimise && nodesOfKind(unit, 'external').length > 0;
    const plain = hasExternals ? this.translate(unit, false) : undefined;
    const misplaced = misplacement(
      present(translation.layout, 'layout'),
      plain?.image && plain.layout,
    );
    if (misplaced) return { kind: 'layout', summary: misplaced, rules };

    const expected = this.expected.needsLayout
      ? expect(unit, inputs, this.setup.target, translation)
      : this.expected;
    if (expected.flaw) return expected.flaw;
    const actual = observe(translation, inputs, expected, injected);
    const summary = difference(expected, actual, translation, injected !== undefined);
    if (!summary) return undefined;
    return { kind: 'wrong code', summary, expected: expected.trace, actual: actual.trace, rules };
  }

  private printing(): Outcome {
    const { program } = this.fuzzCase;
    if (typeof program === 'string' || this.setup.language) return undefined;
    if (structureOf(program) === structureOf(this.unit.program)) return undefined;
    return { kind: 'printing', summary: 'the printed program parses to another tree' };
  }

  private reassembly(optimise: boolean): Outcome {
    const compilation = compileText(textOf(this.fuzzCase.program), { ...this.setup, optimise });
    const { image, target } = compilation;
    if (!image) return 'it is refused';
    const again = assemble(assemblyText(compilation), target, { keepsChip: true });
    const error = firstError(again.problems);
    if (error) return { kind: 'assembly', summary: `its assembly is refused: ${error.message}` };
    const addresses = [...image.keys(), ...(again.image?.keys() ?? [])];
    const differing = addresses.find((address) => image.get(address) !== again.image?.get(address));
    if (differing === undefined) return undefined;
    return { kind: 'assembly', summary: `its assembly gives another byte at ${differing}` };
  }
}

/** Any text must give either an image or an error. */
function damageOutcome({ program }: Case, { optimise }: Trial, setup: Setup): Outcome {
  const { image, problems } = compileText(textOf(program), { ...setup, optimise });
  if ((image === undefined) === (firstError(problems) !== undefined)) return undefined;
  return { kind: 'silence', summary: 'there must be either an image or an error' };
}

function crash(error: unknown): Finding {
  const message = error instanceof Error ? error.message : String(error);
  return {
    kind: `crash: ${withoutNames(message)}`,
    summary: `COMPILER ERROR: ${message}`,
  };
}

/** A Finding here is the front end's, and a string says why the program is no test. */
function prepare(fuzzCase: Case, route: Route, setup: Setup): Examination | Finding | string {
  const { unit, error } = subjectOf(fuzzCase.program, route, setup);
  if (error || !unit) {
    const summary = `the program is refused: ${error?.code} ${error?.message}`;
    return { kind: summary, summary };
  }
  const expected = expect(unit, fuzzCase.inputs, setup.target);
  if (raisedAlarm(unit, expected.run.state)) {
    const summary = "an extension's own check of its result fails in the interpreter";
    return { kind: 'self-check', summary, expected: expected.trace };
  }
  return expected.flaw ?? new Examination(fuzzCase, unit, expected, setup);
}

/** Stops at the first failure. */
export function judge(
  fuzzCase: Case,
  trials: readonly Trial[],
  route: Route,
  setup: Setup,
): Verdict {
  const passed: Trial[] = [];
  let prepared: ReturnType<typeof prepare> | undefined;
  let unfit: string | undefined;
  const outcomeOf = (trial: Trial): Outcome => {
    if (trial.oracle === 'damage') return damageOutcome(fuzzCase, trial, setup);
    prepared ??= prepare(fuzzCase, route, setup);
    return prepared instanceof Examination ? prepared.run(trial) : prepared;
  };
  const verdict = (failure?: Failure): Verdict => ({
    failure,
    unfit: passed.some(({ oracle }) => oracle !== 'text') ? undefined : unfit,
    flaw: typeof prepared === 'string' ? prepared : undefined,
    passed,
    translations: prepared instanceof Examination ? prepared.translations : [],
  });
  for (const trial of trials) {
    let outcome: Outcome;
    try {
      outcome = outcomeOf(trial);
    } catch (error) {
      outcome = crash(error);
    }
    if (typeof outcome === 'object') return verdict({ trial, ...outcome });
    if (outcome === undefined) passed.push(trial);
    unfit ??= outcome;
  }
  return verdict();
}
