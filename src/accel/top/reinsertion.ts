// Bittner, Hapala and Havran 2013, "Fast Insertion-Based Optimization of Bounding Volume Hierarchies".

import { Subtree } from './subtree.js';

const ROUNDS = 3;

/** A binary tree over one or more parts, whose forks have little area in all. */
export function arrange(parts: readonly Subtree[]): Subtree {
  const [first, ...others] = largestFirst(parts);
  const tree = new BinaryTree(first);
  const forks = others.map((part) => tree.insert(part, new Subtree()));
  for (let round = 0; round < ROUNDS; round++) {
    for (const subtree of largestFirst([...forks, ...parts])) tree.reinsert(subtree);
  }
  return tree.root;
}

function largestFirst(subtrees: readonly Subtree[]): Subtree[] {
  return [...subtrees].sort((a, b) => b.area - a.area);
}

class BinaryTree {
  /** The best place that the current search has found, and the area that it would add to the tree. */
  private sibling: Subtree;
  private leastGrowth = Number.NaN;

  constructor(public root: Subtree) {
    this.sibling = root;
  }

  /** Hangs a subtree where it adds the least area, under a spare fork, which is returned. */
  insert(subtree: Subtree, fork: Subtree): Subtree {
    this.sibling = this.root;
    this.leastGrowth = Number.POSITIVE_INFINITY;
    this.search(subtree, this.root, 0);
    const { sibling } = this;
    const { parent } = sibling;
    this.replace(sibling, fork.join(sibling, subtree), parent);
    return fork;
  }

  reinsert(subtree: Subtree): void {
    const fork = subtree.parent;
    if (fork === undefined) return;
    this.replace(fork, fork.children[1 - fork.children.indexOf(subtree)], fork.parent);
    this.insert(subtree, fork);
  }

  /** `above` is how much the candidate's ancestors would grow. */
  private search(subtree: Subtree, candidate: Subtree, above: number): void {
    if (!(above + subtree.area < this.leastGrowth)) return;
    const growth = above + candidate.areaWith(subtree);
    if (growth < this.leastGrowth) {
      this.leastGrowth = growth;
      this.sibling = candidate;
    }
    if (!candidate.isFork) return;
    this.search(subtree, candidate.children[0], growth - candidate.area);
    this.search(subtree, candidate.children[1], growth - candidate.area);
  }

  private replace(old: Subtree, heir: Subtree, parent: Subtree | undefined): void {
    heir.parent = parent;
    if (parent === undefined) this.root = heir;
    else parent.children[parent.children.indexOf(old)] = heir;
    for (let fork = parent; fork !== undefined; fork = fork.parent) fork.refit();
  }
}
