import {
  contains,
  evaluated,
  fixedPoint,
  order,
  plant,
  synthesized,
} from '../../../semantics/base/evaluator.js';
import { children, collected, inherited, parent, subtree } from '../../../semantics/syntax/tree.js';

const span = { start: 0, end: 0 };
const node = (name, below = [], more = {}) => ({ kind: 'node', span, name, below, ...more });
const names = (nodes) => nodes.map(({ name }) => name).join('');

/** a(b(c, d), e), by name. `edges` makes a graph of the same nodes. */
function tree(edges = {}) {
  const root = plant(node('a', [node('b', [node('c'), node('d')]), node('e')]));
  const nodes = Object.fromEntries(subtree(root).map((each) => [each.name, each]));
  return { ...nodes, next: ({ name }) => [...(edges[name] ?? '')].map((to) => nodes[to]) };
}

describe('a planted tree', () => {
  test('knows parents, order and containment', () => {
    const { a, b, c, d, e } = tree();
    expect(names(subtree(a))).toBe('abcde');
    expect([parent(a), parent(d)]).toEqual([undefined, b]);
    expect([a, b, d].map(order)).toEqual([0, 1, 3]);
    expect([b, c, d, a, e].map((each) => contains(b, each))).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
  });

  test('finds children by their shape, and passes over other data', () => {
    const mixed = node('a', ['text', node('b')], { data: { kind: 'no span' }, last: node('c') });
    expect(names(children(mixed))).toBe('bc');
  });

  test('refuses a node that is used twice, or is in no tree', () => {
    const shared = node('b');
    expect(() => plant(node('a', [shared, shared]))).toThrow('used twice');
    expect(() => parent(node('a'))).toThrow('no planted tree');
  });

  test('may be deeper than the call stack', () => {
    let root = node('leaf');
    for (let depth = 0; depth < 20_000; depth++) root = node('n', [root]);
    expect(subtree(plant(root))).toHaveLength(20_001);
  });
});

describe('a synthesized attribute', () => {
  test('is evaluated only where it is asked for, and only once', () => {
    const { a, b } = tree();
    const asked = [];
    const size = synthesized('size', (each) => {
      asked.push(each);
      return each.below.reduce((sum, child) => sum + size(child), 1);
    });
    expect(asked).toEqual([]);
    expect([size(b), names(asked)]).toEqual([3, 'bcd']);
    expect([size(a), names(asked)]).toEqual([5, 'bcdae']);
    expect(evaluated(b)).toEqual(new Map([['size', 3]]));
  });

  test.each([undefined, null, false, 0])('caches %s too', (value) => {
    const { a } = tree();
    const equation = jest.fn(() => value);
    const attribute = synthesized('falsy', equation);
    expect([attribute(a), attribute(a)]).toEqual([value, value]);
    expect(equation).toHaveBeenCalledTimes(1);
  });

  test('reports a cycle by name', () => {
    const { a, next } = tree({ a: 'b', b: 'a' });
    const hen = synthesized('hen', (each) => egg(next(each)[0]));
    const egg = synthesized('egg', (each) => hen(next(each)[0]));
    expect(() => hen(a)).toThrow('attribute hen depends on itself');
    expect(() => hen(a)).toThrow('attribute hen depends on itself');
  });

  test('can be asked again after its equation has thrown', () => {
    const { a } = tree();
    const equation = jest.fn(() => 1).mockImplementationOnce(() => JSON.parse(''));
    const attribute = synthesized('flaky', equation);
    expect(() => attribute(a)).toThrow(SyntaxError);
    expect(attribute(a)).toBe(1);
  });
});

test('an inherited attribute comes from the nearest ancestor that gives one', () => {
  const { a, b, c, d, e } = tree();
  const given = inherited('given', (ancestor, child) =>
    ancestor === a || child === d ? ancestor.name + child.name : undefined,
  );
  expect([a, b, c, d, e].map(given)).toEqual([undefined, 'ab', 'ab', 'bd', 'ae']);
});

test('a collected attribute gathers from a subtree, in source order', () => {
  const { a, b } = tree();
  const leaves = collected('leaves', (each) => (each.below.length === 0 ? [each] : []));
  expect([names(leaves(a)), names(leaves(b))]).toEqual(['cde', 'cd']);
});

describe('a fixed point', () => {
  const EDGES = { a: 'b', b: 'c', c: 'bd', e: 'e' };
  const reachability = (next, onAsk = () => undefined) =>
    fixedPoint('reach', { bottom: new Set(), equal: (x, y) => x.size === y.size }, (each, self) => {
      onAsk();
      return new Set(next(each).flatMap((to) => [to.name, ...self(to)]));
    });

  test.each(['abcde', 'edcba', 'cabed'])(
    'is the least solution, when asked in the order %s',
    (asked) => {
      const nodes = tree(EDGES);
      const reach = reachability(nodes.next);
      const found = [...asked].map((name) => [name, [...reach(nodes[name])].sort().join('')]);
      expect(Object.fromEntries(found)).toEqual({ a: 'bcd', b: 'bcd', c: 'bcd', d: '', e: 'e' });
    },
  );

  test('settles every node that it met', () => {
    const { a, c, next } = tree(EDGES);
    const onAsk = jest.fn();
    const reach = reachability(next, onAsk);
    reach(a);
    onAsk.mockClear();
    reach(c);
    expect(onAsk).not.toHaveBeenCalled();
  });

  test('goes on when a node that it has only just met changes', () => {
    const { a, next } = tree({ a: 'b', b: 'c' });
    const leadsToC = fixedPoint(
      'leadsToC',
      { bottom: false, equal: Object.is },
      (each, self) => each.name === 'c' || next(each).some(self),
    );
    expect(leadsToC(a)).toBe(true);
  });
});
