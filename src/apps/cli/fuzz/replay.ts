// Checks one program: a saved failure with its record, or any source with made-up inputs.
import { existsSync } from 'node:fs';
import { UsageError } from '../../../../semantics/base/support.js';
import { chooseTrials } from '../../../fuzz/cases.js';
import { generateInputs } from '../../../fuzz/inputs.js';
import { ORACLES } from '../../../fuzz/names.js';
import { judge } from '../../../fuzz/oracles.js';
import { Dice } from '../../../fuzz/programs/dice.js';
import { firedRules, readRecord } from '../../../fuzz/saved.js';
import { describeAccess, type Access } from '../../../fuzz/trace.js';
import type { FuzzFlags } from './flags.js';
import { readText, withExtension } from '../files.js';
import { requestOf } from '../options.js';
import { EXIT, setStatus } from '../status.js';
import { printable, say, sayJson } from '../terminal.js';
import { describeTrial, sayIndented } from './report.js';

const LONGEST_TRACE = 40;

function sayTrace(heading: string, trace: readonly Access[] = []): void {
  if (trace.length === 0) return;
  say(`${heading}:`);
  sayIndented(trace.slice(0, LONGEST_TRACE).map(describeAccess).join('\n'));
  if (trace.length > LONGEST_TRACE) sayIndented(`and ${trace.length - LONGEST_TRACE} more`);
}

export async function replay(named: string, flags: FuzzFlags): Promise<void> {
  const file = named.endsWith('.json') ? withExtension(named, 'pas') : named;
  const program = readText(file);
  const recordFile = withExtension(file, 'json');
  const record = existsSync(recordFile) ? readRecord(readText(recordFile), recordFile) : undefined;
  const { target, language } = await requestOf({
    chip: flags.chip ?? record?.chip,
    isa: flags.isa ?? record?.isa,
    extension: flags.extension ?? record?.extension,
  });
  const setup = { target, language };
  const dice = new Dice(flags.seed ?? 0);
  const inputs = record?.inputs ?? generateInputs(dice, target, []);
  const oracles = flags.oracle ?? ORACLES.filter((oracle) => oracle !== 'damage');
  const trials = record && !flags.oracle ? [record.trial] : chooseTrials(dice, setup, oracles);

  const { failure, unfit, passed } = judge({ program, inputs }, trials, 'text', setup);
  if (!failure && unfit) throw new UsageError(`${file} is no test: ${unfit}`);
  if (failure) setStatus(EXIT.failed);
  if (flags.json)
    return sayJson({ programs: 1, failures: failure ? 1 : 0, summary: failure?.summary });
  if (!failure) return say(`passed: ${passed.map(describeTrial).join(', ')}`);
  say(printable(`FAILURE (${describeTrial(failure.trial)}): ${failure.summary}`));
  sayTrace('the interpreter', failure.expected);
  sayTrace('the emulator', failure.actual);
  const rules = firedRules({ program, inputs, failure }, target);
  if (rules.length === 0) return;
  say('the rules that fired:');
  sayIndented(rules.join('\n'));
}
