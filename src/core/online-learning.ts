import type { RgbImage } from '../formats/image/image.js';
import type { Rectangle } from './image-block.js';

/** A range of samples for every pixel in a block. Its result must not depend on the units that a thread ran before. */
export interface WorkUnit {
  readonly area: Rectangle;
  readonly firstSample: number;
  readonly sampleCount: number;
  /** Whether to gather the denoiser's albedo, normal and depth too. */
  readonly gathersFeatures?: boolean;
  /** Whether to gather nothing else. The integrator then never sees the unit. */
  readonly skipsRadiance?: boolean;
}

/** How the current pixel is sampled. Nothing in it may depend on the values of those samples. */
export class PixelPlan {
  /** The weight of this pass's samples against those of other passes. It must be 1 in a unit that has splats. */
  sampleWeight = 1;
  /** How many samples to take for each of the unit's. Together they have the weight of one. */
  sampleMultiplier = 1;
  /** Added to their sample indices. */
  sampleIndexOffset = 0;
}

/**
 * The hooks of an integrator that learns while it renders, such as path guiding. Work units send training samples to a
 * `Learner` on the main thread. Between passes, that fits a new model and sends it to every thread.
 *
 * The three types are plain data that `packData` takes, since they go to other machines and into checkpoints.
 */
export interface OnlineLearning<
  Samples extends object = object,
  Model extends object = object,
  State extends object = object,
> {
  /** Read after each `startPixel`. Without one, all pixels and passes are sampled alike. */
  readonly pixelPlan?: PixelPlan;

  /** Called on the main thread, once for each render. `saved` is the `state` of the learner in a checkpoint. */
  createLearner(saved?: State): Learner<Samples, Model, State> | undefined;

  /** Takes the model for the units that follow: undefined until the learner has one. */
  setModel(model: Model | undefined): void;

  startUnit?(unit: WorkUnit): void;

  startPixel?(x: number, y: number): void;

  /** Called after the unit's last pixel, so work that belongs to no pixel goes here. Returns its training samples. */
  finishUnit(unit: WorkUnit): Samples | undefined;
}

/** The main thread's half of `OnlineLearning`. Nothing in it may depend on the clock. */
export abstract class Learner<
  Samples extends object = object,
  Model extends object = object,
  State extends object = object,
> {
  /** Undefined until the first `learn`. */
  abstract readonly model: Model | undefined;
  /** All that `createLearner` needs to resume from here, the model included. Checkpoints store it. */
  abstract readonly state: State;

  /** Takes what `finishUnit` returned, in the order of the units. */
  abstract addSamples(samples: Samples): void;

  /** Whether to learn once each pixel has this many samples. It is asked for each power of two. */
  abstract learnsAfter(spp: number): boolean;

  /** One training iteration. `develop` gives the image so far. */
  abstract learn(spp: number, develop: () => RgbImage): void;
}
