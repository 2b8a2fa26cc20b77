import { Vec3 } from './vector.js';

export class Ray {
  readonly origin = new Vec3();
  /** Of unit length, except in a ray that is only tested for blockers. */
  readonly direction = new Vec3(0, 0, 1);
  /** In multiples of the direction. */
  length = Number.POSITIVE_INFINITY;
}
