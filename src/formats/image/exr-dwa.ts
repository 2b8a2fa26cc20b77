// OpenEXR's lossy DWAA and DWAB compression, which exrs cannot read. The two differ only in the scanlines per chunk.

import { host } from '../../platform/index.js';
import { MAX_DEFLATE_RATIO, viewOf } from '../../util/bytes.js';
import type { Chunk } from './exr-chunks.js';
import { DctDecoder, toLinear, yCbCrToRgb } from './exr-dct.js';
import { type ExrChannel, type ExrHeader, type PixelType, readName } from './exr-header.js';
import { decodeHuffman } from './exr-huffman.js';
import {
  assembleChunks,
  type ChunkChannel,
  decodeRuns,
  type Planes,
  readSamples,
  uncompressedSize,
  undoPredictor,
} from './exr-planes.js';

/** A compressed chunk starts with this many 64-bit sizes and counts. */
const COUNTER_COUNT = 11;
/** Each block of 64 pixels takes at least two bytes before it is deflated. */
const MAX_PIXELS_PER_BYTE = 32 * MAX_DEFLATE_RATIO;

/** How a channel is compressed. */
enum Scheme {
  Deflate,
  LossyDct,
  Rle,
}

/** Assigns a compression scheme to the channels that have this pixel type and name suffix. */
interface ChannelRule {
  readonly suffix: string;
  readonly ignoresCase: boolean;
  readonly type: PixelType;
  readonly scheme: Scheme;
  /** The colour component: 0 to 2 for red, green and blue, or -1 for none. */
  readonly component: number;
}

/** Describes the feature, if any, that prevents the named channels from being read. */
export function unsupportedDwaFeature({ channels }: ExrHeader, names: readonly string[]): string | undefined {
  // Some OpenEXR releases order the layers by name, and others by their first channel. A file does not record which.
  // Alpha is run-length encoded, and so not part of that order.
  if (names.every((name) => /(^|\.)A$/.test(name))) return undefined;
  const layers = channels.filter(({ name }) => /(^|\.)B$/.test(name)).map(({ name }) => layerOf(name));
  const wanted = layerOf(names[0]);
  const other = layers.find((layer, i) => layer < wanted !== i < layers.indexOf(wanted));
  return other === undefined
    ? undefined
    : `the additional layer ${JSON.stringify(other)}, whose storage order is ambiguous,`;
}

function layerOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('.')));
}

export function decodeDwa(bytes: Uint8Array, header: ExrHeader, names: readonly string[]): Float32Array {
  if (header.width * header.height > MAX_PIXELS_PER_BYTE * bytes.length) throw new Error('too few pixels');
  return assembleChunks(bytes, header, names, (chunk, channels) => decompress(chunk, channels, names));
}

/** Decodes channels until it has the wanted ones. */
function decompress(chunk: Chunk, channels: readonly ChunkChannel[], wanted: readonly string[]): Planes {
  const pixelBytes = channels.reduce((sum, { sampleBytes }) => sum + sampleBytes, 0);
  const { rules, deflated, runs, dct } = readSections(
    chunk.bytes,
    2 * (chunk.width + 8) * (chunk.height + 8) * pixelBytes,
  );
  const classified = channels.map((channel) => ({ ...channel, ...classify(channel, rules) }));
  const planes = readRunPlanes(
    runs,
    classified.filter(({ scheme }) => scheme === Scheme.Rle),
    wanted,
  );
  if (wanted.every((name) => planes.has(name))) return planes;
  for (const group of groupLossyChannels(classified.filter(({ scheme }) => scheme === Scheme.LossyDct))) {
    const decoded = dct.decodePlanes(group.length, group[0].width, group[0].height);
    if (group.length === 3) yCbCrToRgb(decoded);
    for (const [index, { name, isPerceptuallyLinear }] of group.entries()) {
      if (group.length === 3 || !isPerceptuallyLinear) toLinear(decoded[index]);
      planes.set(name, decoded[index]);
    }
    if (wanted.every((name) => planes.has(name))) return planes;
  }
  let rest = host.zlib.inflate(deflated, uncompressedSize(channels)).bytes;
  for (const { name, type, width, height, sampleBytes } of classified.filter(
    ({ scheme }) => scheme === Scheme.Deflate,
  )) {
    planes.set(name, readSamples(rest, type, width * height));
    rest = rest.subarray(width * height * sampleBytes);
  }
  return planes;
}

