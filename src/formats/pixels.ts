import { InputError } from '../errors.js';

const MOST_PIXELS = 16384 * 8192;

/** Refuses the size in an image's header before anything is allocated for it. */
export function checkImageSize(width: number, height: number, file: string): void {
  if (width < 1 || height < 1) throw new InputError(`The image has no pixels: it is ${width}x${height}.`, { file });
  if (width * height > MOST_PIXELS) {
    const limit = `the limit is ${MOST_PIXELS} pixels (16384x8192)`;
    throw new InputError(`The image is ${width}x${height}, but ${limit}. Scale it down.`, { file });
  }
}

/** Codecs give RGBA whatever the file holds. This copies the channels that it really has. */
export function copyFromRgba(rgba: ArrayLike<number>, target: Uint8Array | Uint16Array, channels: number): void {
  if (channels === 3) {
    for (let from = 0, to = 0; to < target.length; from += 4, to += 3) {
      target[to] = rgba[from];
      target[to + 1] = rgba[from + 1];
      target[to + 2] = rgba[from + 2];
    }
  } else if (channels === 4) target.set(rgba);
  // Grey is in the first channel and alpha in the last.
  else for (let to = 0; to < target.length; to++) target[to] = rgba[channels === 1 ? 4 * to : 2 * to + (to & 1)];
}
