// Runs the verifier for `pas48 isa verify`, and prints what it finds.
import { UsageError } from '../../../semantics/base/support.js';
import type { Tables } from '../../machine/instructionSet.js';
import { counted } from '../../outputs/wording.js';
import type { Claim, Verdict } from '../../verifier/claims.js';
import { claimsOf, LIMITS } from '../../verifier/verify.js';
import { withoutFamily } from './isaFolder.js';
import { EXIT, setStatus } from './status.js';
import { printable, say, sayJson, styled } from './terminal.js';

export interface VerifyFlags {
  readonly isa?: string;
  readonly only?: string;
  readonly quick?: boolean;
  readonly json?: boolean;
}

interface Finding {
  readonly file: string;
  readonly line: number;
  readonly rule: string;
  readonly verdict: 'proved' | 'sampled' | 'wrong' | 'untried';
  readonly cases: number;
  /** The counterexample, or why the rule was not tried. */
  readonly reason?: string;
}

const count = (number: number) => number.toLocaleString('en-US');

function findingOf({ place, text }: Claim, verdict: Verdict, folder: string): Finding {
  const { cases, isSampled, counterexample, untried } = verdict;
  return {
    file: folder + place.file,
    line: place.line,
    rule: text,
    verdict: counterexample ? 'wrong' : untried ? 'untried' : isSampled ? 'sampled' : 'proved',
    cases,
    reason: counterexample ?? untried,
  };
}

function show(
  { file, line, rule, verdict, cases, reason = '' }: Finding,
  { quick }: VerifyFlags,
): void {
  const place = `${printable(file)}:${line}:1:`;
  if (verdict === 'wrong') {
    const lines = [
      `${place} ${styled('error', 'error')}: this rule is wrong`,
      printable(rule),
      printable(reason),
    ];
    process.stderr.write(`${lines.join('\n  ')}\n`);
  }
  if (verdict === 'untried') say(`${place} not tried, since ${reason}`);
  if (verdict === 'sampled' && !quick) say(`${place} only sampled, with ${count(cases)} cases`);
}

export function verify(tables: Tables, flags: VerifyFlags): void {
  const limit = flags.quick ? LIMITS.quick : LIMITS.full;
  const folder = flags.isa === undefined ? 'isa/' : '';
  // Release 0.1.0 had no folder for a family, and its paths still pick rules.
  const claims = claimsOf(tables).filter(({ place, text }) =>
    [place.file, withoutFamily(place.file)].some((file) =>
      `${folder}${file}:${place.line}: ${text}`.includes(flags.only ?? ''),
    ),
  );
  if (claims.length === 0) throw new UsageError(`no rule matches '${flags.only}'`);
  const showProgress = (text: string) =>
    process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  const findings = claims.map((claim, index) => {
    showProgress(`rule ${index + 1} of ${claims.length}`);
    const finding = findingOf(claim, claim.judge(limit), folder);
    showProgress('');
    if (!flags.json) show(finding, flags);
    return finding;
  });

  const total = (verdict: Finding['verdict']) =>
    findings.filter((one) => one.verdict === verdict).length;
  const cases = findings.reduce((sum, finding) => sum + finding.cases, 0);
  if (total('wrong') > 0) setStatus(EXIT.failed);
  if (flags.json) return sayJson({ cases, rules: findings });
  const totals = [
    `${total('proved')} proved`,
    `${total('sampled')} only sampled`,
    `${total('untried')} not tried`,
    `${total('wrong')} wrong`,
  ];
  say(`${counted(findings.length, 'rule')}, ${count(cases)} cases: ${totals.join(', ')}`);
}
