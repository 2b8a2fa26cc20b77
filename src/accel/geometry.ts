import type { Transform } from '../math/transform.js';

/** What rays can hit. */
export type Geometry = Triangles | Quadric | PlacedGroup;

export interface Triangles {
  readonly kind: 'triangles';
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
}

/** Of radius 1 about the origin. The disk lies in z = 0, and the open cylinder runs from z = -1 to 1. */
export interface Quadric {
  readonly kind: 'sphere' | 'disk' | 'cylinder';
  readonly toWorld: Transform;
}

/** Instances with the same `group` array share one tree. A group holds no instances. */
export interface PlacedGroup {
  readonly kind: 'instance';
  readonly toWorld: Transform;
  readonly group: readonly Geometry[];
}
