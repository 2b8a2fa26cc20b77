import type { Color } from '../math/color.js';
import type { Ray } from '../math/ray.js';
import { ClassType } from './class-type.js';
import type { Sampler } from './sampler.js';
import { SceneObject } from './scene-object.js';
import type { World } from './world.js';

/** Estimates the light that arrives along a camera ray. Each thread has its own, so it may keep records between calls. */
export abstract class Integrator extends SceneObject {
  get classType(): ClassType.Integrator {
    return ClassType.Integrator;
  }

  /** Adds one estimate of the radiance to `out`. It may change `ray`. */
  abstract addRadiance(world: World, sampler: Sampler, ray: Ray, out: Color): void;
}

export const DEFAULT_INTEGRATOR = 'path';
