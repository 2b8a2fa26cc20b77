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
  /** Of any length. */
  normalX: f64;
  normalY: f64;
  normalZ: f64;
  shape: i32;
  primitive: i32;
  /** The instance that the shape is in, or -1. */
  instance: i32;

  // The ray as the box test needs it; a name that ends in 4 is one float, four times over. It is kept here and not in
  // variables, because V8 would move the computation of those into the traversal loop.
  originX4: v128;
  originY4: v128;
  originZ4: v128;
  slopeX4: v128;
  slopeY4: v128;
  slopeZ4: v128;
  /** These four have the exit margin in them, which keeps its multiplication out of the test. */
  exitSlopeX4: v128;
  exitSlopeY4: v128;
  exitSlopeZ4: v128;
  length4: v128;
  /** Where a node keeps the planes that the ray crosses first. */
  nearX: usize;
  nearY: usize;
  nearZ: usize;

  // Ray space: w is the direction's longest axis, u and v are the others, sheared so that the ray runs along w.
  /** Where a leaf keeps each of those axes. */
  offsetU: usize;
  offsetV: usize;
  offsetW: usize;
  originU4: v128;
  originV4: v128;
  originW4: v128;
  shearU4: v128;
  shearV4: v128;

  /** Where the ray enters each child of the current node. */
  entries: v128;
  /** For each triangle of the current leaf: the weights of its second and third corner, and the sum of all three. */
  weights1: v128;
  weights2: v128;
  weightSums: v128;

  /** The traversal stack follows the record. */
  get stack(): usize {
    return changetype<usize>(this) + offsetof<Query>();
  }
}

/** The record's address, moved on by some lanes or fields, for reading them by number. */
export function within(query: Query, bytes: usize): usize {
  return changetype<usize>(query) + bytes;
}
