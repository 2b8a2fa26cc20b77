import type { Rectangle } from '../core/image-block.js';

/** Some samples of every pixel in a block. */
export interface WorkUnit {
  readonly area: Rectangle;
  readonly firstSample: number;
  readonly sampleCount: number;
}

const MOST_SAMPLES_IN_PASS = 64;
const LARGEST_BLOCK = 32;
const SMALLEST_BLOCK = 8;
/** A small film gets smaller blocks, so that it still keeps many threads busy. */
const ENOUGH_BLOCKS = 32;

/**
 * Covers the film in passes that end after 1, 2, 4, … samples, and then every 64. The units depend on nothing but the
 * film and the sample count, and are added up in this order: that makes the bits the same for any number of threads.
 */
export function* workUnits(window: Rectangle, totalSamples: number): Generator<WorkUnit> {
  for (let firstSample = 0; firstSample < totalSamples; ) {
    const sampleCount = Math.min(Math.max(firstSample, 1), MOST_SAMPLES_IN_PASS, totalSamples - firstSample);
    for (const area of blocks(window)) yield { area, firstSample, sampleCount };
    firstSample += sampleCount;
  }
}

function* blocks({ x: left, y: top, width, height }: Rectangle): Generator<Rectangle> {
  let size = LARGEST_BLOCK;
  while (size > SMALLEST_BLOCK && width * height < ENOUGH_BLOCKS * size * size) size /= 2;
  for (let y = 0; y < height; y += size) {
    for (let x = 0; x < width; x += size) {
      yield { x: left + x, y: top + y, width: Math.min(size, width - x), height: Math.min(size, height - y) };
    }
  }
}
