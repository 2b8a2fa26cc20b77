import { viewOf } from './bytes.js';
import type { RgbImage } from './image.js';

export function encodePfm({ width, height, data }: RgbImage): Uint8Array {
  const header = new TextEncoder().encode(`PF\n${width} ${height}\n-1.0\n`);
  const rowLength = 3 * width;
  const bytes = new Uint8Array(header.length + 4 * rowLength * height);
  bytes.set(header);
  const floats = viewOf(bytes.subarray(header.length));
  for (let y = height - 1, offset = 0; y >= 0; y--) {
    for (let i = 0; i < rowLength; i++, offset += 4) floats.setFloat32(offset, data[y * rowLength + i], true);
  }
  return bytes;
}
