// The entry of the traversal module. It keeps no state of its own, so that all threads can run it over one memory.

import { TAG_MASK, TAG_NODE, TAG_TRIANGLES } from '../layout';
import { EXIT_MARGIN, enteredLanes, setSlabs } from './boxes';
import { hitQuadric } from './quadrics';
import { Query } from './query';
import { LANE_BYTES, NODE_CHILDREN } from './tree';
import { describeTriangle, hitTriangles, setRaySpace } from './triangles';

/** Finds the nearest hit. */
export function intersect(query: Query, root: usize): bool {
  if (!traverse(query, root, false)) return false;
  if (query.triangle !== 0) describeTriangle(query);
  return true;
}

/** Stops at any hit. */
export function isOccluded(query: Query, root: usize): bool {
  return traverse(query, root, true);
}

/** A visit is a child reference under its entry distance; as positive floats sort like integers, so do visits. */
const VISIT_BYTES: usize = 8;

function traverse(query: Query, root: usize, anyHit: bool): bool {
  setSlabs(query);
  setRaySpace(query);
  let found = false;
  let top = query.stack;
  let child = root;
  while (true) {
    const tag = i32(child & TAG_MASK);
    if (tag === TAG_NODE) {
      let lanes = enteredLanes(query, child);
      if (lanes !== 0) {
        // Descend into the nearest child; the others wait on the stack, nearest on top.
        const bottom = top;
        let nearest = visitOf(query, child, ctz(lanes));
        for (lanes &= lanes - 1; lanes !== 0; lanes &= lanes - 1) {
          const visit = visitOf(query, child, ctz(lanes));
          insertVisit(bottom, top, max(visit, nearest));
          top += VISIT_BYTES;
          nearest = min(visit, nearest);
        }
        child = usize(nearest);
        continue;
      }
    } else if (tag === TAG_TRIANGLES ? hitTriangles(query, child - tag) : hitQuadric(query, child - tag, tag)) {
      if (anyHit) return true;
      found = true;
      query.length4 = f32x4.splat(f32(query.distance));
    }

    // Resume with the nearest waiting child that is not behind the hit.
    const reach = f32x4.extract_lane(query.length4, 0) * EXIT_MARGIN;
    do {
      if (top === query.stack) return found;
      top -= VISIT_BYTES;
    } while (load<f32>(top, 4) > reach);
    child = load<u32>(top);
  }
}

function visitOf(query: Query, node: usize, lane: usize): u64 {
  const entry = load<u32>(changetype<usize>(query) + lane * LANE_BYTES, offsetof<Query>('entries'));
  return (u64(entry) << 32) | u64(load<u32>(node + lane * LANE_BYTES, NODE_CHILDREN));
}

/** Adds a visit to the sorted run from `bottom` up to `top`. */
function insertVisit(bottom: usize, top: usize, visit: u64): void {
  let nearer = visit;
  for (let slot = bottom; slot !== top; slot += VISIT_BYTES) {
    const other = load<u64>(slot);
    store<u64>(slot, max(other, nearer));
    nearer = min(other, nearer);
  }
  store<u64>(top, nearer);
}
