// In the command's bundle this takes the place of tables/builtIn.ts. V8's own serialisation keeps
// equal parts shared, and so loads in half the time of the JSON.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize } from 'node:v8';
import { lazy } from '../../../semantics/base/support.js';
import type { Tables } from '../../machine/instructionSet.js';

export const builtInTables = lazy((): Tables => {
  try {
    return deserialize(readFileSync(join(__dirname, 'tables.bin')));
  } catch {
    // It was made by a newer Node, in a form that this one does not read.
    return JSON.parse(readFileSync(join(__dirname, 'tables.json'), 'utf8'));
  }
});
