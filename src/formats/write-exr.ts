import * as exrs from 'exrs';
import type { RgbImage } from './image.js';

/** Noisy 32-bit floats hardly compress: ZIP and PIZ take 7 to 15 times as long as RLE, for a slightly smaller file. */
export async function encodeExr({ width, height, data }: RgbImage): Promise<Uint8Array> {
  await exrs.init();
  return exrs.encodeRgbExr({ width, height, interleavedRgbPixels: data, precision: 'f32', compression: 'rle' });
}
