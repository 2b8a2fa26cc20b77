// The slab test, for the four children of a node at once.

import { NODE_AXIS_STRIDE, NODE_UPPER_PLANES } from '../layout';
import { Query } from './query';

/** Lengthens the exit distances by 32 ulps: more than the box test and the triangle test can round (Ize 2013). */
const EXIT_MARGIN: f32 = 1 + 32 * f32.EPSILON;

export function setSlabs(query: Query): void {
  const direction = f32x4(f32(query.directionX), f32(query.directionY), f32(query.directionZ), 1);
  // Finite even for a ray parallel to the planes, so that no crossing is 0 × ∞.
  const steepest = f32x4.splat(1e24);
  const slopes = f32x4.pmax(f32x4.pmin(f32x4.div(f32x4.splat(1), direction), steepest), f32x4.neg(steepest));
  query.slopeX4 = v128.shuffle<f32>(slopes, slopes, 0, 0, 0, 0);
  query.slopeY4 = v128.shuffle<f32>(slopes, slopes, 1, 1, 1, 1);
  query.slopeZ4 = v128.shuffle<f32>(slopes, slopes, 2, 2, 2, 2);
  const exitSlopes = f32x4.mul(slopes, f32x4.splat(EXIT_MARGIN));
  query.exitSlopeX4 = v128.shuffle<f32>(exitSlopes, exitSlopes, 0, 0, 0, 0);
  query.exitSlopeY4 = v128.shuffle<f32>(exitSlopes, exitSlopes, 1, 1, 1, 1);
  query.exitSlopeZ4 = v128.shuffle<f32>(exitSlopes, exitSlopes, 2, 2, 2, 2);
  query.originX4 = f32x4.splat(f32(query.originX));
  query.originY4 = f32x4.splat(f32(query.originY));
  query.originZ4 = f32x4.splat(f32(query.originZ));
  inline.always(setLength(query));

  const signs = i32x4.bitmask(direction);
  query.nearX = nearPlanes(signs, 0);
  query.nearY = nearPlanes(signs, 1);
  query.nearZ = nearPlanes(signs, 2);
}

/** Follows every change of the query's distance. */
export function setLength(query: Query): void {
  query.length4 = f32x4.splat(f32(query.distance) * EXIT_MARGIN);
}

function nearPlanes(signs: i32, axis: i32): usize {
  return axis * NODE_AXIS_STRIDE + ((signs >> axis) & 1) * NODE_UPPER_PLANES;
}

/** Returns a bit for each child that the ray enters, and sets `query.entries`. */
export function enteredLanes(query: Query, node: usize): i32 {
  const x = node + query.nearX;
  const y = node + query.nearY;
  const z = node + query.nearZ;
  const entryX = crossing(x, query.originX4, query.slopeX4);
  const entryY = crossing(y, query.originY4, query.slopeY4);
  const entryZ = crossing(z, query.originZ4, query.slopeZ4);
  const exitX = crossing(x ^ NODE_UPPER_PLANES, query.originX4, query.exitSlopeX4);
  const exitY = crossing(y ^ NODE_UPPER_PLANES, query.originY4, query.exitSlopeY4);
  const exitZ = crossing(z ^ NODE_UPPER_PLANES, query.originZ4, query.exitSlopeZ4);

  // Floats that are not negative sort like integers, and only those matter here. Integers compare sooner.
  const entry = i32x4.max_s(i32x4.max_s(entryX, i32x4.splat(0)), i32x4.max_s(entryY, entryZ));
  const exit = f32x4.pmin(f32x4.pmin(query.length4, exitX), f32x4.pmin(exitY, exitZ));
  query.entries = entry;
  return i32x4.bitmask(f32x4.le(entry, exit));
}

function crossing(planes: usize, origin: v128, slope: v128): v128 {
  return f32x4.mul(f32x4.sub(v128.load(planes), origin), slope);
}
