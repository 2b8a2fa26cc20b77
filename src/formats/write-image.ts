import { InputError } from '../errors.js';
import type { RgbImage } from './image.js';

type Encoder = (image: RgbImage) => Promise<Uint8Array>;

const ENCODERS: Readonly<Record<string, Encoder>> = {
  '.png': async (image) => (await import('./write-png.js')).encodePng(image),
  '.exr': async (image) => (await import('./write-exr.js')).encodeExr(image),
  '.pfm': async (image) => (await import('./write-pfm.js')).encodePfm(image),
};

/** Picks the format by a file's extension, so that a wrong name is found before there is an image to lose. */
export function imageEncoderFor(file: string): Encoder {
  const extensions = Object.keys(ENCODERS);
  const extension = extensions.find((candidate) => file.toLowerCase().endsWith(candidate));
  if (extension) return ENCODERS[extension];
  throw new InputError(`Cannot write this kind of image. End the name in one of: ${extensions.join(', ')}.`, { file });
}
