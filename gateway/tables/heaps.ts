import { Columns } from './columns.js';

export const enum HeapLayout {
  Stride = 4,
}

/**
 * Pairing heaps over one pool of nodes: adding is constant work however many there are, and any node can be removed.
 * A heap is known by its root, the node with the greatest key and then the lowest turn. Node 0 is the empty heap.
 */
export class Heaps {
  /** Set these before adding a node. */
  readonly key: Float64Array;
  readonly turn: Float64Array;
  /** For the owner's use. */
  readonly home: Int32Array;

  private readonly child: Int32Array;
  private readonly sibling: Int32Array;
  /** The previous sibling, or the parent of a first child. */
  private readonly previous: Int32Array;

  constructor(capacity: number) {
    const columns = new Columns(capacity + 1, HeapLayout.Stride);
    this.key = columns.float();
    this.turn = columns.float();
    this.home = columns.int();
    this.child = columns.int();
    this.sibling = columns.int();
    this.previous = columns.int();
  }

  /** Returns the new root. */
  add(root: number, node: number): number {
    this.child[node] = this.sibling[node] = 0;
    return this.meld(root, node);
  }

  /** Returns the new root. */
  remove(root: number, node: number): number {
    const { child, sibling, previous } = this;
    const orphans = child[node] === 0 ? 0 : this.meldSiblings(child[node]);
    if (node === root) return orphans;
    const before = previous[node];
    if (child[before] === node) child[before] = sibling[node];
    else sibling[before] = sibling[node];
    previous[sibling[node]] = before;
    return this.meld(root, orphans);
  }

  /** Node 0 absorbs the writes meant for an absent neighbour. */
  private meld(a: number, b: number): number {
    if (a === 0 || b === 0) return a | b;
    const { key, child, previous } = this;
    const parent = key[a] > key[b] || (key[a] === key[b] && this.turn[a] <= this.turn[b]) ? a : b;
    const node = parent === a ? b : a;
    previous[(this.sibling[node] = child[parent])] = node;
    previous[node] = parent;
    child[parent] = node;
    return parent;
  }

  /** The two passes: meld in pairs, then meld the pairs from last to first. */
  private meldSiblings(first: number): number {
    const { sibling } = this;
    let pairs = 0;
    while (first !== 0) {
      const second = sibling[first];
      const rest = second === 0 ? 0 : sibling[second];
      const pair = this.meld(first, second);
      sibling[pair] = pairs;
      pairs = pair;
      first = rest;
    }
    let heap = 0;
    while (pairs !== 0) {
      const rest = sibling[pairs];
      heap = this.meld(heap, pairs);
      pairs = rest;
    }
    return heap;
  }
}
