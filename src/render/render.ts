import { InputError, type WarningHandler } from '../errors.js';
import type { RgbImage } from '../formats/image/image.js';
import type { LoadedScene } from '../scene/loaded-scene.js';
import { varyScene } from '../scene/vary-scene.js';
import type { Scheduler } from '../scheduler/scheduler.js';
import { schedulerWith, threadCount } from '../scheduler/threads.js';
import { describeTruncatedPaths } from '../transport/path-limits.js';
import type { DroppedSamples } from './block-renderer.js';
import { Checkpointer } from './checkpointer.js';
import { diagnose } from './diagnose.js';
import { PassDriver, type PassPlan } from './pass-driver.js';
import { type DenoisedPreview, PassReview } from './pass-review.js';
import { RenderState } from './render-state.js';
import { SceneBinding } from './scene-binding.js';

export interface RenderOptions {
  /** The default is one for each core. The image is the same, bit for bit, for any number. */
  readonly threads?: number;
  /** Renders on this scheduler's workers, and not on Shiso's own threads. */
  readonly scheduler?: Scheduler;
  /** False leaves V8's flags, which hold for the whole process, as they are. The render is then slower. */
  readonly v8Flags?: boolean;
  /** Stops after the last pass that fits into this time. The first pass always runs. */
  readonly seconds?: number;
  /** A checkpoint file to save to during the render, and to resume from if it exists. */
  readonly checkpoint?: string;
  /** Denoises the image at the end, on this machine's threads. Its layers then hold the raw image and the features. */
  readonly denoise?: boolean;
  /**
   * Adaptive sampling: a block stops once its relative error is below this, or with `denoise` the error that is left
   * after denoising. The layer `sample_count` then has each pixel's count.
   */
  readonly noiseThreshold?: number;
  /** @internal */
  readonly preview?: DenoisedPreview;
  /** Ends the render, which then throws the signal's reason. */
  readonly signal?: AbortSignal;
  /** Ends the render, which then gives the image so far. */
  readonly stopSignal?: AbortSignal;
  /** `develop` gives the raw image so far. */
  readonly onProgress?: (progress: Progress, develop: () => RgbImage) => void;
  readonly onWarning?: WarningHandler;
}

/** Counted in samples over all pixels. Those that adaptive sampling has left out count as done, and it may end early. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}

/** The counts include what a checkpoint held. */
export interface RenderResult {
  readonly image: RgbImage;
  /** How many samples every pixel has. After adaptive sampling, the most that any has. */
  readonly spp: number;
  /** Samples over all pixels. */
  readonly paths: number;
  /** Shadow rays included. */
  readonly rays: number;
  /** How many samples were NaN or infinite, and so were dropped. */
  readonly droppedSamples: number;
}

/** The checkpoint could not be saved, which ends the render. */
export class CheckpointError extends InputError {
  constructor(
    { reason, position }: InputError,
    /** What was rendered until then. */
    readonly result: RenderResult,
  ) {
    super(`${reason} The render ended at ${result.spp} spp.`, position);
  }
}

export async function render(scene: LoadedScene, options: RenderOptions = {}): Promise<RenderResult> {
  const { seconds = Number.POSITIVE_INFINITY, checkpoint, noiseThreshold = 1, onWarning } = options;
  if (!(noiseThreshold > 0)) throw new InputError(`The noise threshold must be above 0, but is ${noiseThreshold}.`);
  if (!(seconds > 0)) throw new InputError(`The time limit must be above 0 seconds, but is ${seconds}.`);
  const deadline = performance.now() + 1000 * seconds;
  const checkpointer = checkpoint === undefined ? undefined : await Checkpointer.open(checkpoint, scene, onWarning);
  try {
    return await renderUntil(deadline, checkpointer?.scene ?? scene, checkpointer, options);
  } finally {
    await checkpointer?.close();
  }
}

