import * as exrs from 'exrs';
import { InputError } from '../errors.js';
import { sharedArray, sharedCopy } from '../math/shared-arrays.js';
import { latin1, viewOf } from './bytes.js';
import type { Image } from './image.js';
import { checkImageSize } from './pixels.js';

const DEEP_FLAG = 0x800;
const UNSUPPORTED_COMPRESSIONS: Readonly<Record<number, string>> = { 8: 'DWAA', 9: 'DWAB', 10: 'HTJ2K', 11: 'HTJ2K' };
/** Deflate packs at most 1032 bytes into one, and no other method here does better. */
const MOST_PIXELS_PER_BYTE = 1032;

interface Header {
  readonly width: number;
  readonly height: number;
  readonly channelNames: string[];
  readonly compression: number;
  readonly isDeep: boolean;
}

/** Reads the data window of the first part. Alpha is dropped: EXR colours are already multiplied by it. */
export async function decodeExr(bytes: Uint8Array, file: string): Promise<Image> {
  const { width, height, channelNames, compression, isDeep } = readHeader(bytes);
  const unsupported = (what: string): InputError =>
    new InputError(`EXR images with ${what} are not supported. Save it as RGB with ZIP or PIZ compression.`, { file });
  if (isDeep) throw unsupported('deep data');
  if (compression in UNSUPPORTED_COMPRESSIONS)
    throw unsupported(`${UNSUPPORTED_COMPRESSIONS[compression]} compression`);
  const names = colorChannels(channelNames);
  if (!names) throw unsupported(`the channels ${JSON.stringify(channelNames.slice(0, 8))}`);
  checkImageSize(width, height, file);
  if (width * height * channelNames.length > MOST_PIXELS_PER_BYTE * bytes.length) throw new Error('too few pixels');

  await exrs.init();
  const channels = names.length === 3 ? 3 : 1;
  const data =
    names.join() === 'R,G,B'
      ? sharedCopy(Float32Array, exrs.decodeRgbExr(bytes).interleavedRgbPixels)
      : decodeByChannel(bytes, names, width * height);
  if (data.length !== width * height * channels) throw new Error('wrong size');
  return { width, height, channels, data };
}

/** R, G and B, or else those of the first layer that has them, or else the one grey channel. */
function colorChannels(names: string[]): string[] | undefined {
  const layers = ['', ...names.filter((name) => name.endsWith('.R')).map((name) => name.slice(0, -1))];
  const rgb = layers
    .map((layer) => [`${layer}R`, `${layer}G`, `${layer}B`])
    .find((wanted) => wanted.every((name) => names.includes(name)));
  const grey = names.length === 1 ? names : names.filter((name) => name !== 'A');
  return rgb ?? (grey.length === 1 ? grey : undefined);
}

/** Asked for several channels at once, exrs panics if the data window is not the display window. */
function decodeByChannel(bytes: Uint8Array, names: string[], pixelCount: number): Float32Array {
  const [part] = exrs.decodeExr(bytes).layers;
  const data = sharedArray(Float32Array, pixelCount * names.length);
  names.forEach((name, channel) => {
    const plane = part.getInterleavedPixels([name]);
    if (plane?.length !== pixelCount) throw new Error('missing channel');
    for (let i = 0; i < pixelCount; i++) data[i * names.length + channel] = plane[i];
  });
  return data;
}

/** A header is a list of attributes (name, type, size, value) that ends with an empty name. */
function readHeader(bytes: Uint8Array): Header {
  const view = viewOf(bytes);
  const attributes = new Map<string, Uint8Array>();
  for (let offset = 8; view.getUint8(offset) !== 0; ) {
    const name = nameAt(bytes, offset);
    offset += name.length + 1;
    offset += nameAt(bytes, offset).length + 1;
    const end = offset + 4 + view.getUint32(offset, true);
    attributes.set(name, bytes.subarray(offset + 4, end));
    offset = end;
  }
  const [window, channels, compression] = ['dataWindow', 'channels', 'compression'].map((name) => attributes.get(name));
  if (!window || !channels || !compression) throw new Error('missing attribute');
  const [left, top, right, bottom] = [0, 4, 8, 12].map((offset) => viewOf(window).getInt32(offset, true));
  const channelNames = [];
  for (let offset = 0; channels[offset]; offset += nameAt(channels, offset).length + 17) {
    channelNames.push(nameAt(channels, offset));
  }
  const isDeep = (view.getUint32(4, true) & DEEP_FLAG) !== 0;
  return { width: right - left + 1, height: bottom - top + 1, channelNames, compression: compression[0], isDeep };
}

/** Names end with a zero byte, and have at most 255 others. */
function nameAt(bytes: Uint8Array, offset: number): string {
  return latin1(bytes, offset, offset + 255).split('\0', 1)[0];
}
