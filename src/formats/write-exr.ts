import * as exrs from 'exrs';
import { Color } from '../math/color.js';
import { writeXyz } from '../math/xyz.js';
import type { RgbImage } from './image.js';

const COLOR_CHANNELS = { rgb: ['R', 'G', 'B'], luminance: ['Y'], xyz: ['X', 'Y', 'Z'] };

/** Noisy 32-bit floats hardly compress: ZIP and PIZ take 7 to 15 times as long as RLE, for a slightly smaller file. */
export async function encodeExr(image: RgbImage): Promise<Uint8Array> {
  const { width, height, data, alpha, layers, pixelFormat = 'rgb' } = image;
  const extras = { ...(alpha && { A: alpha }), ...layers };
  const channelNames = [...COLOR_CHANNELS[pixelFormat], ...Object.keys(extras)];
  const planes = Object.values(extras);

  const interleavedPixels = new Float32Array(width * height * channelNames.length);
  const color = new Color();
  for (let pixel = 0, at = 0; pixel < width * height; pixel++) {
    color.set(data[3 * pixel], data[3 * pixel + 1], data[3 * pixel + 2]);
    if (pixelFormat === 'xyz') writeXyz(color, interleavedPixels, at);
    else if (pixelFormat === 'luminance') interleavedPixels[at] = color.luminance;
    else for (let i = 0; i < 3; i++) interleavedPixels[at + i] = data[3 * pixel + i];
    at += channelNames.length - planes.length;
    for (const plane of planes) interleavedPixels[at++] = plane[pixel];
  }

  await exrs.init();
  return exrs.encodeExr({
    width,
    height,
    layers: [{ channelNames, interleavedPixels, precision: 'f32', compression: 'rle' }],
  });
}
