// The entry of the traversal module. It keeps no state of its own, so that all threads can run it over one memory.

import { TAG_MASK, TAG_NODE, TAG_TRIANGLES } from '../layout';
import { hitQuadric } from './quadrics';
import { Query } from './query';
import { LANE_BYTES, NODE_AXIS_STRIDE, NODE_CHILDREN, NODE_UPPER_PLANES } from './tree';
import { hitTriangles, setRaySpace } from './triangles';

/** Finds the nearest hit. */
export function intersect(query: Query, root: usize): bool {
  return traverse(query, root, false);
}

/** Stops at any hit. */
export function isOccluded(query: Query, root: usize): bool {
  return traverse(query, root, true);
}

/** Lengthens the exit distances by 32 ulps: more than the box test and the triangle test can round (Ize 2013). */
const EXIT_MARGIN: f32 = 1 + 32 * f32.EPSILON;

/** A visit is a child reference under its entry distance; as positive floats sort like integers, so do visits. */
const VISIT_BYTES: usize = 8;

function traverse(query: Query, root: usize, anyHit: bool): bool {
  setRaySpace(query);
  const originX = f32x4.splat(f32(query.originX));
  const originY = f32x4.splat(f32(query.originY));
  const originZ = f32x4.splat(f32(query.originZ));
  const slopeX = reciprocal(query.directionX);
  const slopeY = reciprocal(query.directionY);
  const slopeZ = reciprocal(query.directionZ);
  const nearX = nearPlanes(slopeX, 0);
  const nearY = nearPlanes(slopeY, 1);
  const nearZ = nearPlanes(slopeZ, 2);
  let length = f32x4.splat(f32(query.distance));

  let found = false;
  let top = query.stack;
  let child = root;
  while (true) {
    const tag = i32(child & TAG_MASK);
    if (tag === TAG_NODE) {
      const entry = f32x4.pmax(
        f32x4.pmax(f32x4.splat(0), crossing(child + nearX, originX, slopeX)),
        f32x4.pmax(crossing(child + nearY, originY, slopeY), crossing(child + nearZ, originZ, slopeZ)),
      );
      const exit = f32x4.pmin(
        f32x4.pmin(length, crossing(child + (nearX ^ NODE_UPPER_PLANES), originX, slopeX)),
        f32x4.pmin(
          crossing(child + (nearY ^ NODE_UPPER_PLANES), originY, slopeY),
          crossing(child + (nearZ ^ NODE_UPPER_PLANES), originZ, slopeZ),
        ),
      );
      let lanes = i32x4.bitmask(f32x4.le(entry, f32x4.mul(exit, f32x4.splat(EXIT_MARGIN))));
      if (lanes !== 0) {
        // Descend into the nearest child; the others wait on the stack, nearest on top.
        query.entries = f32x4.abs(entry);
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
      length = f32x4.splat(f32(query.distance));
    }

    // Resume with the nearest waiting child that is not behind the hit.
    const reach = f32x4.extract_lane(length, 0) * EXIT_MARGIN;
    do {
      if (top === query.stack) return found;
      top -= VISIT_BYTES;
    } while (load<f32>(top, 4) > reach);
    child = load<u32>(top);
  }
}

/** Finite even for a ray parallel to the planes, so that no crossing is 0 × ∞. */
function reciprocal(direction: f64): v128 {
  const steepest = f32x4.splat(1e24);
  return f32x4.pmax(f32x4.pmin(f32x4.splat(1 / f32(direction)), steepest), f32x4.neg(steepest));
}

function nearPlanes(slope: v128, axis: usize): usize {
  return axis * NODE_AXIS_STRIDE + (i32x4.bitmask(slope) & 1) * NODE_UPPER_PLANES;
}

function crossing(planes: usize, origin: v128, slope: v128): v128 {
  return f32x4.mul(f32x4.sub(v128.load(planes), origin), slope);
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
