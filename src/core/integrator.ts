import type { Color } from '../math/color.js';
import type { Ray } from '../math/ray.js';
import type { Camera } from './camera.js';
import { ClassType } from './class-type.js';
import type { OnlineLearning } from './online-learning.js';
import * as param from './parameters.js';
import type { Sampler } from './sampler.js';
import { SceneObject } from './scene-object.js';
import type { SplatList } from './splats.js';
import type { World } from './world.js';

/** The parameters that every Mitsuba integrator accepts. One that supports `hide_emitters` declares it again. */
export const integratorParameters = {
  hide_emitters: param.ignored(param.boolean('This integrator cannot hide emitters.', false)),
  block_size: param.ignored(param.integer('The block size is chosen from the size of the film.')),
  samples_per_pass: param.ignored(param.integer('The number of samples in each pass follows a fixed schedule.')),
  timeout: param.ignored(param.float('`--time` limits a render.')),
};

/** Estimates the radiance along a camera ray. Each thread has its own, so it may keep scratch records. */
export abstract class Integrator extends SceneObject {
  /**
   * Its arbitrary output variables (AOVs), by their channel names in an EXR file. They are known once it is activated.
   */
  aovNames: readonly string[] = [];
  /** Their values for the latest sample. */
  aovValues = new Float64Array(0);
  /** An integrator that does light tracing adds its splats to this. */
  splats: SplatList | undefined = undefined;
  /** The AOV channels that are the red of an RGB copy of its image. The film adds the splats to those layers too. */
  splatLayers: readonly number[] = [];
  /** False if the splats are the image, so that adaptive sampling cannot stop one block before the others. */
  isPerPixel = true;
  /** Set by an integrator that learns between passes. */
  onlineLearning: OnlineLearning | undefined = undefined;
  /** Whether its image is black without emitters. */
  readonly needsEmitters: boolean = true;

  get classType(): ClassType.Integrator {
    return ClassType.Integrator;
  }

  /** Called once in each thread, when the world is complete. */
  prepare(_world: World, _camera: Camera): void {}

  /**
   * Adds one estimate of the radiance to `out`, and fills `aovValues`. It may change `ray`.
   * Returns the sample's alpha: false where the film should stay transparent.
   */
  abstract addRadiance(world: World, sampler: Sampler, ray: Ray, out: Color): boolean;

  /** Called for the sampler that `addRadiance` will get: the place to request sample arrays. */
  configureSampler(_sampler: Sampler): void {}

  /** Whether camera rays must have differentials, even if no texture needs them. */
  get usesRayDifferentials(): boolean {
    return false;
  }

  /** Whether it renders participating media. A scene that has them warns if not. */
  get tracesMedia(): boolean {
    return false;
  }
}

export const DEFAULT_INTEGRATOR = 'path';
