import { integratorParameters } from '../core/integrator.js';
import * as param from '../core/parameters.js';
import type { SurfaceHit } from '../core/surface-hit.js';
import type { World } from '../core/world.js';
import type { Ray } from '../math/ray.js';
import { clampParameters } from './indirect-clamp.js';

export const maxDepth = param.integer(
  'The maximum number of segments in a path: 1 shows only emitters, 2 adds direct lighting, and -1 means no limit.',
  { default: -1, min: -1 },
);

export const hidingParameters = {
  hide_emitters: param.boolean(
    'Camera rays pass through area emitters and do not see the environment. Both still light the scene.',
    false,
  ),
  hide_emission_only: param.boolean(
    'With `hide_emitters`, camera rays stop at an area emitter, and see its surface without its emission. In `direct`, the environment is then hidden behind masks too, as it always is in the others.',
    false,
  ),
};

/** The parameters that all path tracers share. */
export const pathParameters = {
  max_depth: maxDepth,
  rr_depth: param.integer('The path depth at which Russian roulette starts.', { default: 5, min: 1 }),
  ...integratorParameters,
  ...hidingParameters,
};

export type PathValues = param.Values<typeof pathParameters>;

/** Those of the unidirectional ones. */
export const clampedPathParameters = { ...pathParameters, ...clampParameters };

export type ClampedPathValues = PathValues & { readonly clamp?: number };

/** Whether camera rays pass through area emitters. */
export function skipsEmitters({ hide_emitters, hide_emission_only }: param.Values<typeof hidingParameters>): boolean {
  return hide_emitters && !hide_emission_only;
}

/** For `skipsEmitters`: finds the first hit that is not on an emitter. Advances the ray past the emitters before it. */
export function intersectPastEmitters(world: World, ray: Ray, hit: SurfaceHit): boolean {
  while (world.intersect(ray, hit)) {
    if (hit.shape.emitter === undefined) return true;
    hit.offsetOrigin(ray.direction, ray.origin);
    ray.tMax -= hit.distance;
  }
  return false;
}
