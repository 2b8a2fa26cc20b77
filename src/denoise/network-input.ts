// What the network sees. All of it is relative to the local brightness, so a scene's units do not matter.
// tools/denoiser/network.py has the same formulas: a change to them needs a new model.
import type { Rectangle } from '../core/image-block.js';
import { sharedArray } from '../math/shared-arrays.js';
import type { NoisyImage } from './input.js';
import { Layer, type Workspace } from './layer.js';

/** Keeps the division by the albedo finite. */
export const ALBEDO_FLOOR = 0.03;
const LEVEL_RADIUS = 8;
const INPUT_CHANNELS = 16;

/** Where each value starts in a pixel of `pixelLayer`. */
export const COLOR = 0;
export const ALBEDO = 3;
const NORMAL = 6;
const DEPTH = 9;
const ALBEDO_ERROR = 10;
const LEVEL = 11;
/** The mean of the demodulated colour's channels, and its standard error, both over the level. */
const GREY = 12;
const ERROR = 13;
/** The colour and its standard error as they came. A filter with negative lobes can make a colour negative. */
export const RAW = 14;
export const RAW_ERROR = 17;
export const IS_BACKGROUND = 18;
export const SPP = 19;
const PIXEL_CHANNELS = 20;

/** The softsign function. */
export function squash(x: number): number {
  return x / (1 + Math.abs(x));
}

/** These also turn NaN and infinity, which a file may hold, into something harmless. */
const positive = (x: number): number => (x > 0 && x < 1e37 ? x : 0);
const unit = (x: number): number => Math.min(positive(x), 1);

/** The typical brightness of the demodulated colour around each pixel. Fourth roots keep lamps from ruling it. */
export function localLevels({ width, height, color, albedo }: NoisyImage): Float32Array {
  const levels = sharedArray(Float32Array, width * height);
  let sum = 0;
  for (let i = 0; i < levels.length; i++) {
    let light = 0;
    for (let c = 0; c < 3; c++) light += positive(color[3 * i + c]) / (unit(albedo ? albedo[c][i] : 1) + ALBEDO_FLOOR);
    levels[i] = Math.sqrt(Math.sqrt(light / 3));
    sum += levels[i];
  }
  const sums = new Float64Array(Math.max(width, height) + 1);
  for (let y = 0; y < height; y++) blurLine(levels.subarray(y * width), width, 1, sums);
  for (let x = 0; x < width; x++) blurLine(levels.subarray(x), height, width, sums);
  const floor = (0.02 * sum) / levels.length + 1e-9;
  for (let i = 0; i < levels.length; i++) levels[i] = (levels[i] + floor) ** 4;
  return levels;
}

function blurLine(values: Float32Array, length: number, stride: number, sums: Float64Array): void {
  for (let i = 0; i < length; i++) sums[i + 1] = sums[i] + values[i * stride];
  for (let i = 0; i < length; i++) {
    const from = Math.max(i - LEVEL_RADIUS, 0);
    const to = Math.min(i + LEVEL_RADIUS + 1, length);
    values[i * stride] = (sums[to] - sums[from]) / (to - from);
  }
}

/** An index past the end is reflected, as often as it takes. */
function mirrored(index: number, length: number): number {
  const wrapped = index % (2 * length);
  return Math.min(wrapped, 2 * length - 1 - wrapped);
}

