import type { Rectangle } from '../core/image-block.js';
import type { RgbImage } from '../formats/image/image.js';
import type { FilmAccumulator } from './film-accumulator.js';
import { PassVariance, type PassVarianceData } from './pass-variance.js';
import { intersection } from './work-units.js';

export interface NoiseData {
  readonly color: PassVarianceData;
  readonly albedo?: PassVarianceData;
  readonly denoised?: PassVarianceData;
  /** The total weight of a pixel's samples, for each block. */
  readonly weights: Float64Array;
}

/** Up to here, every pass is measured. */
const LAST_SHORT_PASS = 128;

/**
 * Whether the noise is measured when a pass ends at this count. Later only at 2ᵏ and 3 · 2ᵏ: the samples between two
 * measurements must be stratified together as the whole render's are, or the estimate comes out too high.
 */
export function isMeasuredAt(samples: number): boolean {
  return samples <= LAST_SHORT_PASS || samples / (samples & -samples) <= 3;
}

/** The standard errors of each pixel's colour, albedo and denoised colour, each as the mean of red, green and blue. */
export class NoiseEstimate {
  readonly color: PassVariance;
  albedo: PassVariance | undefined;
  denoised: PassVariance | undefined;
  private readonly weights: Float64Array;
  private readonly areas: readonly Rectangle[];

  constructor(
    private readonly film: FilmAccumulator,
    blocks: readonly Rectangle[],
    saved?: NoiseData,
  ) {
    this.areas = blocks.map((block) => intersection(block, film.layout.window));
    this.weights = saved?.weights ?? new Float64Array(blocks.length).fill(film.weightPerPixel);
    this.color = this.track(saved?.color);
    this.albedo = saved?.albedo && this.track(saved.albedo);
    this.denoised = saved?.denoised && this.track(saved.denoised);
  }

  get data(): NoiseData {
    const { color, albedo, denoised, weights } = this;
    return { color: color.data, albedo: albedo?.data, denoised: denoised?.data, weights };
  }

  addUnit(block: number, weight: number): void {
    this.weights[block] += weight;
  }

  measure(hasFeatures: boolean): void {
    const { film, weights } = this;
    this.color.measure(weights, (area) => greyOf(film.developColor(area), { ...area, x: 0, y: 0 }));
    if (!hasFeatures) return;
    this.albedo ??= this.track();
    this.albedo.measure(weights, (area) => film.developGreyAlbedo(area));
  }

  /** The denoised image's change also holds that of its bias, so it stands for all the error that is left. */
  measureDenoised(image: RgbImage): void {
    const { window } = this.film.layout;
    this.denoised ??= this.track();
    this.denoised.measure(this.weights, (area) =>
      greyOf(image, { ...area, x: area.x - window.x, y: area.y - window.y }),
    );
  }

  private track(saved?: PassVarianceData): PassVariance {
    return new PassVariance(this.film.layout.window, this.areas, saved);
  }
}

/** The mean of red, green and blue, in a part of an image. */
function greyOf({ width: stride, data }: RgbImage, { x, y, width, height }: Rectangle): Float32Array {
  const grey = new Float32Array(width * height);
  for (let row = 0, i = 0; row < height; row++) {
    for (let at = 3 * ((y + row) * stride + x), end = at + 3 * width; at < end; at += 3) {
      grey[i++] = (data[at] + data[at + 1] + data[at + 2]) / 3;
    }
  }
  return grey;
}
