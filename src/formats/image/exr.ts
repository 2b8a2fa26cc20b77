import * as exrs from 'exrs';
import { InputError } from '../../errors.js';
import { Color, writeXyz } from '../../math/color.js';
import { sharedArray, sharedCopy } from '../../math/shared-arrays.js';
import { MAX_DEFLATE_RATIO } from '../../util/bytes.js';
import { findChunks } from './exr-chunks.js';
import { convertToRec709, findColorChannels, isColorSpace } from './exr-color.js';
import { Compression, type ExrHeader, readExrHeader } from './exr-header.js';
import { checkImageSize, type Image, type RgbImage } from './image.js';

const DWA_COMPRESSIONS = [Compression.Dwaa, Compression.Dwab];
const HTJ2K_COMPRESSIONS = [Compression.Htj2k256, Compression.Htj2k32];
const COLOR_CHANNELS = { rgb: ['R', 'G', 'B'], luminance: ['Y'], xyz: ['X', 'Y', 'Z'] };

/** Reads the data window of an OpenEXR file's first part. Alpha is dropped: the colours are premultiplied by it. */
export async function decodeExr(bytes: Uint8Array, file: string): Promise<Image> {
  const header = readExrHeader(bytes);
  const { width, height, isDeep, chromaticities } = header;
  const channelNames = header.channels.map(({ name }) => name);
  if (isDeep) throw unsupported('deep data', file);
  const color = findColorChannels(channelNames);
  if (!color) throw unsupported(`the channels ${JSON.stringify(channelNames.slice(0, 8))}`, file);
  checkImageSize(width, height, file);

  const data = await decodeChannels(bytes, header, color.names, file);
  const channels = color.model === 'grey' ? 1 : 3;
  if (data.length !== width * height * channels) throw new Error('wrong size');
  const isValid = !chromaticities || isColorSpace(chromaticities);
  convertToRec709(data, color.model, isValid ? chromaticities : undefined);
  const warning = isValid ? undefined : 'The EXR image has invalid chromaticities. It is read as Rec. 709.';
  return { width, height, channels, data, warning };
}

function unsupported(what: string, file: string): InputError {
  return new InputError(`EXR images with ${what} are not supported. Save it as RGB with ZIP or PIZ compression.`, {
    file,
  });
}

/** The named channels, interleaved. */
export async function decodeChannels(
  bytes: Uint8Array,
  header: ExrHeader,
  names: readonly string[],
  file: string,
): Promise<Float32Array> {
  const { width, height, channels } = header;
  if (HTJ2K_COMPRESSIONS.includes(header.compression)) throw unsupported('HTJ2K compression', file);
  if (DWA_COMPRESSIONS.includes(header.compression)) {
    const { decodeDwa, unsupportedDwaFeature } = await import('./exr-dwa.js');
    const feature = unsupportedDwaFeature(header, names);
    if (feature) throw unsupported(`DWA compression and ${feature}`, file);
    return decodeDwa(bytes, header, names);
  }
  // Reject a truncated file, or a size that the chunks are too small to hold, before the image is allocated. No other
  // compression method achieves a higher ratio than deflate.
  for (const part of [{ width, height, bytes }, ...findChunks(bytes, header)]) {
    const samples = part.width * part.height * channels.length;
    if (samples > MAX_DEFLATE_RATIO * part.bytes.length) throw new Error('too few pixels');
  }
  if (header.part > 0 || channels.some(({ xSampling, ySampling }) => xSampling * ySampling > 1)) {
    return (await import('./exr-subsampled.js')).decodeSubsampled(bytes, header, names);
  }
  await exrs.init();
  if (names.join() === 'R,G,B') return sharedCopy(Float32Array, exrs.decodeRgbExr(bytes).interleavedRgbPixels);
  return decodeByChannel(bytes, names, width * height);
}

/** Reads one channel at a time. Asked for several, exrs panics if the data window differs from the display window. */
function decodeByChannel(bytes: Uint8Array, names: readonly string[], pixelCount: number): Float32Array {
  const [part] = exrs.decodeExr(bytes).layers;
  const data = sharedArray(Float32Array, pixelCount * names.length);
  names.forEach((name, channel) => {
    const plane = part.getInterleavedPixels([name]);
    if (plane?.length !== pixelCount) throw new Error('missing channel');
    for (let i = 0; i < pixelCount; i++) data[i * names.length + channel] = plane[i];
  });
  return data;
}

/** Noisy 32-bit floats hardly compress: ZIP and PIZ take 7 to 15 times as long as RLE, for a slightly smaller file. */
export async function encodeExr(image: RgbImage): Promise<Uint8Array> {
  const { width, height, data, alpha, layers, pixelFormat = 'rgb' } = image;
  const extraChannels = { ...(alpha && { A: alpha }), ...layers };
  const channelNames = [...COLOR_CHANNELS[pixelFormat], ...Object.keys(extraChannels)];
  const planes = Object.values(extraChannels);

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
