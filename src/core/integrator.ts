import type { Color } from '../math/color.js';
import type { Ray } from '../math/ray.js';
import { ClassType } from './class-type.js';
import * as param from './parameters.js';
import type { Sampler } from './sampler.js';
import { SceneObject } from './scene-object.js';
import type { World } from './world.js';

/** What Mitsuba lets every integrator take. One that can hide emitters declares that parameter again. */
export const integratorParameters = {
  hide_emitters: param.boolean('Has no effect on this integrator.', false),
  block_size: param.integer("Has no effect: the film's size decides."),
  samples_per_pass: param.integer('Has no effect: passes have fixed lengths.'),
  timeout: param.float('Has no effect.'),
};

/** Estimates the light that arrives along a camera ray. Each thread has its own, so it may keep records between calls. */
export abstract class Integrator extends SceneObject {
  /** The channels that it gives besides the colour, by their names in an EXR file. They are known once it is activated. */
  extraNames: readonly string[] = [];
  /** Their values for the latest sample. */
  extras = new Float64Array(0);

  get classType(): ClassType.Integrator {
    return ClassType.Integrator;
  }

  /** Whether camera rays must have differentials, even if no texture needs them. */
  get usesRayDifferentials(): boolean {
    return false;
  }

  /** Called once in each thread, when the world is complete. */
  prepare(_world: World): void {}

  /**
   * Adds one estimate of the radiance to `out`, and fills `extras`. It may change `ray`.
   * Returns whether the sample covers the film: the mean of that is a pixel's alpha.
   */
  abstract addRadiance(world: World, sampler: Sampler, ray: Ray, out: Color): boolean;
}

export const DEFAULT_INTEGRATOR = 'path';
