import type { Transform } from '../math/transform.js';
import type { Quadric, Triangles } from './geometry.js';
import { PRIMITIVE_INDEX, PRIMITIVE_PLACEMENT, PRIMITIVE_SHAPE, PRIMITIVE_WORDS } from './layout.js';

/** For each axis, the least and the greatest coordinate. */
export type Bounds = readonly (readonly [number, number])[];

/** Writes the `PRIMITIVE_` records of `layout.ts`. */
export class BuilderInput {
  count = 0;
  private readonly floats: Float32Array;
  private readonly words: Uint32Array;

  constructor(buffer: ArrayBuffer, start: number) {
    this.floats = new Float32Array(buffer, start);
    this.words = new Uint32Array(buffer, start);
  }

  addTriangles({ positions, indices }: Triangles, shape: number): void {
    for (let triangle = 0; 3 * triangle < indices.length; triangle++) {
      const record = this.count * PRIMITIVE_WORDS;
      for (let corner = 0; corner < 3; corner++) {
        const vertex = 3 * indices[3 * triangle + corner];
        for (let axis = 0; axis < 3; axis++) this.floats[record + 3 * corner + axis] = positions[vertex + axis];
      }
      this.words[record + PRIMITIVE_SHAPE] = shape;
      this.words[record + PRIMITIVE_INDEX] = triangle;
      this.words[record + PRIMITIVE_PLACEMENT] = 0;
      if (hasArea(this.floats, record)) this.count++;
    }
  }

  addPlacement(reference: number, bounds: Bounds): void {
    const record = this.count++ * PRIMITIVE_WORDS;
    for (const [axis, [lower, upper]] of bounds.entries()) {
      // Rounding to single precision must not shrink the box.
      const padding = (Math.abs(lower) + Math.abs(upper)) * 2 ** -22;
      this.floats[record + axis] = this.floats[record + 3 + axis] = lower - padding;
      this.floats[record + 6 + axis] = upper + padding;
    }
    this.words[record + PRIMITIVE_PLACEMENT] = reference;
  }

  /** Of all that was added. */
  bounds(): Bounds {
    return [0, 1, 2].map((axis) => {
      let lower = this.count > 0 ? this.floats[axis] : 0;
      let upper = lower;
      for (let at = axis; at < this.count * PRIMITIVE_WORDS; at += PRIMITIVE_WORDS) {
        lower = Math.min(lower, this.floats[at], this.floats[at + 3], this.floats[at + 6]);
        upper = Math.max(upper, this.floats[at], this.floats[at + 3], this.floats[at + 6]);
      }
      return [lower, upper];
    });
  }
}

export function quadricBounds({ kind, toWorld }: Quadric): Bounds {
  return [0, 1, 2].map((axis) => {
    const [x, y, z, centre] = toWorld.row(axis);
    const reach = { sphere: Math.hypot(x, y, z), disk: Math.hypot(x, y), cylinder: Math.hypot(x, y) + Math.abs(z) }[
      kind
    ];
    return [centre - reach, centre + reach];
  });
}

export function transformBounds(bounds: Bounds, toWorld: Transform): Bounds {
  return [0, 1, 2].map((axis) => {
    const row = toWorld.row(axis);
    const extreme = (choose: (a: number, b: number) => number): number =>
      bounds.reduce((sum, [lower, upper], i) => sum + choose(row[i] * lower, row[i] * upper), row[3]);
    return [extreme(Math.min), extreme(Math.max)];
  });
}

/** A triangle without area has no normal, so it is left out. Its neighbours close the gap. */
function hasArea(corners: Float32Array, at: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const u = at + axis;
    const v = at + ((axis + 1) % 3);
    const forward = (corners[u + 3] - corners[u]) * (corners[v + 6] - corners[v]);
    const backward = (corners[v + 3] - corners[v]) * (corners[u + 6] - corners[u]);
    if (forward !== backward) return true;
  }
  return false;
}
