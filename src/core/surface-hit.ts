import { RayHit } from '../accel/tracer.js';
import { Frame } from '../math/frame.js';
import type { Ray } from '../math/ray.js';
import { Vec2, Vec3 } from '../math/vector.js';
import type { Shape } from './shape.js';

/** Eight times what rounding a coordinate to single precision can move it, relative to its size. */
export const ROUNDING_BOUND = 2 ** -21;

/** A point on a shape, in world space: Mitsuba's `Intersection`. The caller owns it, and it is filled in place. */
export class SurfaceHit extends RayHit {
  shape!: Shape;
  readonly point = new Vec3();
  /** How far from the surface a ray must start, so that it cannot hit the same spot again. */
  clearance = Number.NaN;
  readonly geometricNormal = new Vec3(0, 0, 1);
  /** The shading frame. Its tangent follows `dpdu` where the shape is parametrized. */
  readonly frame = new Frame();

  /** Texture coordinates, and the point's derivatives by them. Filled only where `Shape.isParametrized`. */
  readonly uv = new Vec2();
  readonly dpdu = new Vec3(1, 0, 0);
  readonly dpdv = new Vec3(0, 1, 0);

  /** Starts a ray from here, in a direction given in the shading frame. */
  spawnRay(localDirection: Vec3, ray: Ray): void {
    this.frame.toWorld(localDirection, ray.direction);
    this.stepOff(ray.direction, ray.origin);
    ray.length = Number.POSITIVE_INFINITY;
  }

  /** The point, moved clear of the surface on the side that a world direction points to. */
  stepOff(direction: Vec3, out: Vec3): Vec3 {
    const { point, geometricNormal: normal } = this;
    const step = normal.dot(direction) > 0 ? this.clearance : -this.clearance;
    out.x = point.x + step * normal.x;
    out.y = point.y + step * normal.y;
    out.z = point.z + step * normal.z;
    return out;
  }

  copy(hit: SurfaceHit): this {
    this.shape = hit.shape;
    this.shapeIndex = hit.shapeIndex;
    this.primitive = hit.primitive;
    this.distance = hit.distance;
    this.clearance = hit.clearance;
    this.barycentrics.copy(hit.barycentrics);
    this.point.copy(hit.point);
    this.geometricNormal.copy(hit.geometricNormal);
    this.frame.copy(hit.frame);
    this.uv.copy(hit.uv);
    this.dpdu.copy(hit.dpdu);
    this.dpdv.copy(hit.dpdv);
    return this;
  }
}
