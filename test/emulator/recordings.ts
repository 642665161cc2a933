// What MAME's MCS-48 did. recordings/README.md describes the files.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

const read = (file) => readFileSync(`test/emulator/recordings/${file}`);

export const recordedSteps = () => gunzipSync(read('steps.jsonl.gz'));
export const recordedTraces = () => JSON.parse(read('timer-traces.json').toString()).traces;
