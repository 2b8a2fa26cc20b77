// The denoiser, which docs/denoising.md describes. Its files, in reading order:
//
//   denoise, tiles, denoise-worker     splitting the image among the threads
//   layer, kernel/convolve             rows on demand, and the WebAssembly that convolves them
//   network-input, u-net, model        the network
//   filter-pyramid                     applying the kernels that it predicts
//   james-stein                        falling back on the raw image where that is better
//   conserve-energy                    keeping the mean brightness

import { makeGrey, planeOf, type RgbImage } from '../formats/image/image.js';
import { sharedArray, sharedCopy } from '../math/shared-arrays.js';
import { schedulerWith, threadCount } from '../scheduler/threads.js';
import { conserveEnergy } from './conserve-energy.js';
import type { DenoiseJob } from './denoise-worker.js';
import type { Guides, NoisyImage, Planes } from './input.js';
import { type Model, shippedModel } from './model.js';
import { localLevels } from './network-input.js';
import { tilesOf } from './tiles.js';

export interface DenoiseOptions {
  /** The default is one for each core. The image is the same, bit for bit, for any number. */
  readonly threads?: number;
  /** Ends the work, which then throws the signal's reason. */
  readonly signal?: AbortSignal;
}

const WORKER_MODULE = new URL('./denoise-worker.js', import.meta.url);

/** The result keeps the image's alpha and layers, and gains the layers `raw`, `albedo`, `normal` and `depth`. */
export async function denoise(image: RgbImage, guides: Guides, options: DenoiseOptions = {}): Promise<RgbImage> {
  const { width, height, data: color, alpha } = image;
  const data = await infer({ ...guides, width, height, color }, await shippedModel(), options);
  // The colour is premultiplied, so no light may spread to where nothing was seen.
  for (let i = 0; alpha && i < alpha.length; i++) if (alpha[i] === 0) data.set(color.subarray(3 * i, 3 * i + 3), 3 * i);
  conserveEnergy(data, image);
  if (image.pixelFormat === 'luminance') makeGrey(data);
  const layers = {
    ...layerOf(
      'raw',
      'RGB',
      [0, 1, 2].map((channel) => planeOf(color, channel)),
    ),
    ...layerOf('albedo', 'RGB', guides.albedo),
    ...layerOf('normal', 'XYZ', guides.normal),
    ...layerOf('depth', 'Z', guides.depth && [guides.depth]),
  };
  return { ...image, data, layers: { ...layers, ...image.layers } };
}

function layerOf(name: string, channels: string, planes: readonly Float32Array[] = []): Record<string, Float32Array> {
  return Object.fromEntries(planes.map((plane, index) => [`${name}.${channels[index]}`, plane]));
}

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
