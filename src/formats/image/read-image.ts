import { InputError } from '../../errors.js';
import { latin1, rejectLfsPointer } from '../../util/bytes.js';
import type { Image } from './image.js';

interface Format {
  readonly name: string;
  /** Matches the first bytes of a file, read as Latin-1. */
  readonly signature: RegExp;
  /** Loads the decoder on first use. A format without one is listed only so that the error can name it. */
  readonly load?: () => Promise<(bytes: Uint8Array, file: string) => Image | Promise<Image>>;
}

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: signatures are binary
const FORMATS: readonly Format[] = [
  { name: 'PNG', signature: /^\x89PNG/, load: async () => (await import('./png.js')).decodePng },
  { name: 'JPEG', signature: /^\xff\xd8\xff/, load: async () => (await import('./jpeg.js')).decodeJpeg },
  { name: 'EXR', signature: /^v\/1\x01/, load: async () => (await import('./exr.js')).decodeExr },
  { name: 'PFM', signature: /^P[Ff]\s/, load: async () => (await import('./pfm.js')).decodePfm },
  { name: 'Netpbm', signature: /^P[1-6][\s#]/, load: async () => (await import('./netpbm.js')).decodeNetpbm },
  { name: 'Radiance HDR', signature: /^#\?[A-Za-z]/, load: async () => (await import('./hdr.js')).decodeHdr },
  { name: 'BMP', signature: /^BM.{12}[\x0c-\x7c]\0{3}/s, load: async () => (await import('./bmp.js')).decodeBmp },
  { name: 'TIFF', signature: /^(II[*+]\0|MM\0[*+])/ },
  { name: 'GIF', signature: /^GIF8[79]a/ },
  { name: 'WebP', signature: /^RIFF.{4}WEBP/s },
  { name: 'PAM', signature: /^P7\s/ },
  // TGA has no signature, so it comes last. The pattern matches its colour map type, image type and pixel depth.
  {
    name: 'TGA',
    signature: /^.[\0\x01][\x01-\x03\x09-\x0b].{13}[\x08\x0f\x10\x18\x20]/s,
    load: async () => (await import('./tga.js')).decodeTga,
  },
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: signatures are binary

/** Detects an image's format and decodes it into shared memory. `file` is used only in messages. */
export async function readImage(bytes: Uint8Array, file: string): Promise<Image> {
  rejectLfsPointer(bytes, file);
  if (bytes.length === 0) throw new InputError('The file is empty.', { file });
  const head = latin1(bytes, 0, 32);
  const format = FORMATS.find(({ signature }) => signature.test(head));
  if (!format)
    throw new InputError('This is not a PNG, JPEG, EXR, PFM, Radiance HDR, PPM, TGA or BMP image.', { file });
  if (!format.load) {
    throw new InputError(`${format.name} images are not supported. Convert it to PNG, JPEG, EXR or PFM.`, { file });
  }
  const decode = await format.load();
  return reportingDamage(format.name, file, () => decode(bytes, file));
}

/** Turns whatever a codec throws into an `InputError`. */
export async function reportingDamage<T>(format: string, file: string, decode: () => T | Promise<T>): Promise<T> {
  try {
    return await decode();
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    // The codecs' own messages, such as "unreachable" and "Not implemented", would not help a user.
    throw Object.assign(new InputError(`The ${format} image is cut off or damaged.`, { file }), { cause });
  }
}
