// The boxes around the two pieces of a triangle, on either side of a plane.

import { Box, cornerOf, Reference } from './references';

/** Of the largest coordinate: more than clipping and the triangle test can round, so no ray slips between pieces. */
export const PADDING: f32 = 16 * f32.EPSILON;

const lowerPart = changetype<Box>(memory.data(offsetof<Box>(), 16));
const upperPart = changetype<Box>(memory.data(offsetof<Box>(), 16));

/** `above` may be `whole`. */
export function clip(whole: Reference, axis: i32, plane: f32, below: Reference, above: Reference): void {
  const triangle = whole.primitive;
  lowerPart.clear();
  upperPart.clear();
  let reach = f32x4.splat(0);
  for (let from: usize = 2, to: usize = 0; to < 3; from = to++) {
    const corner = cornerOf(triangle, from);
    const start = load<f32>(triangle + 12 * from + 4 * axis);
    const end = load<f32>(triangle + 12 * to + 4 * axis);
    reach = f32x4.pmax(reach, f32x4.abs(corner));
    if (start <= plane) lowerPart.include(corner, corner);
    if (start >= plane) upperPart.include(corner, corner);
    if (min(start, end) < plane && plane < max(start, end)) {
      const edge = f32x4.sub(cornerOf(triangle, to), corner);
      const crossing = f32x4.add(corner, f32x4.mul(edge, f32x4.splat((plane - start) / (end - start))));
      lowerPart.include(crossing, crossing);
      upperPart.include(crossing, crossing);
    }
  }
  const largest = max(max(f32x4.extract_lane(reach, 0), f32x4.extract_lane(reach, 1)), f32x4.extract_lane(reach, 2));
  setPiece(below, lowerPart, f32x4.splat(PADDING * largest), whole);
  setPiece(above, upperPart, f32x4.splat(PADDING * largest), whole);
}

function setPiece(piece: Reference, part: Box, padding: v128, whole: Reference): void {
  const lower = f32x4.pmax(f32x4.sub(part.lower, padding), whole.lower);
  const upper = f32x4.pmin(f32x4.add(part.upper, padding), whole.upper);
  // The piece may miss the whole, where that is itself a piece. Its box then shrinks to a side of the whole's.
  piece.set(f32x4.pmin(lower, whole.upper), f32x4.pmax(upper, whole.lower), whole.primitive);
}
