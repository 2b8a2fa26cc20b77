import { sharedArray, sharedCopy } from '../math/shared-arrays.js';
import { schedulerWith, threadCount } from '../scheduler/threads.js';
import type { DenoiseJob } from './denoise-worker.js';
import type { NoisyImage, Planes } from './input.js';
import type { Model } from './model.js';
import { localLevels } from './network-input.js';
import { tilesOf } from './tiles.js';

export interface DenoiseOptions {
  /** The default is one for each core. The image is the same, bit for bit, for any number. */
  readonly threads?: number;
  /** Ends the work, which then throws the signal's reason. */
  readonly signal?: AbortSignal;
}

const WORKER_MODULE = new URL('./denoise-worker.js', import.meta.url);

/** The RGB that the network makes of an image. */
export async function infer(noisy: NoisyImage, model: Model, options: DenoiseOptions = {}): Promise<Float32Array> {
  const threads = threadCount(options.threads);
  const scheduler = schedulerWith(threads);
  const image = inSharedMemory(noisy);
  const job: DenoiseJob = {
    model,
    image,
    levels: localLevels(image),
    output: sharedArray(Float32Array, image.color.length),
  };
  const resources = { job: scheduler.registerResource(job) };
  const tiles = tilesOf(image, threads).values();
  const work = { generateWork: () => tiles.next().value, commit: () => {} };
  try {
    await scheduler.run(
      { ...work, module: WORKER_MODULE, resources, isLocal: true, maxCores: threads },
      options.signal,
    );
  } finally {
    scheduler.unregisterResource(resources.job);
  }
  return job.output;
}

function inSharedMemory({
  width,
  height,
  color,
  albedo,
  normal,
  depth,
  colorError,
  albedoError,
  spp,
}: NoisyImage): NoisyImage {
  const share = (values: Float32Array): Float32Array =>
    values.buffer instanceof SharedArrayBuffer ? values : sharedCopy(Float32Array, values);
  const shareAll = ([x, y, z]: Planes): Planes => [share(x), share(y), share(z)];
  return {
    width,
    height,
    spp: typeof spp === 'object' ? share(spp) : spp,
    color: share(color),
    albedo: albedo && shareAll(albedo),
    normal: normal && shareAll(normal),
    depth: depth && share(depth),
    colorError: colorError && share(colorError),
    albedoError: albedoError && share(albedoError),
  };
}
