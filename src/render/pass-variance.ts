import type { Rectangle } from '../core/image-block.js';
import { sharedArray } from '../math/shared-arrays.js';

export interface PassVarianceData {
  /** For each pixel of the film's window. */
  readonly means: Float32Array;
  /** The standard error of each mean. Its square would leave single precision in a very bright or dark scene. */
  readonly errors: Float32Array;
  /** The sample weight behind each block's means. */
  readonly weights: Float64Array;
  /** How often it was measured. An error takes two measurements. */
  readonly count: number;
}

/**
 * Estimates each pixel's standard error from how its mean moves from pass to pass. That needs nothing of the integrator,
 * and it sees splats, the reconstruction filter and the stratification within a pass.
 */
export class PassVariance {
  data: PassVarianceData;

  /** `areas` are the blocks, cut to the window. */
  constructor(
    private readonly window: Rectangle,
    private readonly areas: readonly Rectangle[],
    saved?: PassVarianceData,
  ) {
    const pixels = window.width * window.height;
    const errors = sharedArray(Float32Array, pixels);
    if (saved) errors.set(saved.errors);
    this.data = {
      ...(saved ?? { means: new Float32Array(pixels), weights: new Float64Array(areas.length), count: 0 }),
      errors,
    };
  }

  /** Takes the new means of the blocks whose sample weight has grown. */
  measure(weights: Float64Array, develop: (area: Rectangle) => Float32Array): void {
    const { data } = this;
    if (weights.every((weight, index) => weight === data.weights[index])) return;
    for (const [index, area] of this.areas.entries()) {
      if (weights[index] > data.weights[index])
        this.update(area, develop(area), 1 - data.weights[index] / weights[index]);
    }
    this.data = { ...data, weights: weights.slice(), count: data.count + 1 };
  }

  /**
   * New samples with the share f of the weight move a mean by Δ = f (their mean − the old mean). So its variance V
   * becomes (1 − 2f) V + Δ² in expectation, whatever their own variance. Without a V to build on, they are taken to be
   * like those before them.
   */
  private update(area: Rectangle, latest: Float32Array, f: number): void {
    const { window } = this;
    const { means, errors, count } = this.data;
    const [kept, gain] = count > 1 && f <= 0.5 ? [1 - 2 * f, 1] : [0, (1 - f) / f];
    for (let row = 0, i = 0; row < area.height; row++) {
      const start = (area.y - window.y + row) * window.width + area.x - window.x;
      for (let at = start; at < start + area.width; at++, i++) {
        const change = latest[i] - means[at];
        errors[at] = Math.sqrt(kept * errors[at] * errors[at] + gain * change * change);
        means[at] = latest[i];
      }
    }
  }
}

/** Undefined until they are known. */
export function errorsOf(data: PassVarianceData | undefined): Float32Array | undefined {
  return data && data.count > 1 ? data.errors : undefined;
}
