import fc from 'fast-check';
import { closure } from '../../../semantics/ir/graph.js';
import { solve } from '../../../semantics/ir/solver.js';

const NODES = [0, 1, 2, 3, 4, 5, 6, 7];
const join = (known, incoming) => known | incoming;

test('on any graph and in any order, each node learns exactly which seeds lead to it', () => {
  const nodes = fc.subarray(NODES, { maxLength: 3 });
  const perNode = (arbitrary) => fc.tuple(...NODES.map(() => arbitrary));
  const property = fc.property(perNode(nodes), perNode(fc.nat(3)), nodes, (edges, ranks, seeds) => {
    const facts = solve({
      seeds: seeds.map((seed) => [seed, 1 << seed]),
      join,
      transfer: (node, fact, { send }) => edges[node].forEach((next) => send(next, fact)),
      rank: (node) => ranks[node],
    });
    const expected = new Map();
    for (const seed of seeds) {
      for (const node of closure([seed], (from) => edges[from]))
        expected.set(node, expected.get(node) | (1 << seed));
    }
    expect(facts).toEqual(expected);
  });
  fc.assert(property);
});

test('a node is visited again when a fact that it has read grows', () => {
  const seen = [];
  solve({
    seeds: [['caller', 1]],
    join,
    transfer(node, fact, { send, read }) {
      if (node === 'callee') send('exit', fact | 2);
      if (node !== 'caller') return;
      send('callee', fact);
      seen.push(read('exit'));
    },
    rank: () => 0,
  });
  expect(seen).toEqual([undefined, 3]);
});

test('without a cycle, ranks in the order of the flow make one visit to each node enough', () => {
  const visits = [];
  solve({
    seeds: [[0, 1]],
    join,
    transfer(node, fact, { send }) {
      visits.push(node);
      for (const later of NODES.slice(node + 1).reverse()) send(later, fact | (1 << node));
    },
    rank: (node) => node,
  });
  expect(visits).toEqual(NODES);
});
