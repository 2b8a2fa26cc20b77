import type { Rectangle } from '../../core/image-block.js';
import type { RgbImage } from '../../formats/image/image.js';
import type { Color } from '../../math/color.js';
import { sharedArray } from '../../math/shared-arrays.js';

/** The RGB weights that turn an absolute error into a relative one, for square tiles of the film's window. */
export interface ErrorWeightMap {
  /** These three are in pixels. */
  readonly left: number;
  readonly top: number;
  readonly tileSize: number;
  readonly columns: number;
  readonly rows: number;
  readonly weights: Float32Array;
  /** The brightness of a typical pixel. */
  readonly brightness: number;
}

/** Enough to estimate a tile's brightness. */
const MIN_SAMPLES_PER_TILE = 48;
const MAX_TILES = 2 ** 18;
/** ε is 0.1, as in the usual relative MSE, but stays within these multiples of the image's typical brightness. */
const EPSILON = { preferred: 0.1, minRelative: 0.4, maxRelative: 2 };

/**
 * A tile's weight is 1 / √(mean² + ε²), so below ε, darker no longer means more important. ε follows the image's
 * brightness, since a very dim image will be brightened for display.
 */
export function buildErrorWeightMap({ width, height, data }: RgbImage, window: Rectangle, spp: number): ErrorWeightMap {
  const tileSize = Math.ceil(Math.sqrt(Math.max(MIN_SAMPLES_PER_TILE / spp, (width * height) / MAX_TILES)));
  const columns = Math.ceil(width / tileSize);
  const rows = Math.ceil(height / tileSize);
  const means = new Float32Array(3 * columns * rows);
  for (let y = 0, from = 0; y < height; y++) {
    const tileHeight = Math.min(tileSize, height - y + (y % tileSize));
    for (let x = 0; x < width; x++, from += 3) {
      const at = 3 * (columns * Math.floor(y / tileSize) + Math.floor(x / tileSize));
      const area = tileHeight * Math.min(tileSize, width - x + (x % tileSize));
      for (let i = 0; i < 3; i++) means[at + i] += data[from + i] / area;
    }
  }
  const brightness = robustMean(means);
  const epsilon = Math.max(
    EPSILON.minRelative * brightness,
    Math.min(EPSILON.preferred, EPSILON.maxRelative * brightness),
  );
  const weights = sharedArray(Float32Array, means.length);
  for (let i = 0; i < means.length; i++) weights[i] = 1 / Math.sqrt(Math.max(means[i], 0) ** 2 + epsilon * epsilon);
  return { left: window.x, top: window.y, tileSize, columns, rows, weights, brightness };
}

/** A pixel outside the window takes the weight of the nearest tile. */
export function errorWeightAt(map: ErrorWeightMap, x: number, y: number, out: Color): Color {
  const { left, top, tileSize, columns, rows, weights } = map;
  const column = Math.max(0, Math.min(Math.floor((x - left) / tileSize), columns - 1));
  const row = Math.max(0, Math.min(Math.floor((y - top) / tileSize), rows - 1));
  return out.load(weights, 3 * (columns * row + column));
}

/** The squared mean of the square roots of the positive values. Emitters and a black background barely move it. */
function robustMean(values: Float32Array): number {
  let sum = 0;
  let count = 0;
  for (const value of values) {
    if (!(value > 0)) continue;
    sum += Math.sqrt(value);
    count++;
  }
  return count > 0 ? (sum / count) ** 2 : 1;
}
