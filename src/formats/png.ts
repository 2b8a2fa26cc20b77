import { inflateSync } from 'node:zlib';
import { PNG, type PNGWithMetadata } from 'pngjs';
import { sharedArray } from '../math/shared-arrays.js';
import { linearToSrgb } from '../math/srgb.js';
import { latin1, viewOf } from './bytes.js';
import type { Image, RgbImage } from './image.js';
import { checkImageSize, copyFromRgba } from './pixels.js';

const SIGNATURE_LENGTH = 8;
const HEADER_END = 33;
const RGB_COLOR_TYPE = 2;
/** Trying all five filters on each row takes much longer and gains little. */
const PAETH_FILTER = 4;
const SAMPLES_BY_COLOR_TYPE = [1, 0, 3, 1, 2, 0, 4];
/** A whole sRGB chunk, with perceptual intent. pngjs cannot write one. */
const SRGB_CHUNK = Buffer.from('000000017352474200aece1ce9', 'hex');

export function decodePng(bytes: Uint8Array, file: string): Image {
  const view = viewOf(bytes);
  const [width, height, depth, colorType] = [view.getUint32(16), view.getUint32(20), bytes[24], bytes[25]];
  checkImageSize(width, height, file);
  const { pixelChunks, end } = findChunks(bytes);
  checkPixelBytes(pixelChunks, height * (1 + Math.ceil((width * depth * SAMPLES_BY_COLOR_TYPE[colorType]) / 8)));

  const png = PNG.sync.read(Buffer.from(bytes.buffer, bytes.byteOffset, end), { skipRescale: depth === 16 });
  restoreKeyColor(png);
  const channels = png.color ? (png.alpha ? 4 : 3) : png.alpha ? 2 : 1;
  const data = sharedArray<Uint8Array | Uint16Array>(
    depth === 16 ? Uint16Array : Uint8Array,
    width * height * channels,
  );
  copyFromRgba(png.data, data, channels);
  return { width, height, channels, data };
}

/** The compressed pixels, and where the image ends: pngjs refuses the bytes that some programs append. */
function findChunks(bytes: Uint8Array): { pixelChunks: Uint8Array[]; end: number } {
  const view = viewOf(bytes);
  const pixelChunks = [];
  for (let start = SIGNATURE_LENGTH; ; ) {
    const type = latin1(bytes, start + 4, start + 8);
    const end = start + 12 + view.getUint32(start);
    if (end > bytes.length || (type === 'IHDR') !== (start === SIGNATURE_LENGTH)) throw new Error('bad chunk');
    if (type === 'IDAT') pixelChunks.push(bytes.subarray(start + 8, end - 4));
    if (type === 'IEND') return { pixelChunks, end };
    start = end;
  }
}

/** pngjs would fill missing rows with uninitialised memory. Interlacing makes a stream longer, but not 4 times. */
function checkPixelBytes(pixelChunks: Uint8Array[], expected: number): void {
  const { length } = inflateSync(Buffer.concat(pixelChunks), { maxOutputLength: 4 * expected + 1024 });
  if (length < expected) throw new Error('too few pixels');
}

/** Where a file marks one colour as transparent, pngjs turns it black. */
function restoreKeyColor({ data, depth, transColor }: PNGWithMetadata & { transColor?: number[] }): void {
  if (!transColor) return;
  const key = transColor.map((sample) => (depth < 8 ? (255 * sample) / (2 ** depth - 1) : sample));
  for (let i = 0; i < data.length; i += 4) if (data[i + 3] === 0) data.set(key, i);
}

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
