// Adaptive sampling: between passes, the blocks that are clean enough stop. docs/denoising.md has its bias and its gain.
import type { Rectangle } from '../core/image-block.js';
import type { PassVarianceData } from './pass-variance.js';
import { grown, intersection } from './work-units.js';

/** Fewer samples say too little about a pixel's error. */
export const MIN_ADAPTIVE_SPP = 16;
/** The error is averaged over cells of this many pixels a side, since one pixel's estimate is itself noisy. */
const CELL_SIZE = 8;
/** The error is relative to the pixel's brightness plus this share of the image's, so that shadows do not rule it. */
const BRIGHTNESS_FLOOR = 0.25;

/**
 * Which blocks may stop: those in and around which every cell has a root mean square relative error below the
 * threshold. A block that has missed a rare path goes on if a neighbour has found it.
 */
export function cleanBlocks(
  blocks: readonly Rectangle[],
  window: Rectangle,
  pixels: PassVarianceData,
  threshold: number,
): boolean[] {
  const columns = Math.ceil(window.width / CELL_SIZE);
  const errors = cellErrors(window, columns, pixels);
  return blocks.map((block) => {
    const area = intersection(grown(block, CELL_SIZE), window);
    const [left, top] = [area.x - window.x, area.y - window.y];
    const [first, end] = [Math.floor(left / CELL_SIZE), Math.ceil((left + area.width) / CELL_SIZE)];
    for (let row = Math.floor(top / CELL_SIZE); row * CELL_SIZE < top + area.height; row++) {
      if (errors.subarray(row * columns + first, row * columns + end).some((error) => error > threshold)) return false;
    }
    return true;
  });
}

function cellErrors({ width, height }: Rectangle, columns: number, { means, errors }: PassVarianceData): Float64Array {
  const floor = BRIGHTNESS_FLOOR * typicalBrightness(means);
  const sums = new Float64Array(columns * Math.ceil(height / CELL_SIZE));
  const counts = new Int32Array(sums.length);
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      const cell = Math.floor(y / CELL_SIZE) * columns + Math.floor(x / CELL_SIZE);
      if (errors[i] > 0) sums[cell] += (errors[i] / (Math.abs(means[i]) + floor)) ** 2;
      counts[cell]++;
    }
  }
  return sums.map((sum, cell) => Math.sqrt(sum / counts[cell]));
}

/** The square of the mean square root, which a lamp in view hardly moves. */
function typicalBrightness(means: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < means.length; i++) sum += Math.sqrt(Math.abs(means[i]));
  return (sum / means.length) ** 2;
}
