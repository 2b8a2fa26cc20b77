// The reference image of a scene, the error of a render against it, and the reference's own error.

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import type { RgbImage } from '../../formats/image/image.js';
import { linearRgb } from '../../formats/image/image.js';
import { readImage } from '../../formats/image/read-image.js';
import { PACKAGE } from '../../platform/node/package-info.js';
import { contentHash, sceneFingerprint } from '../../render/fingerprint.js';
import { render } from '../../render/render.js';
import { writeImage } from '../../render/write-image.js';
import type { LoadedScene } from '../../scene/loaded-scene.js';
import { varyScene } from '../../scene/vary-scene.js';
import { RELATIVE_MSE_EPSILON } from '../metrics/compare-images.js';
import type { Metric, ReferenceInfo, WorkOptions } from './problem.js';

export interface Reference {
  readonly image: RgbImage;
  readonly origin: Omit<ReferenceInfo, 'squaredError'>;
  /**
   * A rendered reference is the mean of two independent renders, and this is one of them. Its expected MSE against
   * `image` equals that of `image` against the ground truth.
   */
  readonly half?: RgbImage;
}

/** The version in the names of cached files. Each is a PFM image: one half of a reference. */
const CACHE_VERSION = 1;
/** No trial uses these seeds. */
const HALF_SEEDS = [2 ** 31, 2 ** 31 + 1];

/** Renders the scene with its own integrator and `sobol`, unless the `cache` folder has the result. */
export async function renderReference(
  scene: LoadedScene,
  samples: number,
  cache: string,
  options: WorkOptions,
): Promise<Reference> {
  const spp = Math.ceil(samples / HALF_SEEDS.length);
  const halves: RgbImage[] = [];
  let source: ReferenceInfo['source'] = 'cached';
  for (const [index, seed] of HALF_SEEDS.entries()) {
    const half = await varyScene(scene, { sampler: 'sobol', spp, seed });
    const file = join(cache, await cacheName(half, seed));
    // A missing or damaged cache file is rendered again.
    let image = await readLinearImage(file, scene).catch(() => undefined);
    if (!image) {
      const onProgress: WorkOptions['onProgress'] = ({ done, total }) =>
        options.onProgress?.({ done: index * total + done, total: HALF_SEEDS.length * total });
      const { width, height, data } = (await render(half, { ...options, onProgress })).image;
      image = { width, height, channels: 3, data };
      await writeImage(file, image);
      source = 'rendered';
    }
    halves.push(image);
  }
  const [first, second] = halves;
  const image = { ...first, data: first.data.map((value, i) => (value + second.data[i]) / 2) };
  return { image, half: first, origin: { source, samples: spp * HALF_SEEDS.length } };
}

export async function readReference(file: string, scene: LoadedScene): Promise<Reference> {
  return { image: await readLinearImage(file, scene), origin: { source: 'file', file } };
}

/** The key includes Shiso's version, since a new release may fix a bug that changes the image. */
async function cacheName(half: LoadedScene, seed: number): Promise<string> {
  const key = contentHash(JSON.stringify([await sceneFingerprint(half), half.spp, seed, PACKAGE.version]));
  return `reference-v${CACHE_VERSION}-${key.slice(0, 24)}.pfm`;
}

async function readLinearImage(file: string, scene: LoadedScene): Promise<RgbImage> {
  const refuse = (reason: string): never => {
    throw new InputError(reason, { file });
  };
  const bytes = await readFile(file).catch(({ code }: NodeJS.ErrnoException) =>
    refuse(`Cannot read the reference: ${code === 'ENOENT' ? 'there is no such file' : `the system says ${code}`}.`),
  );
  const stored = await readImage(bytes, file);
  const { width, height, data } = stored;
  if (!(data instanceof Float32Array)) refuse('A reference must hold linear radiance. Give an EXR, PFM or HDR image.');
  if (width !== scene.width || height !== scene.height) {
    refuse(
      `The reference is ${width}x${height}, but the render is ${scene.width}x${scene.height}. Set --size to match.`,
    );
  }
  const image = linearRgb(stored, true);
  if (!image.data.every(Number.isFinite)) refuse('The reference has pixels that are NaN or infinite.');
  return image;
}

/** The image minus the reference, for each pixel and channel, scaled so that the mean square is the metric. */
export function residualsOf(image: RgbImage, reference: RgbImage, metric: Metric): Float32Array {
  return reference.data.map(
    (value, i) => (image.data[i] - value) / (metric === 'mse' ? 1 : Math.sqrt(value ** 2 + RELATIVE_MSE_EPSILON)),
  );
}

export function meanSquare(values: Float32Array): number {
  return values.reduce((sum, value) => sum + value * value, 0) / values.length;
}

/**
 * Estimates a reference's MSE from independent, unbiased renders. Their residuals are correlated only through the
 * reference's error, so the expected product of any two renders' residuals is that MSE. This averages all such pairs.
 */
export class ReferenceErrorEstimator {
  private sum: Float32Array | undefined;
  private sumOfMeanSquares = 0;
  private count = 0;

  add(residuals: Float32Array): void {
    this.sum = this.sum?.map((value, i) => value + residuals[i]) ?? residuals;
    this.sumOfMeanSquares += meanSquare(residuals);
    this.count++;
  }

  get squaredError(): number {
    const { sum, sumOfMeanSquares, count } = this;
    return sum && count > 1 ? Math.max((meanSquare(sum) - sumOfMeanSquares) / (count * (count - 1)), 0) : 0;
  }
}
