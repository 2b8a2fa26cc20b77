/** One thread's ray, hit and working state. It starts with the `QUERY_` fields of `layout.ts`. */
@unmanaged
export class Query {
  originX: f64;
  originY: f64;
  originZ: f64;
  directionX: f64;
  directionY: f64;
  directionZ: f64;
  /** The ray's length, which shrinks with each hit. */
  distance: f64;
  barycentric1: f64;
  barycentric2: f64;
  normalX: f64;
  normalY: f64;
  normalZ: f64;
  shape: i32;
  primitive: i32;
  /** The leaf lane of the nearest triangle so far, or 0 after a hit on anything else. */
  triangle: usize;

  // The ray as the box test needs it. A name that ends in 4 is a float, four times over.
  originX4: v128;
  originY4: v128;
  originZ4: v128;
  slopeX4: v128;
  slopeY4: v128;
  slopeZ4: v128;
  length4: v128;
  margin4: v128;
  /** Where the ray enters each child of the current node. */
  entries: v128;
  /** Where a node keeps the planes that the ray crosses first. */
  nearX: usize;
  nearY: usize;
  nearZ: usize;

  // Ray space: w is the direction's longest axis, u and v are the others, sheared so that the ray runs along w.
  /** Where a leaf keeps each of those axes. */
  offsetU: usize;
  offsetV: usize;
  offsetW: usize;
  originU: f64;
  originV: f64;
  originW: f64;
  shearU: f64;
  shearV: f64;
  inverseW: f64;
  originU4: v128;
  originV4: v128;
  originW4: v128;
  shearU4: v128;
  shearV4: v128;

  origin(axis: usize): f64 {
    return load<f64>(changetype<usize>(this) + 8 * axis, offsetof<Query>('originX'));
  }

  direction(axis: usize): f64 {
    return load<f64>(changetype<usize>(this) + 8 * axis, offsetof<Query>('directionX'));
  }

  /** The traversal stack follows the record. */
  get stack(): usize {
    return changetype<usize>(this) + offsetof<Query>();
  }
}
