import { sharedArray } from '../math/shared-arrays.js';
import { latin1, viewOf } from './bytes.js';
import type { Image } from './image.js';
import { checkImageSize } from './pixels.js';

/** Colour (F) or grey (f), width, height, and a scale that is negative for little-endian floats. */
const HEADER = /^P([Ff])\s+(?:#.*[\r\n]\s*)?(\d+)\s+(\d+)\s+([-+.\deE]+)(?:[ \t]*\r?\n|\s)/;

export function decodePfm(bytes: Uint8Array, file: string): Image {
  const header = HEADER.exec(latin1(bytes, 0, 512));
  if (!header) throw new Error('bad header');
  const channels = header[1] === 'F' ? 3 : 1;
  const [width, height, scale] = header.slice(2).map(Number);
  checkImageSize(width, height, file);
  const rowLength = width * channels;
  const floats = viewOf(bytes.subarray(header[0].length));
  if (!scale || floats.byteLength < 4 * rowLength * height) throw new Error('bad scale, or too few pixels');

  const data = sharedArray(Float32Array, rowLength * height);
  for (let y = height - 1, offset = 0; y >= 0; y--) {
    for (let i = 0; i < rowLength; i++, offset += 4) {
      data[y * rowLength + i] = Math.abs(scale) * floats.getFloat32(offset, scale < 0);
    }
  }
  return { width, height, channels, data };
}
