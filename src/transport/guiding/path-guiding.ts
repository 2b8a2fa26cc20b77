// The `guided` integrator, which docs/guiding.md describes. Its files, in reading order:
//
//   path-guiding, guiding-model      the hooks for the renderer, and what is learned
//   guided-path-tracer               the path tracer that uses the model, by way of:
//     guided-nee, light-bins                  learned light selection
//     directional-guiding, direction-bins     learned sampling of directions
//     rrs, sample-stream                      Russian roulette and splitting
//   caustic-tracer, caustic-mis      light tracing for caustics
//   training-samples                 what the workers record
//   guiding-learner                  the training iterations, on the main thread
import type { Camera } from '../../core/camera.js';
import { type OnlineLearning, PixelPlan, type WorkUnit } from '../../core/online-learning.js';
import { Color } from '../../math/color.js';
import { hashWith, toUnit } from '../../math/hash.js';
import type { CausticTracer } from './caustic-tracer.js';
import { fromStored } from './checkpoint-format.js';
import { errorWeightAt } from './error-weights.js';
import type { GuidedPathTracer } from './guided-path-tracer.js';
import { GuidingLearner, MAX_PATHS_PER_ITERATION, PATHS_FOR_TREE } from './guiding-learner.js';
import { type GuidingModel, trainsAfter } from './guiding-model.js';
import type { LightBins } from './light-bins.js';
import { TrainingRecorder, type TrainingSamples } from './training-samples.js';

/** The weight of the passes before there is a cache, whose samples have several times the variance of later ones. */
const UNGUIDED_PASS_WEIGHT = 0.25;

/** One thread's side of path guiding: gives the tracers the model and each pixel's weight, and returns training samples. */
export class PathGuiding implements OnlineLearning<TrainingSamples, GuidingModel> {
  readonly pixelPlan = new PixelPlan();
  private model: GuidingModel | undefined = undefined;
  /** Whether another training iteration will follow. */
  private isTraining = false;
  /** The probability that a pixel's paths are recorded as training samples. */
  private recordingProbability = Number.NaN;
  /** Of the current work unit. */
  private firstSample = 0;
  private readonly recorder = new TrainingRecorder();
  private readonly errorWeight = new Color();

  constructor(
    private readonly camera: Camera,
    private readonly lightBins: LightBins,
    private readonly tracer: GuidedPathTracer,
    private readonly causticTracer: CausticTracer | undefined,
  ) {}

  createLearner(saved?: object): GuidingLearner {
    const { film, sampler } = this.camera;
    return new GuidingLearner(film.window, sampler.sampleCount, this.lightBins.widths, saved && fromStored(saved));
  }

  setModel(model: GuidingModel | undefined): void {
    const { film, sampler } = this.camera;
    const cache = model?.cache;
    this.model = model;
    this.tracer.setModel(model);
    this.causticTracer?.setCache(cache);
    this.pixelPlan.sampleWeight = cache ? 1 : UNGUIDED_PASS_WEIGHT;

    // Until the next iteration, each pixel takes as many samples again as it has had.
    const spp = model?.spp ?? 0;
    const pixelsToRecord = spp === 0 ? PATHS_FOR_TREE : MAX_PATHS_PER_ITERATION / spp;
    this.isTraining = trainsAfter(Math.max(2 * spp, 1), sampler.sampleCount);
    this.recordingProbability = this.isTraining ? pixelsToRecord / (film.window.width * film.window.height) : 0;
  }

  startUnit({ firstSample }: WorkUnit): void {
    this.firstSample = firstSample;
  }

  startPixel(x: number, y: number): void {
    const { firstSample, errorWeight } = this;
    const cache = this.model?.cache;
    if (cache) errorWeightAt(cache.errorWeights, x, y, errorWeight);
    else errorWeight.fill(1);
    const isRecorded = toUnit(hashWith(hashWith(firstSample, x), y)) < this.recordingProbability;
    this.tracer.startPixel(firstSample, errorWeight, isRecorded ? this.recorder : undefined);
  }

  finishUnit(unit: WorkUnit): TrainingSamples | undefined {
    const caustics = this.causticTracer?.traceUnit(unit);
    return this.recorder.take(this.isTraining ? caustics : undefined);
  }
}
