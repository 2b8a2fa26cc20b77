// Blocks and passes depend on nothing but the film's size and the sample index, and are added up in this order: that
// makes the bits the same for any number of threads.
import type { Rectangle } from '../core/image-block.js';

const MAX_PASS_SPP = 64;
const MAX_BLOCK_SIZE = 32;
const MIN_BLOCK_SIZE = 8;
/** A small film gets smaller blocks, so that it still keeps many threads busy. */
const MIN_BLOCK_COUNT = 32;

/** The sample count at which the next pass ends: 1, 2, 3, 4, 6, 8, 12, 16, …, and from 128 on, every 64. */
export function passEndAfter(samples: number): number {
  const quarterOfNextPower = 2 ** (30 - Math.clz32(samples));
  const length = Math.min(Math.max(quarterOfNextPower, 1), MAX_PASS_SPP);
  return (Math.floor(samples / length) + 1) * length;
}

export function isPowerOfTwo(samples: number): boolean {
  return (samples & (samples - 1)) === 0;
}

export function blocksOf({ x: left, y: top, width, height }: Rectangle): Rectangle[] {
  let size = MAX_BLOCK_SIZE;
  while (size > MIN_BLOCK_SIZE && width * height < MIN_BLOCK_COUNT * size * size) size /= 2;
  const blocks: Rectangle[] = [];
  for (let y = 0; y < height; y += size) {
    for (let x = 0; x < width; x += size) {
      blocks.push({ x: left + x, y: top + y, width: Math.min(size, width - x), height: Math.min(size, height - y) });
    }
  }
  return blocks;
}

export function grown({ x, y, width, height }: Rectangle, margin: number): Rectangle {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

/** It is empty where the two do not meet. */
export function intersection(a: Rectangle, b: Rectangle): Rectangle {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const [right, bottom] = [Math.min(a.x + a.width, b.x + b.width), Math.min(a.y + a.height, b.y + b.height)];
  return { x, y, width: Math.max(right - x, 0), height: Math.max(bottom - y, 0) };
}

/** A position in the sequence of a render's work units: all before it are done. */
export interface Cursor {
  /** How many samples every pixel has. */
  readonly samples: number;
  /** How many blocks of the next pass are done, and if any are, where that pass ends. */
  readonly blocks: number;
  readonly passEnd: number;
}

export const START: Cursor = { samples: 0, blocks: 0, passEnd: 0 };

export function cursorAfter({ samples, blocks }: Cursor, passEnd: number, blockCount: number): Cursor {
  return blocks + 1 < blockCount ? { samples, blocks: blocks + 1, passEnd } : { samples: passEnd, blocks: 0, passEnd };
}
