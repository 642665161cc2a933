import { Shelf } from '../../../src/apps/playground/page/shelf.js';
import { storeOf } from './store.js';

const JOB = { text: 'PROGRAM P;', chip: '8049', optimise: true, extensions: ['word'] };

test('version 1 of the stored format opens, and damaged entries are left alone', () => {
  const store = storeOf({
    'pas48.1.current': 'mine.pas',
    'pas48.1.program.mine.pas':
      '{"text":"PROGRAM P;","chip":"8049","optimise":true,"extensions":["word"]}',
    'pas48.1.program.torn.pas': '{"text":"PROG',
    'pas48.1.program.null.pas': 'null',
    unrelated: '{"text":""}',
  });
  const onFailure = jest.fn();
  const shelf = new Shelf(() => store, onFailure);
  expect([shelf.current, shelf.names, shelf.get('mine.pas')]).toEqual([
    'mine.pas',
    ['mine.pas'],
    JOB,
  ]);
  expect(store.length).toBe(5);
  expect(onFailure).not.toHaveBeenCalled();
});

test('two windows keep their programs side by side', () => {
  const store = storeOf();
  const openWindow = () => new Shelf(() => store, jest.fn());
  const [first, second] = [openWindow(), openWindow()];
  first.put('a.pas', JOB);
  second.put('b.pas', JOB);
  expect(openWindow().names).toEqual(['a.pas', 'b.pas']);
});

test('without storage, work lasts while the page is open, and the user is told once', () => {
  const onFailure = jest.fn();
  const shelf = new Shelf(() => {
    throw new Error('forbidden');
  }, onFailure);
  shelf.put('a.pas', JOB);
  expect(shelf.get('a.pas')).toEqual(JOB);
  expect(onFailure).toHaveBeenCalledTimes(1);
});
