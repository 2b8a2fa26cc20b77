// What the builder sorts: boxes that stand for primitives, or for pieces of them.

import { PRIMITIVE_PLACEMENT } from '../layout';

/** An axis-aligned box. The fourth lanes are unused, and zero or infinite. */
@unmanaged
export class Box {
  lower: v128;
  upper: v128;

  clear(): void {
    this.lower = f32x4.splat(f32.POSITIVE_INFINITY);
    this.upper = f32x4.splat(f32.NEGATIVE_INFINITY);
  }

  include(lower: v128, upper: v128): void {
    this.lower = f32x4.pmin(this.lower, lower);
    this.upper = f32x4.pmax(this.upper, upper);
  }

  get size(): v128 {
    return f32x4.sub(this.upper, this.lower);
  }

  get largestCoordinate(): f32 {
    const reach = f32x4.pmax(f32x4.abs(this.lower), f32x4.abs(this.upper));
    return max(max(f32x4.extract_lane(reach, 0), f32x4.extract_lane(reach, 1)), f32x4.extract_lane(reach, 2));
  }

  /** In double precision, which neither a tiny nor a huge scene can overflow. */
  get halfArea(): f64 {
    const size = this.size;
    const x = f64(f32x4.extract_lane(size, 0));
    const y = f64(f32x4.extract_lane(size, 1));
    const z = f64(f32x4.extract_lane(size, 2));
    return x * y + y * z + z * x;
  }
}

/** A primitive's box, with the primitive's address in the spare lane of the lower corner. */
@unmanaged
export class Reference {
  taggedLower: v128;
  upper: v128;

  set(lower: v128, upper: v128, primitive: usize): void {
    this.taggedLower = i32x4.replace_lane(lower, 3, i32(primitive));
    this.upper = upper;
  }

  copy(other: Reference): void {
    this.taggedLower = other.taggedLower;
    this.upper = other.upper;
  }

  get lower(): v128 {
    return i32x4.replace_lane(this.taggedLower, 3, 0);
  }

  get size(): v128 {
    return f32x4.sub(this.upper, this.lower);
  }

  /** Twice the centre: only its order matters. */
  get centre(): v128 {
    return f32x4.add(this.lower, this.upper);
  }

  get primitive(): usize {
    return i32x4.extract_lane(this.taggedLower, 3);
  }

  /** Zero for a triangle. */
  get placement(): usize {
    return load<u32>(this.primitive, 4 * PRIMITIVE_PLACEMENT);
  }
}

export const REFERENCE_BYTES: usize = 32;

export function referenceAt(address: usize): Reference {
  return changetype<Reference>(address);
}

export function cornerOf(primitive: usize, corner: usize): v128 {
  return i32x4.replace_lane(v128.load(primitive + 12 * corner), 3, 0);
}

/** The references at the addresses from `start` up to `end`, and the box around them. */
@unmanaged
export class Run extends Box {
  /** On each axis, the greatest size of a reference. */
  longest: v128;
  start: usize;
  end: usize;
  /** Whether it stays whole. The builder decides that. */
  isLeaf: bool;

  get count(): i32 {
    return i32((this.end - this.start) / REFERENCE_BYTES);
  }

  cover(start: usize, end: usize): void {
    this.start = start;
    this.end = end;
    this.clear();
    let longest = f32x4.splat(0);
    for (let at = start; at < end; at += REFERENCE_BYTES) {
      const reference = referenceAt(at);
      this.include(reference.lower, reference.upper);
      longest = f32x4.pmax(longest, reference.size);
    }
    this.longest = longest;
  }
}
