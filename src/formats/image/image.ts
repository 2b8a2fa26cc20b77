import { InputError } from '../../errors.js';
import { Color, srgbToLinear } from '../../math/color.js';

/** A decoded image: interleaved channels, top row first. */
export interface Image {
  readonly width: number;
  readonly height: number;
  /** Grey, grey and alpha, RGB or RGBA. Alpha is straight, not premultiplied. */
  readonly channels: 1 | 2 | 3 | 4;
  /** Integer samples keep the file's encoding (usually sRGB) and span their type's range. Floats are linear. */
  readonly data: Uint8Array | Uint16Array | Float32Array;
  /** The exponent that decodes the samples, if a PNG file declares one in place of sRGB. */
  readonly gamma?: number;
  /** Describes damage to the file that did not keep any pixel from being read. */
  readonly warning?: string;
}

/** Linear RGB, three floats per pixel, top row first. */
export interface RgbImage extends Image {
  readonly channels: 3;
  readonly data: Float32Array;
  /** The coverage of each pixel. `data` is premultiplied by it. */
  readonly alpha?: Float32Array;
  /** AOV channels of one float per pixel, by their EXR channel names, such as `normal.X`. */
  readonly layers?: Readonly<Record<string, Float32Array>>;
  /** The colour channels to write to a file, if not RGB. `data` is always RGB. */
  readonly pixelFormat?: PixelFormat;
  readonly display?: Display;
}

export type PixelFormat = 'rgb' | 'luminance' | 'xyz';

/** A film's tone mapping settings, for 8-bit output. */
export interface Display {
  /** In stops: each one doubles the brightness. */
  readonly exposure?: number;
  /** Replaces the sRGB transfer curve by a power law. */
  readonly gamma?: number;
  /**
   * Reinhard's photographic operator. It maps the log-average luminance to `key`; `burn`, from 0 to 1, sets how much
   * the highlights burn out.
   */
  readonly photographic?: { readonly key: number; readonly burn: number };
}

const MAX_PIXELS = 16384 * 8192;

/** Validates the size in an image's header. Call it before allocating the image. */
export function checkImageSize(width: number, height: number, file: string): void {
  if (width < 1 || height < 1) throw new InputError(`The image has no pixels: it is ${width}x${height}.`, { file });
  if (width * height > MAX_PIXELS) {
    const limit = `the limit is ${MAX_PIXELS} pixels (16384x8192)`;
    throw new InputError(`The image is ${width}x${height}, but ${limit}. Scale it down.`, { file });
  }
}

/** An image's `warning`, given phrases such as "no end marker". */
export function damageWarning(format: string, faults: ReadonlySet<string>): string | undefined {
  if (faults.size === 0) return undefined;
  return `The ${format} image has ${[...faults].join(', and ')}. No pixel is missing, so it is used.`;
}

/** Replaces each RGB colour by its luminance. */
export function makeGrey(data: Float32Array): void {
  const color = new Color();
  for (let at = 0; at < data.length; at += 3) {
    data.fill(color.set(data[at], data[at + 1], data[at + 2]).luminance, at, at + 3);
  }
}

/** One channel of interleaved RGB. */
export function planeOf(data: Float32Array, channel: number): Float32Array {
  const plane = new Float32Array(data.length / 3);
  for (let i = 0; i < plane.length; i++) plane[i] = data[3 * i + channel];
  return plane;
}

/** Converts to linear RGB, and drops alpha. Unless `isHdr`, values are clamped to [0, 1]. `decode` is for integers. */
export function linearRgb(
  { width, height, channels, data: stored }: Image,
  isHdr: boolean,
  decode = srgbToLinear,
): RgbImage {
  const white = 256 ** stored.BYTES_PER_ELEMENT - 1;
  const data = new Float32Array(3 * width * height).map((_, i) => {
    const value = stored[channels * Math.floor(i / 3) + (channels < 3 ? 0 : i % 3)];
    if (!(stored instanceof Float32Array)) return decode(value / white);
    return isHdr ? value : Math.min(Math.max(value, 0), 1);
  });
  return { width, height, channels: 3, data };
}
