// Ylitie, Karras and Laine 2017, "Efficient Incoherent Ray Traversal on GPUs Through Compressed Wide BVHs", section 3.1.

import { WIDTH } from '../layout.js';
import type { Subtree } from './subtree.js';

/** A wide node, or if it has no lanes, a finished part. */
export interface WideTree {
  readonly subtree: Subtree;
  readonly lanes: readonly WideTree[];
}

/** A subtree, spread over some lanes of a node. */
interface Spread {
  readonly lanes: readonly WideTree[];
  /** The areas of the wide nodes in them. */
  readonly cost: number;
}

/** Of all the ways to merge a binary tree's forks into wide nodes, the one whose nodes have the least area. */
export function collapse(root: Subtree): { tree: WideTree; cost: number } {
  const [{ lanes, cost }] = spreadsOf(root);
  return { tree: lanes[0], cost };
}

/** The cheapest in at most one lane, in two, and so on. */
function spreadsOf(subtree: Subtree): Spread[] {
  if (!subtree.isFork) return new Array(WIDTH - 1).fill({ lanes: [{ subtree, lanes: [] }], cost: 0 });
  const [left, right] = subtree.children.map(spreadsOf);
  const { lanes, cost } = shareLanes(left, right, WIDTH);
  const spreads: Spread[] = [{ lanes: [{ subtree, lanes }], cost: cost + subtree.area }];
  for (let count = 2; count < WIDTH; count++) {
    const opened = shareLanes(left, right, count);
    spreads.push(opened.cost < spreads[0].cost ? opened : spreads[0]);
  }
  return spreads;
}

function shareLanes(left: Spread[], right: Spread[], count: number): Spread {
  const costAt = (index: number): number => left[index].cost + right[count - 2 - index].cost;
  let best = 0;
  for (let index = 1; index < count - 1; index++) if (costAt(index) < costAt(best)) best = index;
  return { lanes: left[best].lanes.concat(right[count - 2 - best].lanes), cost: costAt(best) };
}
