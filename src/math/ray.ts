import { Vec3 } from './vector.js';

export class Ray {
  readonly origin = new Vec3();
  /** Of unit length. */
  readonly direction = new Vec3(0, 0, 1);
  length = Number.POSITIVE_INFINITY;
}
