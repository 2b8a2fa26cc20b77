// The entry of the builder module. It works in a memory of its own, which is dropped once the tree is copied out:
//
//   static data | primitives | references | the tree, growing

import {
  PAGE_BYTES,
  PRIMITIVE_INDEX,
  PRIMITIVE_PLACEMENT,
  PRIMITIVE_SHAPE,
  PRIMITIVE_WORDS,
  TAG_TRIANGLES,
} from '../layout';
import { REFERENCE_BYTES, Run, referenceAt, splitByArea, splitByCount, splitCost } from './split';
import {
  LANE_BYTES,
  LEAF_AXIS_STRIDE,
  LEAF_BYTES,
  LEAF_CORNER_STRIDE,
  LEAF_PRIMITIVES,
  LEAF_SHAPES,
  NODE_AXIS_STRIDE,
  NODE_BYTES,
  NODE_CHILDREN,
  NODE_UPPER_PLANES,
  WIDTH,
} from './tree';

/** Below this depth runs are simply halved, which bounds the depth, and so the traversal stack, for any input. */
const HEURISTIC_DEPTH: i32 = 64;
const MOST_DEPTH: i32 = HEURISTIC_DEPTH + 32;
const RUN_BYTES: i32 = 48;
const runs = memory.data(MOST_DEPTH * WIDTH * RUN_BYTES, 16);

export let treeStart: usize = 0;
export let treeEnd: usize = 0;
/** Turns an address here into the one that it will have in the scene's memory. */
let relocation: usize = 0;

/** Builds a tree whose root is its first node, and whose references hold once it is copied to `destination`. */
export function build(primitives: usize, count: i32, destination: usize): void {
  const references = primitives + count * PRIMITIVE_WORDS * 4;
  treeEnd = references;
  allocate(count * REFERENCE_BYTES);
  for (let i = 0; i < count; i++) bound(primitives + i * PRIMITIVE_WORDS * 4, references + i * REFERENCE_BYTES);

  treeStart = treeEnd;
  relocation = destination - treeStart;
  buildNode(references, treeStart, 0);
}

function allocate(bytes: usize): usize {
  const missingPages = i32((u64(treeEnd) + bytes) / PAGE_BYTES) + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages + 64) < 0) unreachable();
  treeEnd += bytes;
  return treeEnd - bytes;
}

function bound(primitive: usize, address: usize): void {
  const a = cornerOf(primitive, 0);
  const b = cornerOf(primitive, 1);
  const c = cornerOf(primitive, 2);
  referenceAt(address).taggedLower = i32x4.replace_lane(f32x4.pmin(f32x4.pmin(a, b), c), 3, i32(primitive));
  referenceAt(address).upper = f32x4.pmax(f32x4.pmax(a, b), c);
}

function cornerOf(primitive: usize, corner: usize): v128 {
  return i32x4.replace_lane(v128.load(primitive + 12 * corner), 3, 0);
}

function childRun(depth: i32, lane: i32): Run {
  return changetype<Run>(runs + (depth * WIDTH + lane) * RUN_BYTES);
}

function buildNode(start: usize, end: usize, depth: i32): usize {
  const node = allocate(NODE_BYTES);
  childRun(depth, 0).cover(start, end);
  for (let used = 1; used < WIDTH; used++) {
    const largest = runToSplit(depth, used);
    if (largest < 0) {
      childRun(depth, used).cover(end, end);
      continue;
    }
    const run = childRun(depth, largest);
    const middle = depth < HEURISTIC_DEPTH ? splitByArea(run) : splitByCount(run);
    childRun(depth, used).cover(middle, run.end);
    run.cover(run.start, middle);
  }

  for (let lane = 0; lane < WIDTH; lane++) {
    const run = childRun(depth, lane);
    storeBox(node + lane * LANE_BYTES, run);
    const child = fitsLeaf(run) ? buildLeaf(run) : buildNode(run.start, run.end, depth + 1);
    store<u32>(node + lane * LANE_BYTES, child, NODE_CHILDREN);
  }
  return node + relocation;
}

/**
 * The lane to split next, or -1: the one that rays enter most often. A run that fits a leaf is split too where its
 * halves are much smaller, such as two walls of a room, but only once no other needs the spare lane.
 */
function runToSplit(depth: i32, used: i32): i32 {
  let best = -1;
  let bestArea: f64 = -1;
  for (let lane = 0; lane < used; lane++) {
    const run = childRun(depth, lane);
    if (!fitsLeaf(run) && run.halfArea > bestArea) {
      best = lane;
      bestArea = run.halfArea;
    }
  }
  if (best >= 0) return best;
  for (let lane = 0; lane < used; lane++) {
    const run = childRun(depth, lane);
    if (run.count > 1 && run.halfArea > bestArea && splitCost(run) < 0.8 * run.halfArea) {
      best = lane;
      bestArea = run.halfArea;
    }
  }
  return best;
}

/** A leaf is up to four triangles, or one placement. */
function fitsLeaf(run: Run): bool {
  if (run.count > WIDTH) return false;
  for (let at = run.start; at < run.end; at += REFERENCE_BYTES) {
    if (placementOf(at) !== 0) return run.count === 1;
  }
  return true;
}

function placementOf(reference: usize): usize {
  return load<u32>(referenceAt(reference).primitive, 4 * PRIMITIVE_PLACEMENT);
}

function storeBox(lane: usize, run: Run): void {
  for (let axis: usize = 0; axis < 3; axis++) {
    const bounds = changetype<usize>(run) + 4 * axis;
    store<f32>(lane + axis * NODE_AXIS_STRIDE, load<f32>(bounds, offsetof<Run>('lower')));
    store<f32>(lane + axis * NODE_AXIS_STRIDE, load<f32>(bounds, offsetof<Run>('upper')), NODE_UPPER_PLANES);
  }
}

function buildLeaf(run: Run): usize {
  // An unused lane, which no ray enters. Address 0 holds nothing that can be hit.
  if (run.count === 0) return TAG_TRIANGLES;
  if (placementOf(run.start) !== 0) return placementOf(run.start);

  const leaf = allocate(LEAF_BYTES);
  // All bits set is a NaN.
  memory.fill(leaf, 0xff, LEAF_BYTES);
  for (let lane = 0; lane < run.count; lane++) {
    storeTriangle(leaf + lane * LANE_BYTES, referenceAt(run.start + lane * REFERENCE_BYTES).primitive);
  }
  return leaf + relocation + TAG_TRIANGLES;
}

function storeTriangle(lane: usize, primitive: usize): void {
  for (let corner: usize = 0; corner < 3; corner++) {
    for (let axis: usize = 0; axis < 3; axis++) {
      const coordinate = load<f32>(primitive + 12 * corner + 4 * axis);
      store<f32>(lane + axis * LEAF_AXIS_STRIDE + corner * LEAF_CORNER_STRIDE, coordinate);
    }
  }
  store<u32>(lane, load<u32>(primitive, 4 * PRIMITIVE_SHAPE), LEAF_SHAPES);
  store<u32>(lane, load<u32>(primitive, 4 * PRIMITIVE_INDEX), LEAF_PRIMITIVES);
}
