import type { FilterTable, Rectangle } from '../core/image-block.js';
import type { Vec2 } from '../math/vector.js';
import type { Features } from './feature-tracer.js';

/** Where each feature starts among a pixel's sums. */
export const ALBEDO = 0;
export const NORMAL = 3;
export const DEPTH = 6;
const WEIGHT = 7;
// V8 constant-folds only the constants that are not exported.
const CHANNELS = 8;
export const FEATURE_CHANNELS = CHANNELS;

/**
 * An `ImageBlock` for the denoiser's features: the same filter, so that their edges match the image's. It has weights
 * of its own, since not every sample has features, and single precision, which halves the memory of a large film.
 */
export class FeatureBlock {
  readonly sums: Float32Array;
  private readonly left: number;
  private readonly top: number;
  private readonly stride: number;
  private readonly columnWeights: Float64Array;

  constructor(
    area: Rectangle,
    private readonly filter: FilterTable,
    sums?: Float32Array,
  ) {
    const { border } = filter;
    this.left = area.x - border;
    this.top = area.y - border;
    this.stride = CHANNELS * (area.width + 2 * border);
    this.sums = sums ?? new Float32Array(this.stride * (area.height + 2 * border));
    this.columnWeights = new Float64Array(2 * border + 1);
  }

  put(position: Vec2, { albedo, normal, depth }: Features, sampleWeight = 1): void {
    const { filter, sums, columnWeights } = this;
    const { r, g, b } = albedo;
    if (!Number.isFinite(Math.fround(r + g + b + normal.absoluteSum + depth))) return;
    const x = position.x - 0.5 - this.left;
    const y = position.y - 0.5 - this.top;
    const firstColumn = Math.floor(x - filter.radius + 1) | 0;
    const columns = ((x + filter.radius) | 0) - firstColumn + 1;
    for (let i = 0; i < columns; i++) columnWeights[i] = filter.weightAt(firstColumn + i - x);

    for (let row = Math.floor(y - filter.radius + 1) | 0; row <= y + filter.radius; row++) {
      const rowWeight = filter.weightAt(row - y) * sampleWeight;
      for (let i = 0, at = row * this.stride + CHANNELS * firstColumn; i < columns; i++, at += CHANNELS) {
        const weight = rowWeight * columnWeights[i];
        sums[at] += weight * r;
        sums[at + 1] += weight * g;
        sums[at + 2] += weight * b;
        sums[at + 3] += weight * normal.x;
        sums[at + 4] += weight * normal.y;
        sums[at + 5] += weight * normal.z;
        sums[at + 6] += weight * depth;
        sums[at + 7] += weight;
      }
    }
  }

  /** Adds a block whose area is inside this one's, border and all. */
  add({ sums, stride, left, top }: FeatureBlock): void {
    for (let row = 0, start = this.offsetOf(left, top); row < sums.length; row += stride, start += this.stride) {
      for (let i = 0; i < stride; i++) this.sums[start + i] += sums[row + i];
    }
  }

  /** Writes the mean of `count` consecutive channels of each pixel to `out`. */
  develop({ x, y, width, height }: Rectangle, channel: number, count: number, out: Float32Array): Float32Array {
    const { sums } = this;
    for (let row = 0, i = 0; row < height; row++) {
      for (let column = 0, at = this.offsetOf(x, y + row); column < width; column++, at += CHANNELS) {
        let sum = 0;
        for (let c = 0; c < count; c++) sum += sums[at + channel + c];
        out[i++] = sums[at + WEIGHT] === 0 ? 0 : sum / (count * sums[at + WEIGHT]);
      }
    }
    return out;
  }

  private offsetOf(x: number, y: number): number {
    return (y - this.top) * this.stride + CHANNELS * (x - this.left);
  }
}
