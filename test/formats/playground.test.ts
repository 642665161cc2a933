import { Shelf } from '../../src/apps/playground/page/shelf.js';
import { Workbench } from '../../src/apps/playground/worker/workbench.js';
import { fromHex, run } from '../../src/index.js';
import { storeOf } from '../apps/playground/store.js';
import { sampleJson } from './samples.js';

const STORED = sampleJson('playground/storage.json');

function open() {
  return new Shelf(
    () => storeOf(STORED),
    () => {
      throw new Error('the store failed');
    },
  );
}

test('each stored program opens with its text and its settings', () => {
  const shelf = open();
  expect(shelf.names).toEqual(['chaser.pas', 'untitled-2.pas', 'untitled.pas']);
  for (const name of shelf.names) {
    expect(shelf.get(name)).toMatchObject(JSON.parse(STORED[`pas48.1.program.${name}`]));
  }
});

test('the current one builds, with its chip and its extensions', () => {
  const shelf = open();
  const { program } = new Workbench().build(shelf.get(shelf.current));
  expect(run(fromHex(program.hex), { chip: '8049' }).writes).toMatchObject([{ value: 600 % 256 }]);
});
