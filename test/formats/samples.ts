// The frozen samples of format 1. 1/README.md says where each comes from.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { filesIn } from '../support/tables.js';

export const samplePath = (name) => resolve('test/formats/1', name);
export const sample = (name) => readFileSync(samplePath(name), 'utf8');
export const sampleJson = (name) => JSON.parse(sample(name));

export const TABLES = filesIn(samplePath('tables'));

export function replaced(text, from, to) {
  const changed = text.replace(from, to);
  if (changed === text) throw new Error(`the sample has no ${from}`);
  return changed;
}

/** For a workspace: the files under a folder of this name. */
export const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

const wrongTables = (folder, file, from, to) =>
  inFolder(folder, { ...TABLES, [file]: replaced(TABLES[file], from, to) });

/** The faulty tables and the faulty extension with which samples of failures were made. */
export const FAULTY = {
  ...wrongTables('wrong-xor', 'selection/arithmetic.isa', 'XRL A,#{k}', 'ORL A,#{k}'),
  ...wrongTables('wrong-return', 'selection/control.isa', '=>  RETR', '=>  RET'),
  ...wrongTables('wrong-input', 'selection/control.isa', 'JNI {low}; JMP {l}; low:', 'JNI {l}'),
  'wrong.mjs': replaced(sample('extensions/times.mjs'), 'DOWNTO 1', 'DOWNTO 2'),
};
