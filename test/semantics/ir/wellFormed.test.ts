import { constant, node } from '../../../semantics/ir/trees.js';
import { checkIr } from '../../../semantics/ir/wellFormed.js';
import { branch, call, jump, perform, programOf } from './programs.js';

const ending = (...items) => programOf('main', ...items, 'end', jump('end'));
const SOUND = ending(perform('setAccumulator', constant(1)), branch('main'));
const withMain = (changes) => ({
  ...SOUND,
  blocks: SOUND.blocks.with(0, { ...SOUND.blocks[0], ...changes }),
});
const twice = perform('start');

test('a sound program passes', () => expect(() => checkIr(SOUND)).not.toThrow());

test.each([
  ['no block is named nowhere', ending(branch('nowhere'))],
  ['no block is named nobody', ending(call('nobody'))],
  ['no block is named lost', { ...SOUND, taken: ['lost'] }],
  ['no block is named main', programOf('end', jump('end'))],
  ['two blocks are named end', ending('end')],
  ['a step of main stands in two places', ending(twice, twice)],
  ['main is left before its end', withMain({ steps: [jump('end'), perform('start')] })],
  ['main goes on to nowhere', withMain({ next: undefined })],
  ['main has a successor that it cannot reach', withMain({ steps: [jump('end')] })],
  ['carry() is no byte', ending(perform('setAccumulator', node('carry')))],
  ['1 is no place', ending(perform('increment', constant(1)))],
  ['carry() is no statement', ending(perform('carry'))],
  ['add takes 2 operands', ending(perform('setAccumulator', node('add', constant(1))))],
])('it is refused that %s', (fault, program) => expect(() => checkIr(program)).toThrow(fault));
