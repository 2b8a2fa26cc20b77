import { denoise } from '../denoise/denoise.js';
import type { DenoiseOptions } from '../denoise/infer.js';
import type { Guides } from '../denoise/input.js';
import type { RgbImage } from '../formats/image/image.js';
import { sharedArray } from '../math/shared-arrays.js';
import { host } from '../platform/index.js';
import type { FilmAccumulator } from './film-accumulator.js';

export type NoiseGuides = Pick<Guides, 'colorError' | 'albedoError' | 'spp'>;

/** The film's image, denoised. Its layers gain the raw image and the features, unless the scene has such layers. */
export async function denoiseFilm(
  film: FilmAccumulator,
  noise: NoiseGuides,
  options: DenoiseOptions & { readonly isFinal?: boolean },
): Promise<RgbImage> {
  const { width, height } = film.layout.window;
  const features = film.developFeatures();
  if (options.isFinal) {
    // Their sums take as much memory as the denoiser is about to.
    film.dropFeatures();
    host.engine.releaseSharedMemory();
  }
  const raw = film.develop(sharedArray(Float32Array, 3 * width * height));
  return denoise(raw, { ...features, ...noise }, options);
}
