import * as param from '../../core/parameters.js';
import type { SurfaceHit } from '../../core/surface-hit.js';
import type { World } from '../../core/world.js';
import type { Ray } from '../../math/ray.js';

export const hideEmitters = param.boolean(
  'The camera sees through shapes that emit, and does not see the environment. Both still light the scene.',
  false,
);

/** Finds the first shape along a ray that is no emitter. It moves the ray's origin past those that are. */
export function intersectPastEmitters(world: World, ray: Ray, hit: SurfaceHit): boolean {
  while (world.intersect(ray, hit)) {
    if (hit.shape.emitter === undefined) return true;
    hit.stepOff(ray.direction, ray.origin);
    ray.length -= hit.distance;
  }
  return false;
}
