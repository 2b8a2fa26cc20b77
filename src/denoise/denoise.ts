// The denoiser, which docs/denoising.md describes. Its files, in reading order:
//
//   infer, tiles, denoise-worker       splitting the image among the threads
//   layer, kernel/convolve             rows on demand, and the WebAssembly that convolves them
//   network-input, u-net, model        the network
//   filter-pyramid                     applying the kernels that it predicts
//   james-stein                        falling back on the raw image where that is better
//   conserve-energy                    keeping the mean brightness
//   read-noisy, find-layers            images from other renderers

import { makeGrey, planeOf, type RgbImage } from '../formats/image/image.js';
import { conserveEnergy } from './conserve-energy.js';
import { type DenoiseOptions, infer } from './infer.js';
import type { Guides } from './input.js';
import { shippedModel } from './model.js';

/** The result keeps the image's alpha and layers, and gains the layers `raw`, `albedo`, `normal` and `depth`. */
export async function denoise(image: RgbImage, guides: Guides, options: DenoiseOptions = {}): Promise<RgbImage> {
  const { width, height, data: color, alpha } = image;
  const data = await infer({ ...guides, width, height, color }, await shippedModel(), options);
  // The colour is premultiplied, so no light may spread to where nothing was seen.
  for (let i = 0; alpha && i < alpha.length; i++) if (alpha[i] === 0) data.set(color.subarray(3 * i, 3 * i + 3), 3 * i);
  conserveEnergy(data, image);
  if (image.pixelFormat === 'luminance') makeGrey(data);
  const layers = {
    ...layerOf(
      'raw',
      'RGB',
      [0, 1, 2].map((channel) => planeOf(color, channel)),
    ),
    ...layerOf('albedo', 'RGB', guides.albedo),
    ...layerOf('normal', 'XYZ', guides.normal),
    ...layerOf('depth', 'Z', guides.depth && [guides.depth]),
  };
  return { ...image, data, layers: { ...layers, ...image.layers } };
}

function layerOf(name: string, channels: string, planes: readonly Float32Array[] = []): Record<string, Float32Array> {
  return Object.fromEntries(planes.map((plane, index) => [`${name}.${channels[index]}`, plane]));
}