/** An area of the image with its guides. It may reach past the right and bottom edges. */
export function pixelLayer(workspace: Workspace, image: NoisyImage, levels: Float32Array, area: Rectangle): Layer {
  const { color, albedo, normal, depth, colorError, albedoError, spp = 1 } = image;
  const shape = { ...area, channels: PIXEL_CHANNELS, isClamped: true };
  return new Layer(workspace, shape, {
    fetch: () => [],
    compute(floats, out, _rows, y) {
      const start = mirrored(area.y + y, image.height) * image.width;
      for (let x = 0, to = out; x < area.width; x++, to += PIXEL_CHANNELS) {
        const i = start + mirrored(area.x + x, image.width);
        let light = 0;
        let albedoSum = 0;
        for (let c = 0; c < 3; c++) {
          floats[to + COLOR + c] = positive(color[3 * i + c]);
          floats[to + RAW + c] = floats[to + COLOR + c] - positive(-color[3 * i + c]);
          floats[to + ALBEDO + c] = albedo ? unit(albedo[c][i]) : 1;
          floats[to + NORMAL + c] = normal ? unit(normal[c][i]) - unit(-normal[c][i]) : 0;
          light += floats[to + COLOR + c] / (floats[to + ALBEDO + c] + ALBEDO_FLOOR);
          albedoSum += floats[to + ALBEDO + c] + ALBEDO_FLOOR;
        }
        floats[to + DEPTH] = depth ? positive(depth[i]) : 0;
        floats[to + SPP] = typeof spp === 'number' ? spp : spp[i];
        floats[to + IS_BACKGROUND] = Number(depth?.[i] === 0);
        floats[to + ALBEDO_ERROR] = albedoError ? (3 * albedoError[i]) / albedoSum : 0;
        floats[to + LEVEL] = levels[i];
        floats[to + GREY] = light / (3 * levels[i]);
        floats[to + RAW_ERROR] = colorError ? positive(colorError[i]) : 0;
        floats[to + ERROR] = (3 * floats[to + RAW_ERROR]) / (albedoSum * levels[i]);
      }
    },
  });
}

export function inputLayer(pixels: Layer): Layer {
  const { workspace, width, height } = pixels;
  return new Layer(
    workspace,
    { width, height, channels: INPUT_CHANNELS },
    {
      fetch: (y) => [pixels.row(y - 1), pixels.row(y), pixels.row(y + 1)],
      compute(floats, out, [above, row, below]) {
        for (let x = 0; x < width; x++) {
          describePixel(floats, row + x * PIXEL_CHANNELS, above - row, below - row, out + x * INPUT_CHANNELS);
        }
      },
    },
  );
}

/** `up` and `down` are the offsets from a pixel to those above and below it. */
function describePixel(floats: Float32Array, at: number, up: number, down: number, to: number): void {
  const level = floats[at + LEVEL];
  let colorSum = 0;
  for (let c = 0; c < 3; c++) {
    const albedo = floats[at + ALBEDO + c] + ALBEDO_FLOOR;
    const color = floats[at + COLOR + c] / level;
    floats[to + c] = 0.7 * Math.log(color / albedo + 0.03);
    floats[to + 3 + c] = 2 * Math.sqrt(albedo) - 1;
    floats[to + 6 + c] = floats[at + NORMAL + c];
    colorSum += color;
  }
  const depth = floats[at + DEPTH];
  const smoothDepth = mean3x3(floats, at + DEPTH, up, down);
  const smooth = mean3x3(floats, at + GREY, up, down);
  const smoothError = mean3x3(floats, at + ERROR, up, down);
  const hasError = Number(smoothError > 0);
  const expectedContrast = smoothError + (0.003 + 0.05 * (1 - hasError)) * smooth + 1e-4;
  floats[to + 9] = squash((100 * (depth - smoothDepth)) / (depth + smoothDepth + 1e-30));
  floats[to + 10] = squash(10 * floats[at + ALBEDO_ERROR]);
  floats[to + 11] = hasError;
  floats[to + 12] = hasError * (0.5 * Math.log(floats[at + ERROR] / (smooth + 0.01) + 0.003) + 1);
  floats[to + 13] = hasError * (0.5 * Math.log(smoothError / (smooth + 0.01) + 0.003) + 1);
  floats[to + 14] = 2 * squash((0.5 * (floats[at + GREY] - smooth)) / expectedContrast);
  floats[to + 15] = 0.7 * Math.log(colorSum / 3 + 0.02);
}

function mean3x3(floats: Float32Array, at: number, up: number, down: number): number {
  let sum = 0;
  for (let i = at - PIXEL_CHANNELS; i <= at + PIXEL_CHANNELS; i += PIXEL_CHANNELS) {
    sum += floats[i + up] + floats[i] + floats[i + down];
  }
  return sum / 9;
}
