// The dataflow solver: a worklist algorithm for side-effecting constraints (Apinis, Seidl and
// Vojdani, 2012). Every fixed point of the compiler's analyses is found here.
//
// The graph is given by what the transfer function does. For `a -> b` it sends a fact to `b`; for a
// call it reads the fact at the callee's exit. A node is visited again whenever its own fact or one
// that it has read grows. Facts only grow, by `join`, so on a lattice of finite height the visits
// end, and by then every constraint holds.
import { lastAtMost } from '../base/support.js';

/** Gives back `known` itself if `incoming` adds nothing to it. */
export type Join<Fact> = (known: Fact, incoming: Fact) => Fact;

export interface Edges<Node, Fact> {
  send(node: Node, fact: Fact): void;
  /** Absent while nothing has reached that node. */
  read(node: Node): Fact | undefined;
}

export interface Dataflow<Node, Fact> {
  readonly seeds: Iterable<readonly [Node, Fact]>;
  readonly join: Join<Fact>;
  transfer(node: Node, fact: Fact, edges: Edges<Node, Fact>): void;
  /** Nodes are visited in rounds, by rising rank. Any order is right, and that of the flow is quickest. */
  rank(node: Node): number;
}

export function solve<Node, Fact>({
  seeds,
  join,
  transfer,
  rank,
}: Dataflow<Node, Fact>): Map<Node, Fact> {
  const facts = new Map<Node, Fact>();
  const readers = new Map<Node, Set<Node>>();
  const waiting = new Worklist(rank);

  function send(node: Node, incoming: Fact): void {
    const known = facts.get(node);
    const fact = known === undefined ? incoming : join(known, incoming);
    if (fact === known) return;
    facts.set(node, fact);
    waiting.add(node);
    readers.get(node)?.forEach((reader) => waiting.add(reader));
  }

  const readBy = (reader: Node) => (node: Node) => {
    readers.set(node, (readers.get(node) ?? new Set<Node>()).add(reader));
    return facts.get(node);
  };

  for (const [node, fact] of seeds) send(node, fact);
  for (let node = waiting.take(); node !== undefined; node = waiting.take()) {
    transfer(node, facts.get(node) as Fact, { send, read: readBy(node) });
  }
  return facts;
}

class Worklist<Node> {
  /** Those of this round and of the next, each in falling order of rank. */
  private round: { node: Node; key: number }[] = [];
  private nextRound: { node: Node; key: number }[] = [];
  private lastKey = Infinity;
  private readonly members = new Set<Node>();

  constructor(private readonly rank: (node: Node) => number) {}

  add(node: Node): void {
    if (this.members.has(node)) return;
    this.members.add(node);
    const key = -this.rank(node);
    const queue = key <= this.lastKey ? this.round : this.nextRound;
    queue.splice(lastAtMost(queue, key, (entry) => entry.key) + 1, 0, { node, key });
  }

  take(): Node | undefined {
    if (this.round.length === 0) [this.round, this.nextRound] = [this.nextRound, this.round];
    const taken = this.round.pop();
    if (!taken) return undefined;
    this.members.delete(taken.node);
    this.lastKey = taken.key;
    return taken.node;
  }
}
