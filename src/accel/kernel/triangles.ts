// Woop, Benthin and Wald 2013, "Watertight Ray/Triangle Intersection".
//
// Neighbours compute the same two products for a shared edge, so their edge functions are exact opposites and no ray
// slips between them. That is decided for four triangles at once in single precision. The distance is then found in
// double precision, because in single precision a long thin triangle would shadow itself.

import { LANE_BYTES, LEAF_AXIS_STRIDE, LEAF_CORNER_STRIDE, LEAF_PRIMITIVES, LEAF_SHAPES } from '../layout';
import { Query, within } from './query';

const VECTOR_BYTES: usize = 16;

/** Follows `setSlabs`, whose origin and slopes it picks from. */
export function setRaySpace(query: Query): void {
  const x = abs(query.directionX);
  const y = abs(query.directionY);
  const z = abs(query.directionZ);
  const w = select<usize>(select<usize>(0, 2, x > z), select<usize>(1, 2, y > z), x > y);
  const u = usize(w === 0);
  const v = 3 - u - w;
  query.offsetU = u * LEAF_AXIS_STRIDE;
  query.offsetV = v * LEAF_AXIS_STRIDE;
  query.offsetW = w * LEAF_AXIS_STRIDE;
  query.originU4 = v128.load(within(query, u * VECTOR_BYTES), offsetof<Query>('originX4'));
  query.originV4 = v128.load(within(query, v * VECTOR_BYTES), offsetof<Query>('originX4'));
  query.originW4 = v128.load(within(query, w * VECTOR_BYTES), offsetof<Query>('originX4'));
  const slopeW = v128.load(within(query, w * VECTOR_BYTES), offsetof<Query>('slopeX4'));
  query.shearU4 = f32x4.mul(direction4(query, u), slopeW);
  query.shearV4 = f32x4.mul(direction4(query, v), slopeW);
}

function direction4(query: Query, axis: usize): v128 {
  return f32x4.splat(f32(load<f64>(within(query, 8 * axis), offsetof<Query>('directionX'))));
}

/** Records the nearest of a leaf's triangles that lies within the ray's length, if there is one. */
export function hitTriangles(query: Query, leaf: usize): bool {
  let lanes = inline.always(piercedLanes(query, leaf));
  if (lanes === 0) return false;
  let found = false;
  do {
    if (inline.always(hitPlane(query, leaf, ctz(lanes) * LANE_BYTES, true))) found = true;
    lanes &= lanes - 1;
  } while (lanes !== 0);
  return found;
}

/** Whether any of them lies within the ray's length. */
export function isBlockedBy(query: Query, leaf: usize): bool {
  for (let lanes = inline.always(piercedLanes(query, leaf)); lanes !== 0; lanes &= lanes - 1) {
    if (inline.always(hitPlane(query, leaf, ctz(lanes) * LANE_BYTES, false))) return true;
  }
  return false;
}

/** A bit for each triangle that the ray's line passes through, borders included. */
function piercedLanes(query: Query, leaf: usize): i32 {
  const u = leaf + query.offsetU;
  const v = leaf + query.offsetV;
  const w = leaf + query.offsetW;
  const aw = f32x4.sub(v128.load(w), query.originW4);
  const bw = f32x4.sub(v128.load(w, LEAF_CORNER_STRIDE), query.originW4);
  const cw = f32x4.sub(v128.load(w, 2 * LEAF_CORNER_STRIDE), query.originW4);
  const au = sheared(v128.load(u), query.originU4, query.shearU4, aw);
  const bu = sheared(v128.load(u, LEAF_CORNER_STRIDE), query.originU4, query.shearU4, bw);
  const cu = sheared(v128.load(u, 2 * LEAF_CORNER_STRIDE), query.originU4, query.shearU4, cw);
  const av = sheared(v128.load(v), query.originV4, query.shearV4, aw);
  const bv = sheared(v128.load(v, LEAF_CORNER_STRIDE), query.originV4, query.shearV4, bw);
  const cv = sheared(v128.load(v, 2 * LEAF_CORNER_STRIDE), query.originV4, query.shearV4, cw);

  const edgeA = edge(bu, bv, cu, cv);
  const edgeB = edge(cu, cv, au, av);
  const edgeC = edge(au, av, bu, bv);
  query.weights1 = edgeB;
  query.weights2 = edgeC;
  query.weightSums = f32x4.add(f32x4.add(edgeA, edgeB), edgeC);
  // Inside is where the edges have one sign. Three zeros, of a triangle seen edge-on, and NaNs are outside.
  const zero = f32x4.splat(0);
  const anyBelow = f32x4.lt(f32x4.pmin(f32x4.pmin(edgeA, edgeB), edgeC), zero);
  const anyAbove = f32x4.gt(f32x4.pmax(f32x4.pmax(edgeA, edgeB), edgeC), zero);
  return i32x4.bitmask(v128.xor(anyBelow, anyAbove));
}

function sheared(coordinate: v128, origin: v128, shear: v128, depth: v128): v128 {
  return f32x4.sub(f32x4.sub(coordinate, origin), f32x4.mul(shear, depth));
}

function edge(fromU: v128, fromV: v128, toU: v128, toV: v128): v128 {
  return f32x4.sub(f32x4.mul(fromU, toV), f32x4.mul(fromV, toU));
}

/** Whether a pierced triangle lies within the ray's length. With `records`, it then becomes the query's hit. */
function hitPlane(query: Query, leaf: usize, lane: usize, records: bool): bool {
  const x = leaf + lane;
  const y = x + LEAF_AXIS_STRIDE;
  const z = y + LEAF_AXIS_STRIDE;
  const ax = f64(load<f32>(x));
  const ay = f64(load<f32>(y));
  const az = f64(load<f32>(z));
  const bx = f64(load<f32>(x, LEAF_CORNER_STRIDE)) - ax;
  const by = f64(load<f32>(y, LEAF_CORNER_STRIDE)) - ay;
  const bz = f64(load<f32>(z, LEAF_CORNER_STRIDE)) - az;
  const cx = f64(load<f32>(x, 2 * LEAF_CORNER_STRIDE)) - ax;
  const cy = f64(load<f32>(y, 2 * LEAF_CORNER_STRIDE)) - ay;
  const cz = f64(load<f32>(z, 2 * LEAF_CORNER_STRIDE)) - az;
  const normalX = by * cz - bz * cy;
  const normalY = bz * cx - bx * cz;
  const normalZ = bx * cy - by * cx;

  const height = normalX * (ax - query.originX) + normalY * (ay - query.originY) + normalZ * (az - query.originZ);
  const distance = height / (normalX * query.directionX + normalY * query.directionY + normalZ * query.directionZ);
  if (!(distance > 0 && distance < query.distance)) return false;
  if (!records) return true;

  const weights = within(query, lane);
  const normalization = 1 / f64(load<f32>(weights, offsetof<Query>('weightSums')));
  query.distance = distance;
  query.barycentric1 = f64(load<f32>(weights, offsetof<Query>('weights1'))) * normalization;
  query.barycentric2 = f64(load<f32>(weights, offsetof<Query>('weights2'))) * normalization;
  query.normalX = normalX;
  query.normalY = normalY;
  query.normalZ = normalZ;
  query.shape = load<i32>(x, LEAF_SHAPES);
  query.primitive = load<i32>(x, LEAF_PRIMITIVES);
  query.instance = -1;
  return true;
}
