import { analyseForward } from '../../../semantics/ir/forward.js';
import { reversePostorder } from '../../../semantics/ir/graph.js';
import { constant, constantOf } from '../../../semantics/ir/trees.js';
import { branch, call, graphOf, jump, perform, programOf } from './programs.js';

const labels = (blocks) => [...blocks].map(({ label }) => label);

describe('the flow graph', () => {
  // prettier-ignore
  const program = programOf(
    'main', call('callee'), branch('end'),
    'loop', branch('loop'),
    'after', branch('end'),
    'end', jump('end'),
    'callee', perform('return'),
    'landing', jump('end'),
  );
  const graph = graphOf(program);

  test('a branch has two edges, a call has none, and a return leads nowhere', () => {
    const successors = (label) => labels(graph.successors(graph.block(label)));
    expect(['main', 'loop', 'callee'].map(successors)).toEqual([
      ['loop', 'end'],
      ['after', 'loop'],
      [],
    ]);
    expect(graph.calleesOf(graph.block('main'))).toEqual(['callee']);
    expect(labels(graph.reachable(graph.roots()))).toEqual(['main', 'loop', 'end', 'after']);
  });

  test('a block that leads to another in two ways is its predecessor twice', () => {
    expect(labels(graph.predecessors(graph.block('end'))).join()).toBe(
      'main,after,after,end,landing',
    );
  });

  test('control enters at reset, by a call, and at a label whose address is taken', () => {
    const entries = (one) => labels(one.blocks.filter((block) => one.isEntry(block)));
    expect(entries(graph)).toEqual(['main', 'callee']);
    expect(entries(graphOf({ ...program, taken: ['after'] }))).toEqual(['main', 'after', 'callee']);
  });
});

test('reverse postorder puts a join after both arms, and needs no deep stack', () => {
  const edges = { head: ['left', 'right'], left: ['join'], right: ['join'], join: ['head'] };
  expect(reversePostorder(['head'], (from) => edges[from]).join()).toBe('head,right,left,join');
  expect(reversePostorder([0], (n) => (n < 50_000 ? [n + 1] : [])).at(-1)).toBe(50_000);
});

describe('a forward analysis', () => {
  const [first, second] = [perform('start'), perform('start')];
  const load = (value) => perform('setAccumulator', constant(value));
  // prettier-ignore
  const graph = graphOf(programOf(
    'main', load(1), call('callee'), first, load(2), call('callee'), second,
    'end', jump('end'),
    'callee', perform('return'),
  ));

  /** The constants that the accumulator may hold after each of the two calls, as a mask. */
  function heldAfterCalls(key) {
    const { before } = analyseForward(graph, {
      seeds: [['main', 0]],
      key,
      join: (known, incoming) => known | incoming,
      transfer(step, held, enter) {
        const callee = graph.calleeOf(step);
        return callee ? enter(callee, held) : [constantOf(step.tree.args[0]) ?? held];
      },
    });
    return [first, second].map(before);
  }

  test('gives each call back what it gave, if the keys differ', () => {
    expect(heldAfterCalls((held) => held)).toEqual([[1], [2]]);
  });

  test('joins the callers that have one key', () => {
    expect(heldAfterCalls(() => 0)).toEqual([[3], [3]]);
  });
});
