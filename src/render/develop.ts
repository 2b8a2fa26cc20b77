import { type FilterTable, ImageBlock, type Rectangle } from '../core/image-block.js';
import type { Scene } from '../core/scene.js';
import type { RgbImage } from '../formats/image.js';
import { Color } from '../math/color.js';

/** A block's extra channels are the integrator's, and then alpha if the film has it. */
export function extraChannelCount({ camera, integrator }: Scene): number {
  return integrator.extraNames.length + Number(camera.film.hasAlpha);
}

/** A block with the channels that the scene needs. */
export function blockFor(scene: Scene, area: Rectangle, filter: FilterTable, sums?: Float64Array): ImageBlock {
  return new ImageBlock(area, filter, sums, extraChannelCount(scene));
}

/** The picture in a block that holds the film's window. A plain RGB film gives none of the optional members. */
export function develop({ camera, integrator }: Scene, block: ImageBlock): RgbImage {
  const { window, pixelFormat, hasAlpha, display } = camera.film;
  const names = integrator.extraNames;
  const image = block.develop(window);
  if (pixelFormat === 'luminance') makeGrey(image.data);
  const layers = Object.fromEntries(names.map((name, index) => [name, block.developExtra(index, window)]));
  return {
    ...image,
    ...(hasAlpha && { alpha: block.developExtra(names.length, window) }),
    ...(names.length > 0 && { layers }),
    ...(pixelFormat !== 'rgb' && { pixelFormat }),
    ...(display && { display }),
  };
}

function makeGrey(data: Float32Array): void {
  const color = new Color();
  for (let at = 0; at < data.length; at += 3) {
    data.fill(color.set(data[at], data[at + 1], data[at + 2]).luminance, at, at + 3);
  }
}
