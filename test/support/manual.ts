// The 1984 manual and its programs lie outside the repository, so a plain clone skips their suites.
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const MANUAL = resolve('../shared/manual');

export const hasManual = existsSync(MANUAL);
export const manualPath = (path) => resolve(MANUAL, path);
export const readManual = (path) => readFileSync(manualPath(path), 'utf8');

/** Like `describe`, but its body does not run without the manual. */
export function describeWithManual(name, body) {
  if (hasManual) describe(name, body);
  else describe(name, () => test.skip('needs the manual in ../shared/manual', () => {}));
}
