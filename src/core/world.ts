import type { Bvh } from '../accel/bvh.js';
import { Tracer } from '../accel/tracer.js';
import { Ray } from '../math/ray.js';
import type { Vec2 } from '../math/vector.js';
import type { Emitter, LightSample } from './emitter.js';
import type { Shape } from './shape.js';
import type { SurfaceHit } from './surface-hit.js';

/** A scene's shapes and lights as an integrator sees them: something to trace rays in. */
export class World {
  private readonly tracer: Tracer;
  private readonly environment: Emitter | undefined;
  private readonly shadowRay = new Ray();

  constructor(
    bvh: Bvh,
    readonly shapes: readonly Shape[],
    readonly emitters: readonly Emitter[],
  ) {
    this.tracer = new Tracer(bvh);
    this.environment = emitters.find((emitter) => emitter.isEnvironment);
  }

  intersect(ray: Ray, hit: SurfaceHit): boolean {
    if (!this.tracer.intersect(ray, hit)) return false;
    const shape = this.shapes[hit.shapeIndex];
    hit.shape = shape;
    hit.point.setAlong(ray.origin, ray.direction, hit.distance);
    shape.completeHit(hit);
    if (shape.hasTangents) hit.frame.completeAlong(hit.dpdu);
    else hit.frame.complete();
    return true;
  }

  /** Chooses an emitter, all equally often, and a direction to it. It changes `u`. */
  sampleLight(from: SurfaceHit, u: Vec2, light: LightSample): boolean {
    const count = this.emitters.length;
    if (count === 0) return false;
    const index = (u.x * count) | 0;
    u.x = u.x * count - index;
    light.emitter = this.emitters[index];
    if (!light.emitter.sample(from.point, u, light)) return false;
    light.pdf /= count;
    return true;
  }

  /**
   * Sets the radiance emitted back along a ray by what it hit, or by the environment if it hit nothing, and the density
   * that `sampleLight` has for that ray. Returns false if there is no emitter there.
   */
  evaluateLight(ray: Ray, hit: SurfaceHit, didHit: boolean, light: LightSample): boolean {
    const emitter = didHit ? hit.shape.emitter : this.environment;
    if (emitter === undefined) return false;
    emitter.evaluate(ray, hit, light);
    light.pdf /= this.emitters.length;
    return true;
  }

  /** Whether nothing lies between a point and the light that was sampled for it. */
  isVisible(from: SurfaceHit, light: LightSample): boolean {
    const ray = this.shadowRay;
    from.stepOff(light.direction, ray.origin);
    if (light.isFromEnvironment) {
      ray.direction.copy(light.direction);
      ray.length = Number.POSITIVE_INFINITY;
    } else {
      const { point, geometricNormal: normal, clearance } = light.source;
      ray.direction.setAlong(point, normal, normal.dot(light.direction) < 0 ? clearance : -clearance);
      ray.direction.setDifference(ray.direction, ray.origin);
      ray.length = 1;
    }
    return !this.tracer.isOccluded(ray);
  }
}
