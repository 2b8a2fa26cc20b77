// Woop, Benthin and Wald 2013, "Watertight Ray/Triangle Intersection".
//
// Neighbours compute the same two products for a shared edge, so their edge functions are exact opposites and no ray
// slips between them. That is decided for four triangles at once in single precision. The distance is then found in
// double precision, because in single precision a long thin triangle would shadow itself.

import { Query } from './query';
import { LANE_BYTES, LEAF_AXIS_STRIDE, LEAF_CORNER_STRIDE, LEAF_PRIMITIVES, LEAF_SHAPES } from './tree';

export function setRaySpace(query: Query): void {
  const x = abs(query.directionX);
  const y = abs(query.directionY);
  const z = abs(query.directionZ);
  const w = select<usize>(select<usize>(0, 2, x > z), select<usize>(1, 2, y > z), x > y);
  const u = select<usize>(0, w + 1, w === 2);
  const v = 3 - u - w;
  query.offsetU = u * LEAF_AXIS_STRIDE;
  query.offsetV = v * LEAF_AXIS_STRIDE;
  query.offsetW = w * LEAF_AXIS_STRIDE;
  query.originU = query.origin(u);
  query.originV = query.origin(v);
  query.originW = query.origin(w);
  query.inverseW = 1 / query.direction(w);
  query.shearU = query.direction(u) * query.inverseW;
  query.shearV = query.direction(v) * query.inverseW;
  query.originU4 = f32x4.splat(f32(query.originU));
  query.originV4 = f32x4.splat(f32(query.originV));
  query.originW4 = f32x4.splat(f32(query.originW));
  query.shearU4 = f32x4.splat(f32(query.shearU));
  query.shearV4 = f32x4.splat(f32(query.shearV));
}

/** Records the nearest of a leaf's triangles that lies within the ray's length, if there is one. */
export function hitTriangles(query: Query, leaf: usize): bool {
  let found = false;
  for (let lanes = piercedLanes(query, leaf); lanes !== 0; lanes &= lanes - 1) {
    if (hitPiercedTriangle(query, leaf + ctz(lanes) * LANE_BYTES)) found = true;
  }
  return found;
}

/** A bit for each triangle that the ray's line passes through, borders included. */
function piercedLanes(query: Query, leaf: usize): i32 {
  const u = leaf + query.offsetU;
  const v = leaf + query.offsetV;
  const w = leaf + query.offsetW;
  const aw = f32x4.sub(v128.load(w), query.originW4);
  const bw = f32x4.sub(v128.load(w, LEAF_CORNER_STRIDE), query.originW4);
  const cw = f32x4.sub(v128.load(w, 2 * LEAF_CORNER_STRIDE), query.originW4);
  const au = shear4(v128.load(u), query.originU4, query.shearU4, aw);
  const bu = shear4(v128.load(u, LEAF_CORNER_STRIDE), query.originU4, query.shearU4, bw);
  const cu = shear4(v128.load(u, 2 * LEAF_CORNER_STRIDE), query.originU4, query.shearU4, cw);
  const av = shear4(v128.load(v), query.originV4, query.shearV4, aw);
  const bv = shear4(v128.load(v, LEAF_CORNER_STRIDE), query.originV4, query.shearV4, bw);
  const cv = shear4(v128.load(v, 2 * LEAF_CORNER_STRIDE), query.originV4, query.shearV4, cw);

  const edgeA = edge4(bu, bv, cu, cv);
  const edgeB = edge4(cu, cv, au, av);
  const edgeC = edge4(au, av, bu, bv);
  const least = f32x4.pmin(f32x4.pmin(edgeA, edgeB), edgeC);
  const most = f32x4.pmax(f32x4.pmax(edgeA, edgeB), edgeC);
  const zero = f32x4.splat(0);
  return i32x4.bitmask(v128.or(f32x4.ge(least, zero), f32x4.le(most, zero)));
}

function shear4(coordinate: v128, origin: v128, shear: v128, depth: v128): v128 {
  return f32x4.sub(f32x4.sub(coordinate, origin), f32x4.mul(shear, depth));
}

function edge4(fromU: v128, fromV: v128, toU: v128, toV: v128): v128 {
  return f32x4.sub(f32x4.mul(fromU, toV), f32x4.mul(fromV, toU));
}

function hitPiercedTriangle(query: Query, lane: usize): bool {
  const aw = coordinate(lane + query.offsetW, 0) - query.originW;
  const bw = coordinate(lane + query.offsetW, 1) - query.originW;
  const cw = coordinate(lane + query.offsetW, 2) - query.originW;
  const au = coordinate(lane + query.offsetU, 0) - query.originU - query.shearU * aw;
  const bu = coordinate(lane + query.offsetU, 1) - query.originU - query.shearU * bw;
  const cu = coordinate(lane + query.offsetU, 2) - query.originU - query.shearU * cw;
  const av = coordinate(lane + query.offsetV, 0) - query.originV - query.shearV * aw;
  const bv = coordinate(lane + query.offsetV, 1) - query.originV - query.shearV * bw;
  const cv = coordinate(lane + query.offsetV, 2) - query.originV - query.shearV * cw;

  const edgeA = bu * cv - bv * cu;
  const edgeB = cu * av - cv * au;
  const edgeC = au * bv - av * bu;
  const normalization = 1 / (edgeA + edgeB + edgeC);
  const distance = (edgeA * aw + edgeB * bw + edgeC * cw) * normalization * query.inverseW;
  // Written so that the NaN of a triangle seen edge-on is a miss.
  if (!(distance > 0 && distance < query.distance)) return false;

  query.distance = distance;
  query.barycentric1 = edgeB * normalization;
  query.barycentric2 = edgeC * normalization;
  query.triangle = lane;
  return true;
}

/** Fills in the rest of the hit for the triangle that proved nearest, while its leaf is still in the cache. */
export function describeTriangle(query: Query): void {
  const x = query.triangle;
  const y = x + LEAF_AXIS_STRIDE;
  const z = y + LEAF_AXIS_STRIDE;
  const normalX = projectedArea(y, z);
  const normalY = projectedArea(z, x);
  const normalZ = projectedArea(x, y);
  const scale = 1 / sqrt(normalX * normalX + normalY * normalY + normalZ * normalZ);
  query.normalX = normalX * scale;
  query.normalY = normalY * scale;
  query.normalZ = normalZ * scale;
  query.shape = load<i32>(query.triangle, LEAF_SHAPES);
  query.primitive = load<i32>(query.triangle, LEAF_PRIMITIVES);
}

/** Twice the signed area of a triangle's shadow on the plane of two axes. */
function projectedArea(u: usize, v: usize): f64 {
  return side(u, 1) * side(v, 2) - side(v, 1) * side(u, 2);
}

function side(axis: usize, corner: usize): f64 {
  return coordinate(axis, corner) - coordinate(axis, 0);
}

function coordinate(axis: usize, corner: usize): f64 {
  return f64(load<f32>(axis + corner * LEAF_CORNER_STRIDE));
}
