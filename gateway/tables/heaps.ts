import { bounded, Columns } from './columns.js';

export const enum HeapLayout {
  Stride = 4,
}

const enum Link {
  Child,
  Sibling,
  /** The previous sibling, or the parent of a first child. */
  Previous,
  Home,
}

/**
 * Lazy pairing heaps over one pool of nodes. A heap is a list of trees, known by the root of the first; node 0 is the
 * empty heap. Adding and removing touch only a node's neighbours, and nothing is compared until `settle` is asked for
 * the best node: the one with the greatest key and then the lowest turn.
 */
export class Heaps {
  /** Set these before adding a node. */
  readonly key: Float64Array;
  readonly turn: Float64Array;

  /** Node 0 absorbs the writes meant for an absent neighbour. */
  private readonly links: Int32Array;

  constructor(capacity: number) {
    const columns = new Columns(capacity + 1, HeapLayout.Stride);
    this.key = columns.float();
    this.turn = columns.float();
    this.links = columns.int();
  }

  /** Where the owner said that it keeps the node's heap, or 0 if the node is in none. */
  homeOf(node: number): number {
    return this.links[node + Link.Home];
  }

  /** The node becomes the heap's first. */
  add(first: number, node: number, home: number): void {
    const { links } = this;
    node = bounded(node);
    links[node + Link.Child] = 0;
    links[node + Link.Sibling] = first;
    links[node + Link.Home] = home;
    links[bounded(first) + Link.Previous] = node;
  }

  /** Returns the heap's first node. */
  remove(first: number, node: number): number {
    const { links } = this;
    node = bounded(node);
    const child = links[node + Link.Child];
    let next = bounded(links[node + Link.Sibling]);
    if (child !== 0) next = this.link(this.meldSiblings(child), next);
    links[node + Link.Home] = 0;
    if (node === first) return next;
    const before = bounded(links[node + Link.Previous]);
    links[before + (links[before + Link.Child] === node ? Link.Child : Link.Sibling)] = next;
    links[next + Link.Previous] = before;
    return first;
  }

  /** Makes the heap one tree, and returns its first node, which is now the best. */
  settle(first: number): number {
    if (first === 0 || this.links[first + Link.Sibling] === 0) return first;
    return this.link(this.meldSiblings(first), 0);
  }

  private link(node: number, sibling: number): number {
    this.links[node + Link.Sibling] = sibling;
    this.links[sibling + Link.Previous] = node;
    return node;
  }

  private meld(a: number, b: number): number {
    if (a === 0 || b === 0) return a | b;
    const { key, links } = this;
    const parent = key[a] > key[b] || (key[a] === key[b] && this.turn[a] <= this.turn[b]) ? a : b;
    const node = this.link(parent === a ? b : a, links[parent + Link.Child]);
    links[node + Link.Previous] = parent;
    links[parent + Link.Child] = node;
    return parent;
  }

  /** The two passes: meld in pairs, then meld the pairs from last to first. */
  private meldSiblings(first: number): number {
    const { links } = this;
    let pairs = 0;
    while (first !== 0) {
      const second = links[first + Link.Sibling];
      const rest = second === 0 ? 0 : links[second + Link.Sibling];
      const pair = this.meld(first, second);
      links[pair + Link.Sibling] = pairs;
      pairs = pair;
      first = rest;
    }
    let heap = 0;
    while (pairs !== 0) {
      const rest = links[pairs + Link.Sibling];
      heap = this.meld(heap, pairs);
      pairs = rest;
    }
    return heap;
  }
}
