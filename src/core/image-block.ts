import type { RgbImage } from '../formats/image/image.js';
import type { Color } from '../math/color.js';
import type { Vec2 } from '../math/vector.js';
import type { ReconstructionFilter } from './filter.js';

/** In pixels, from the film's top left corner. */
export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Weighted red, green and blue, then the weight. Any AOV channels follow. */
const CHANNELS = 4;
const FILTER_STEPS = 256;

/** How many pixels beyond its own a sample can reach. */
export function borderOf({ radius }: { readonly radius: number }): number {
  return Math.ceil(radius - 0.5);
}

/** A filter's weights at even steps from 0 to its radius. */
export interface FilterData {
  readonly radius: number;
  readonly weights: Float64Array;
}

export function tabulateFilter(filter: ReconstructionFilter): FilterData {
  // One entry more than the steps need, so that interpolating at the very radius reads no further.
  const weights = Float64Array.from({ length: FILTER_STEPS + 2 }, (_, step) =>
    filter.eval(filter.radius * Math.min(step / FILTER_STEPS, 1)),
  );
  return { radius: filter.radius, weights };
}

/** A filter as a table, which is faster than any of the formulas. */
export class FilterTable {
  readonly radius: number;
  readonly border: number;
  private readonly weights: Float64Array;
  private readonly stepsPerPixel: number;

  constructor(filter: ReconstructionFilter | FilterData) {
    this.radius = filter.radius;
    this.border = borderOf(filter);
    this.weights = ('eval' in filter ? tabulateFilter(filter) : filter).weights;
    this.stepsPerPixel = (this.weights.length - 2) / filter.radius;
  }

  weightAt(offset: number): number {
    const position = Math.abs(offset) * this.stepsPerPixel;
    const step = position | 0;
    return this.weights[step] + (position - step) * (this.weights[step + 1] - this.weights[step]);
  }
}

/** The filtered sums of the samples in a rectangle of the film, with a border for the filter's reach beyond it. */
export class ImageBlock {
  readonly sums: Float64Array;
  /** The weight of the samples that are put next. */
  sampleWeight = Number.NaN;
  private readonly left: number;
  private readonly top: number;
  private readonly channels: number;
  private readonly stride: number;
  private readonly columnWeights: Float64Array;

  constructor(
    readonly area: Rectangle,
    private readonly filter: FilterTable,
    sums?: Float64Array,
    aovCount = 0,
  ) {
    const { border } = filter;
    this.sampleWeight = 1;
    this.left = area.x - border;
    this.top = area.y - border;
    this.channels = CHANNELS + aovCount;
    this.stride = this.channels * (area.width + 2 * border);
    this.sums = sums ?? new Float64Array(this.stride * (area.height + 2 * border));
    this.columnWeights = new Float64Array(2 * border + 1);
  }

  /** Splats a sample whose film position is inside the area. `aovs` has a value for each AOV channel. */
  put(position: Vec2, { r, g, b }: Color, aovs?: Float64Array): void {
    const { filter, sums, channels, columnWeights } = this;
    // From here on, pixel centres are at whole numbers.
    const x = position.x - 0.5 - this.left;
    const y = position.y - 0.5 - this.top;
    const firstColumn = Math.floor(x - filter.radius + 1) | 0;
    const columns = ((x + filter.radius) | 0) - firstColumn + 1;
    for (let i = 0; i < columns; i++) columnWeights[i] = filter.weightAt(firstColumn + i - x);

    for (let row = Math.floor(y - filter.radius + 1) | 0; row <= y + filter.radius; row++) {
      const rowWeight = filter.weightAt(row - y) * this.sampleWeight;
      const start = row * this.stride + channels * firstColumn;
      for (let i = 0, at = start; i < columns; i++, at += channels) {
        const weight = rowWeight * columnWeights[i];
        sums[at] += weight * r;
        sums[at + 1] += weight * g;
        sums[at + 2] += weight * b;
        sums[at + 3] += weight;
      }
      if (aovs === undefined) continue;
      for (let i = 0, at = start + CHANNELS; i < columns; i++, at += channels) {
        const weight = rowWeight * columnWeights[i];
        for (let aov = 0; aov < aovs.length; aov++) sums[at + aov] += weight * aovs[aov];
      }
    }
  }

  /** Adds a block whose area is inside this one's, border and all. */
  add(block: ImageBlock): void {
    const { sums, stride } = block;
    let start = this.offsetOf(block.left, block.top);
    for (let row = 0; row < sums.length; row += stride, start += this.stride) {
      for (let i = 0; i < stride; i++) this.sums[start + i] += sums[row + i];
    }
  }

  /** The colours in a part of the area. They go into `data`, an array of zeros, if that is given. */
  develop(window = this.area, data?: Float32Array): RgbImage {
    return { width: window.width, height: window.height, channels: 3, data: this.means(window, 0, 3, data) };
  }

  developAov(index: number, window = this.area): Float32Array {
    return this.means(window, CHANNELS + index, 1);
  }

  /** `count` consecutive channels of each pixel, divided by the pixel's filter weight. */
  private means(
    { x, y, width, height }: Rectangle,
    firstChannel: number,
    count: number,
    into?: Float32Array,
  ): Float32Array {
    const data = into ?? new Float32Array(count * width * height);
    for (let row = 0, out = 0; row < height; row++) {
      for (let column = 0; column < width; column++, out += count) {
        const at = this.offsetOf(x + column, y + row);
        const weight = this.sums[at + 3];
        if (weight === 0) continue;
        for (let i = 0; i < count; i++) data[out + i] = this.sums[at + firstChannel + i] / weight;
      }
    }
    return data;
  }

  /** Where a pixel of the film starts in `sums`. */
  offsetOf(x: number, y: number): number {
    return (y - this.top) * this.stride + this.channels * (x - this.left);
  }
}
