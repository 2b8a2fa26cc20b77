// Image error metrics: MSE, relative MSE, PSNR, SSIM and FLIP.
import { ssim } from 'ssim.js';
import { InputError, type WarningHandler } from '../../errors.js';
import { type Image, linearRgb, type RgbImage } from '../../formats/image/image.js';
import { readImage } from '../../formats/image/read-image.js';
import { readFileBytes } from '../../import/files.js';
import { linearToSrgb } from '../../math/color.js';
import { toneMap } from '../../render/tone-map.js';
import { heatMap } from '../plots/color-map.js';
import { sumOf } from './convolve.js';
import { DEFAULT_PIXELS_PER_DEGREE, hdrFlip, ldrFlip } from './flip.js';

interface DiffOptions {
  /** Clamp float images to [0, 1], and compare them as sRGB values. */
  readonly ldr?: boolean;
  readonly pixelsPerDegree?: number;
  readonly onWarning?: WarningHandler;
}

export interface ImageDiff {
  readonly metrics: Readonly<Record<'mse' | 'relMse' | 'psnr' | 'ssim' | 'flip', number>>;
  readonly range: 'ldr' | 'hdr';
  readonly width: number;
  readonly height: number;
  /** FLIP's error in each pixel. */
  readonly errors: Float32Array;
}

/** Added to the denominator, so that black pixels do not dominate the relative MSE (Rousselle et al. 2011). */
export const RELATIVE_MSE_EPSILON = 0.01;
const SSIM_WINDOW = 11;

export async function diffFiles(referenceFile: string, testFile: string, options: DiffOptions): Promise<ImageDiff> {
  const [reference, test] = [await readFinite(referenceFile, options), await readFinite(testFile, options)];
  if (reference.width !== test.width || reference.height !== test.height) {
    const [expected, actual] = [reference, test].map(({ width, height }) => `${width}x${height}`);
    throw new InputError(`This image is ${actual}, but "${referenceFile}" is ${expected}.`, { file: testFile });
  }
  return diffImages(reference, test, options);
}

async function readFinite(file: string, { onWarning }: DiffOptions): Promise<Image> {
  const image = await readImage(readFileBytes(file), file);
  if (image.warning) onWarning?.({ reason: image.warning, position: { file } });
  const index = image.data.findIndex((value) => !Number.isFinite(value));
  if (index < 0) return image;
  const pixel = Math.floor(index / image.channels);
  const position = `(${pixel % image.width}, ${Math.floor(pixel / image.width)})`;
  throw new InputError(`Pixel ${position} is ${image.data[index]}, so no error can be measured.`, { file });
}

/** Two float images are compared as linear values. Otherwise both are compared as sRGB values from 0 to 1. */
export function diffImages(reference: Image, test: Image, options: DiffOptions = {}): ImageDiff {
  const { ldr = false, pixelsPerDegree = DEFAULT_PIXELS_PER_DEGREE } = options;
  const isHdr = !ldr && [reference, test].every(({ data }) => data instanceof Float32Array);
  const [expected, actual] = [reference, test].map((image) => linearRgb(image, isHdr));
  const [a, b] = [expected, actual].map(({ data }) => (isHdr ? data : data.map(linearToSrgb)));
  const mse = a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0) / a.length;
  const relMse =
    a.reduce((sum, value, i) => sum + (value - b[i]) ** 2 / (value ** 2 + RELATIVE_MSE_EPSILON), 0) / a.length;
  const errors = (isHdr ? hdrFlip : ldrFlip)(expected, actual, pixelsPerDegree);
  const flip = sumOf(errors) / errors.length;
  const metrics = { mse, relMse, psnr: -10 * Math.log10(mse), ssim: structuralSimilarity(expected, actual), flip };
  return { metrics, range: isHdr ? 'hdr' : 'ldr', width: reference.width, height: reference.height, errors };
}

/** SSIM (Wang et al. 2004) of the 8-bit images in greyscale, without downsampling. */
function structuralSimilarity(reference: RgbImage, test: RgbImage): number {
  const { width, height } = reference;
  const [a, b] = [reference, test].map((image) => {
    const opaque = { ...image, alpha: new Float32Array(width * height).fill(1) };
    return { width, height, data: new Uint8ClampedArray(toneMap(opaque, {}).buffer) };
  });
  const side = Math.min(SSIM_WINDOW, width, height);
  const windowSize = side % 2 === 1 ? side : side - 1;
  return ssim(a, b, { ssim: 'fast', rgb2grayVersion: 'original', downsample: false, windowSize }).mssim;
}

/** FLIP's error map as an image: in false colour, or as the raw values. */
export function errorMap({ width, height, errors }: ImageDiff, isColored: boolean): RgbImage {
  if (isColored) return heatMap(width, height, errors);
  const data = new Float32Array(3 * errors.length).map((_, i) => errors[Math.floor(i / 3)]);
  return { width, height, channels: 3, data };
}
