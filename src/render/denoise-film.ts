import { denoise } from '../denoise/denoise.js';
import type { DenoiseOptions } from '../denoise/infer.js';
import type { Guides } from '../denoise/input.js';
import type { RgbImage } from '../formats/image/image.js';
import { sharedArray } from '../math/shared-arrays.js';
import type { FilmAccumulator } from './film-accumulator.js';

export type NoiseGuides = Pick<Guides, 'colorError' | 'albedoError' | 'spp'>;

/** The film's image, denoised. Its layers gain the raw image and the features, unless the scene has such layers. */
export async function denoiseFilm(
  film: FilmAccumulator,
  noise: NoiseGuides,
  options: DenoiseOptions,
): Promise<RgbImage> {
  const { width, height } = film.layout.window;
  const raw = film.develop(sharedArray(Float32Array, 3 * width * height));
  return denoise(raw, { ...film.developFeatures(), ...noise }, options);
}
