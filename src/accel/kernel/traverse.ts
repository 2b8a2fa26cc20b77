// The entry of the traversal module. It keeps no state of its own, so that all threads can run it over one memory.
// V8 does not inline WebAssembly, and the compiler inlines only what has one caller: hence `inline.always`.

import { LANE_BYTES, NODE_CHILDREN, PLACEMENT_ROOT, TAG_INSTANCE, TAG_MASK, TAG_NODE, TAG_TRIANGLES } from '../layout';
import { enteredLanes, setLength, setSlabs } from './boxes';
import { localize, shapeOf } from './placements';
import { quadricDistance } from './quadrics';
import { Query, within } from './query';
import { hitTriangles, isBlockedBy, setRaySpace } from './triangles';

/** A visit is a child reference under its entry distance; as positive floats sort like integers, so do visits. */
const VISIT_BYTES: usize = 8;

/** Finds the nearest hit, or with `anyHit`, stops at the first. */
export function trace(query: Query, root: usize, anyHit: bool): bool {
  setSlabs(query);
  setRaySpace(query);
  return inline.always(anyHit ? findAny(query, root) : findNearest(query, root));
}

/** Takes the children in the builder's order, and so needs no distances. */
function findAny(query: Query, root: usize): bool {
  let top = query.stack;
  let child = root;
  while (true) {
    const tag = i32(child & TAG_MASK);
    if (tag === TAG_NODE) {
      const lanes = inline.always(enteredLanes(query, child));
      if (lanes !== 0) {
        const later = lanes & (lanes - 1);
        top = inline.always(pushIfAmong(later, child, 3, top));
        top = inline.always(pushIfAmong(later, child, 2, top));
        top = inline.always(pushIfAmong(later, child, 1, top));
        child = childOf(child, ctz(lanes));
        continue;
      }
    } else if (tag === TAG_TRIANGLES) {
      if (inline.always(isBlockedBy(query, child - tag))) return true;
    } else if (hitPlaced(query, child, top, true)) return true;

    if (top === query.stack) return false;
    top -= LANE_BYTES;
    child = load<u32>(top);
  }
}

/** Returns the new top of the stack. A branch here would often be mispredicted. */
function pushIfAmong(lanes: i32, node: usize, lane: i32, top: usize): usize {
  store<u32>(top, childOf(node, lane));
  return top + ((lanes >> lane) & 1) * LANE_BYTES;
}

function findNearest(query: Query, root: usize): bool {
  let found = false;
  let top = query.stack;
  let child = root;
  while (true) {
    const tag = i32(child & TAG_MASK);
    if (tag === TAG_NODE) {
      let lanes = inline.always(enteredLanes(query, child));
      if (lanes !== 0) {
        const node = child;
        const first = ctz(lanes);
        child = childOf(node, first);
        lanes &= lanes - 1;
        if (lanes === 0) continue;

        // Descend into the nearest child; the others wait on the stack, nearest on top.
        const one = visitOf(query, node, first);
        const other = visitOf(query, node, ctz(lanes));
        let nearest = min(one, other);
        store<u64>(top, max(one, other));
        top += VISIT_BYTES;
        lanes &= lanes - 1;
        if (lanes !== 0) {
          nearest = insertVisit(top, 1, nearest, visitOf(query, node, ctz(lanes)));
          top += VISIT_BYTES;
          if ((lanes & (lanes - 1)) !== 0) {
            nearest = insertVisit(top, 2, nearest, visitOf(query, node, 3));
            top += VISIT_BYTES;
          }
        }
        child = usize(nearest);
        continue;
      }
    } else if (
      tag === TAG_TRIANGLES ? inline.always(hitTriangles(query, child - tag)) : hitPlaced(query, child, top, false)
    ) {
      found = true;
      inline.always(setLength(query));
    }

    // Resume with the nearest waiting child that is not behind the hit.
    const reach = load<f32>(changetype<usize>(query), offsetof<Query>('length4'));
    do {
      if (top === query.stack) return found;
      top -= VISIT_BYTES;
    } while (load<f32>(top, 4) > reach);
    child = load<u32>(top);
  }
}

/** Tests a quadric or an instance. The ray in its space is a query of its own, which lies above the stack. */
function hitPlaced(query: Query, child: usize, top: usize, anyHit: bool): bool {
  const tag = i32(child & TAG_MASK);
  const placement = child - tag;
  const local = changetype<Query>((top + 15) & ~15);
  localize(query, placement, local);

  if (tag === TAG_INSTANCE) {
    if (!trace(local, usize(load<f64>(placement, 8 * PLACEMENT_ROOT)), anyHit)) return false;
    const hitStart = offsetof<Query>('distance');
    memory.copy(within(query, hitStart), within(local, hitStart), offsetof<Query>('instance') - hitStart);
    query.instance = shapeOf(placement);
    return true;
  }
  const distance = quadricDistance(local, tag);
  if (!(distance > 0 && distance < query.distance)) return false;
  query.distance = distance;
  query.shape = shapeOf(placement);
  query.primitive = 0;
  query.instance = -1;
  return true;
}

function childOf(node: usize, lane: usize): usize {
  return load<u32>(node + lane * LANE_BYTES, NODE_CHILDREN);
}

function visitOf(query: Query, node: usize, lane: usize): u64 {
  const entry = load<u32>(within(query, lane * LANE_BYTES), offsetof<Query>('entries'));
  return (u64(entry) << 32) | u64(childOf(node, lane));
}

/** Sorts a visit in among the one or two siblings below `top`, without a branch. Returns the nearest of all. */
function insertVisit(top: usize, siblings: i32, nearest: u64, visit: u64): u64 {
  let nearer = max(visit, nearest);
  if (siblings === 2) nearer = keepFarther(top - 2 * VISIT_BYTES, nearer);
  store<u64>(top, keepFarther(top - VISIT_BYTES, nearer));
  return min(visit, nearest);
}

function keepFarther(slot: usize, visit: u64): u64 {
  const other = load<u64>(slot);
  store<u64>(slot, max(other, visit));
  return min(other, visit);
}