async function renderUntil(
  deadline: number,
  scene: LoadedScene,
  checkpointer: Checkpointer | undefined,
  options: RenderOptions,
): Promise<RenderResult> {
  const { signal, stopSignal, onProgress, denoise = false, noiseThreshold, preview } = options;
  // A render that is extended keeps the sample count that its sampler was set up for.
  const spp = checkpointer?.header.plannedSamples ?? scene.spp;
  const planned = spp === scene.spp ? scene : await varyScene(scene, { spp });
  const estimatesNoise = denoise || noiseThreshold !== undefined;
  const state = new RenderState(planned.root, checkpointer?.takeSaved(), { estimatesNoise });

  const { film, schedule } = state;
  const { width, height } = film.layout.sampledArea;
  const total = width * height * Math.max(scene.spp, state.cursor.passEnd);
  const develop = (): RgbImage => film.develop();
  const afterCommit = (): void => {
    checkpointer?.saveIfDue(state);
    onProgress?.({ done: film.paths + schedule.skippedPaths, total }, develop);
  };
  const anySignal = AbortSignal.any([signal, stopSignal, checkpointer?.failure.signal].filter((each) => !!each));
  const review = new PassReview(state, {
    noiseThreshold,
    isPerPixel: scene.root.integrator.isPerPixel,
    denoise: denoise ? () => denoiseState(state, { ...options, signal: anySignal }) : undefined,
    preview,
  });
  const plan = { samples: scene.spp, deadline, gathersFeatures: denoise, review, signal: anySignal, afterCommit };
  try {
    await runPasses(planned, state, plan, options);
  } catch (error) {
    if (!(stopSignal?.aborted && error === stopSignal.reason)) throw error;
  } finally {
    await checkpointer?.finish(state).catch(async (error) => {
      throw error instanceof InputError ? new CheckpointError(error, await resultOf(state, scene, options)) : error;
    });
  }
  return resultOf(state, scene, options);
}

async function resultOf(state: RenderState, scene: LoadedScene, options: RenderOptions): Promise<RenderResult> {
  const { film, schedule, cursor, rays, dropped } = state;
  const { denoise, noiseThreshold, preview, onWarning } = options;
  if (dropped) onWarning?.({ reason: describeDropped(dropped) });
  if (state.truncatedPaths > 0) onWarning?.({ reason: describeTruncatedPaths(state.truncatedPaths) });
  // Until the first pass ends, part of the image is black.
  const isDenoised = denoise && cursor.samples > 0;
  let image = isDenoised ? await denoiseState(state, options, true) : film.develop();
  if (isDenoised) preview?.showDenoised(image);
  if (noiseThreshold !== undefined || !schedule.isUniform) {
    image = {
      ...image,
      layers: { 'sample_count.Y': schedule.sampleCounts(cursor), ...image.layers },
    };
  }
  if (onWarning && cursor.samples > 0) for (const warning of diagnose(scene.root, image)) onWarning(warning);
  return { image, spp: cursor.samples, paths: film.paths, rays, droppedSamples: dropped?.count ?? 0 };
}

async function denoiseState(
  { film, noiseGuides }: RenderState,
  options: RenderOptions,
  isFinal = false,
): Promise<RgbImage> {
  const { denoiseFilm } = await import('./denoise-film.js');
  // Freeing the features at once needs one of V8's flags.
  return denoiseFilm(film, noiseGuides, { ...options, isFinal: isFinal && options.v8Flags !== false });
}

async function runPasses(
  scene: LoadedScene,
  state: RenderState,
  plan: PassPlan,
  options: RenderOptions,
): Promise<void> {
  const threads = threadCount(options.threads);
  const binding = new SceneBinding(options.scheduler ?? schedulerWith(threads), scene, options);
  try {
    await new PassDriver(state, { ...plan, maxCores: options.scheduler ? undefined : threads }).run(binding);
  } finally {
    binding.release();
  }
}

function describeDropped({ count, first: { x, y, sample } }: DroppedSamples): string {
  const what = count === 1 ? '1 sample was' : `${count} samples were`;
  return `${what} not finite and dropped; the first is sample ${sample} of pixel (${x}, ${y}). Look for NaN or infinite values in the scene's images.`;
}