/** The run-length encoded channels, if any is wanted. Each holds its samples' first bytes, then their second ones. */
function readRunPlanes(runs: Uint8Array, channels: readonly ChunkChannel[], wanted: readonly string[]): Planes {
  const planes: Planes = new Map();
  if (!channels.some(({ name }) => wanted.includes(name))) return planes;
  const size = uncompressedSize(channels);
  let rest = decodeRuns(host.zlib.inflate(runs, 2 * size).bytes, size);
  for (const { name, type, width, height, sampleBytes } of channels) {
    const count = width * height;
    const bytes = new Uint8Array(count * sampleBytes).map(
      (_, i) => rest[(i % sampleBytes) * count + Math.floor(i / sampleBytes)],
    );
    planes.set(name, readSamples(bytes, type, count));
    rest = rest.subarray(bytes.length);
  }
  return planes;
}

function readSections(
  bytes: Uint8Array,
  maxCount: number,
): { rules: ChannelRule[]; deflated: Uint8Array; runs: Uint8Array; dct: DctDecoder } {
  const view = viewOf(bytes);
  const counters = Array.from({ length: COUNTER_COUNT }, (_, i) => Number(view.getBigUint64(8 * i, true)));
  const [version, , deflatedBytes, acBytes, dcBytes, runBytes, , , acCount, dcCount, isAcDeflated] = counters;
  if (version !== 2 || counters.some((counter) => counter > maxCount)) throw new Error('bad counter');
  let end = 8 * COUNTER_COUNT;
  const [rules, deflated, ac, dc, runs] = [view.getUint16(end, true), deflatedBytes, acBytes, dcBytes, runBytes].map(
    (size) => {
      end += size;
      return bytes.subarray(end - size, end);
    },
  );
  const decodeAc = isAcDeflated ? inflateUint16 : decodeHuffman;
  const dct = new DctDecoder(
    dcCount ? decodeZipUint16(dc, dcCount) : new Uint16Array(),
    acCount ? decodeAc(ac, acCount) : new Uint16Array(),
  );
  return { rules: readRules(rules), deflated, runs, dct };
}

function inflateUint16(bytes: Uint8Array, count: number): Uint16Array {
  const view = viewOf(host.zlib.inflate(bytes, 2 * count).bytes);
  return new Uint16Array(count).map((_, i) => view.getUint16(2 * i, true));
}

function decodeZipUint16(bytes: Uint8Array, count: number): Uint16Array {
  return new Uint16Array(undoPredictor(host.zlib.inflate(bytes, 2 * count).bytes, 2 * count).buffer);
}

function readRules(bytes: Uint8Array): ChannelRule[] {
  const rules: ChannelRule[] = [];
  for (let offset = 2; offset < bytes.length; offset += 3) {
    const suffix = readName(bytes, offset);
    offset += suffix.length;
    const [flags, type] = bytes.subarray(offset + 1, offset + 3);
    rules.push({ suffix, type, ignoresCase: (flags & 1) === 1, scheme: (flags >> 2) & 3, component: (flags >> 4) - 1 });
  }
  return rules;
}

interface Classification extends Pick<ChannelRule, 'scheme' | 'component'> {
  readonly layer: string;
}

function classify({ name, type }: ExrChannel, rules: readonly ChannelRule[]): Classification {
  const suffix = name.slice(name.lastIndexOf('.') + 1);
  const rule = rules.find(
    (each) => each.type === type && each.suffix === (each.ignoresCase ? suffix.toLowerCase() : suffix),
  );
  return {
    layer: layerOf(name),
    scheme: rule?.scheme ?? Scheme.Deflate,
    component: rule?.component ?? -1,
  };
}

/** Groups channels in storage order: each layer's red, green and blue together, and then the others one by one. */
function groupLossyChannels<Channel extends Classification>(channels: readonly Channel[]): Channel[][] {
  const layers = [...new Set(channels.map(({ layer }) => layer))];
  const colors = layers
    .map((layer) =>
      [0, 1, 2].flatMap((i) => channels.find((each) => each.layer === layer && each.component === i) ?? []),
    )
    .filter((group) => group.length === 3);
  const grouped = new Set(colors.flat());
  return [...colors, ...channels.filter((channel) => !grouped.has(channel)).map((channel) => [channel])];
}
