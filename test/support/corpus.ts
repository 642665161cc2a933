// The programs of test/corpus, with their runs and baseline sizes.
import { readFileSync } from 'node:fs';

export const corpusPath = (file) => `test/corpus/${file}`;
export const readCorpus = (file) => readFileSync(corpusPath(file), 'utf8');

export function corpus() {
  return Object.entries(JSON.parse(readCorpus('baseline-bytes.json'))).map(([name, baseline]) => ({
    name,
    baseline,
    source: readCorpus(`${name}.pas`),
    runs: JSON.parse(readCorpus(`${name}.json`)).runs,
  }));
}
