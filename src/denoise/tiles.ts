import type { Rectangle } from '../core/image-block.js';
import { SCALES } from './u-net.js';

type Size = Pick<Rectangle, 'width' | 'height'>;

/** One pixel of the coarsest scale. Tiles start at its multiples. */
const ALIGNMENT = 2 ** (SCALES - 1);
/** Covers the receptive field of the network and the filter, so the result has the same bits however it is tiled. */
const APRON = 176;
/** A thread's memory grows with its tile's width. */
const MAX_TILE_WIDTH = 1024;
/** Below this, most of a tile's time would go to its apron. */
const MIN_TILE_SIZE = 128;

const aligned = (length: number): number => ALIGNMENT * Math.ceil(length / ALIGNMENT);

/** Splits an image into as few tiles as keep the threads busy. */
export function tilesOf({ width, height }: Size, threads: number): Rectangle[] {
  let [columns, rows] = [Math.ceil(width / MAX_TILE_WIDTH), 1];
  while (columns * rows < threads && Math.max(width / (columns + 1), height / (rows + 1)) >= MIN_TILE_SIZE) {
    if (width / (columns + 1) >= height / (rows + 1)) columns++;
    else rows++;
  }
  const [across, down] = [aligned(width / columns), aligned(height / rows)];
  const tiles: Rectangle[] = [];
  for (let y = 0; y < height; y += down) {
    for (let x = 0; x < width; x += across) {
      tiles.push({ x, y, width: Math.min(across, width - x), height: Math.min(down, height - y) });
    }
  }
  return tiles;
}

/** The area that a tile's result depends on, within the image's size rounded up. */
export function withApron(tile: Rectangle, image: Size): Rectangle {
  const [x, y] = [Math.max(tile.x - APRON, 0), Math.max(tile.y - APRON, 0)];
  const right = aligned(Math.min(tile.x + tile.width + APRON, image.width));
  const bottom = aligned(Math.min(tile.y + tile.height + APRON, image.height));
  return { x, y, width: right - x, height: bottom - y };
}
