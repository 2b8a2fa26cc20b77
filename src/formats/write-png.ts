import { PNG } from 'pngjs';
import { linearToSrgb } from '../math/srgb.js';
import type { RgbImage } from './image.js';

const RGB_COLOR_TYPE = 2;
/** Trying all five filters on each row takes much longer and gains little. */
const PAETH_FILTER = 4;
/** A whole sRGB chunk, with perceptual intent. pngjs cannot write one. */
const SRGB_CHUNK = Buffer.from('000000017352474200aece1ce9', 'hex');
const HEADER_END = 33;

export function encodePng({ width, height, data }: RgbImage): Uint8Array {
  const png = new PNG();
  Object.assign(png, { width, height, data: Buffer.alloc(data.length) });
  for (let i = 0; i < data.length; i++) {
    png.data[i] = data[i] > 0 ? Math.round(255 * linearToSrgb(Math.min(data[i], 1))) : 0;
  }
  const options = { colorType: RGB_COLOR_TYPE, inputColorType: RGB_COLOR_TYPE, inputHasAlpha: false } as const;
  const bytes = PNG.sync.write(png, { ...options, filterType: PAETH_FILTER });
  return Buffer.concat([bytes.subarray(0, HEADER_END), SRGB_CHUNK, bytes.subarray(HEADER_END)]);
}
