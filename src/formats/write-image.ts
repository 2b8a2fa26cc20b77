import { InputError, type Warning } from '../errors.js';
import type { RgbImage } from './image.js';
import type { ToneOptions } from './tone-map.js';

type Encoder = (image: RgbImage, options?: ToneOptions) => Promise<Uint8Array>;

const ENCODERS: Readonly<Record<string, Encoder>> = {
  '.png': async (image, options = {}) => (await import('./write-png.js')).encodePng(image, options),
  '.exr': async (image) => (await import('./write-exr.js')).encodeExr(image),
  '.pfm': async (image) => (await import('./write-pfm.js')).encodePfm(image),
  '.hdr': async (image) => (await import('./write-hdr.js')).encodeHdr(image),
};

/** Picks the format by a file's extension, so that a wrong name is found before there is an image to lose. */
export function imageEncoderFor(file: string): Encoder {
  const extensions = Object.keys(ENCODERS);
  const extension = extensions.find((candidate) => file.toLowerCase().endsWith(candidate));
  if (extension) return ENCODERS[extension];
  throw new InputError(`Cannot write this kind of image. End the name in one of: ${extensions.join(', ')}.`, { file });
}

/** Says so if a file's format has no room for these extra channels. */
export function lostLayersWarning(file: string, channelNames: readonly string[]): Warning | undefined {
  if (channelNames.length === 0 || imageEncoderFor(file) === ENCODERS['.exr']) return undefined;
  const layers = new Set(channelNames.map((name) => `"${name.replace(/\.[^.]*$/, '')}"`));
  const reason = `This format cannot hold layers. Write an .exr file to keep ${[...layers].join(', ')}.`;
  return { reason, position: { file } };
}
