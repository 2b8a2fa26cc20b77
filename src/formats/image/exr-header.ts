import { latin1, viewOf } from '../../util/bytes.js';

/** The magic number and the version field precede the first header. */
const FIRST_HEADER_OFFSET = 8;
/** Flags in the version field. */
const TILED_FLAG = 0x200;
const DEEP_FLAG = 0x800;
const MULTIPART_FLAG = 0x1000;

export enum PixelType {
  Half = 1,
  Float = 2,
}

export enum Compression {
  None,
  Rle,
  Zips,
  Zip,
  Piz,
  Pxr24,
  B44,
  B44a,
  Dwaa,
  Dwab,
  Htj2k256,
  Htj2k32,
}

export interface ExrChannel {
  readonly name: string;
  /** A type that the enum does not list is a 32-bit unsigned integer. */
  readonly type: PixelType;
  readonly sampleBytes: number;
  /**
   * OpenEXR's `pLinear`: the values are perceptually linear already, so lossy compression applies no transfer curve.
   */
  readonly isPerceptuallyLinear: boolean;
  /** The channel has a sample in every `xSampling`th column of every `ySampling`th row. */
  readonly xSampling: number;
  readonly ySampling: number;
}

/** The header of one part of an OpenEXR file. */
export interface ExrHeader {
  /** The part's index, and its name if it has one. */
  readonly part: number;
  readonly name: string;
  /** The top, width and height of the data window. */
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly channels: readonly ExrChannel[];
  readonly compression: Compression;
  /** CIE x and y of the red, green and blue primaries and of the white point. */
  readonly chromaticities?: readonly number[];
  readonly isDeep: boolean;
  readonly isMultipart: boolean;
  readonly tileSize?: readonly number[];
  /** The file offset of the offset table, which locates the chunks. */
  readonly offsetTable: number;
}

/** The first part's header. */
export function readExrHeader(bytes: Uint8Array): ExrHeader {
  return readExrHeaders(bytes, 1)[0];
}

export function readExrHeaders(bytes: Uint8Array, maxCount = Number.POSITIVE_INFINITY): ExrHeader[] {
  const flags = viewOf(bytes).getUint32(4, true);
  const parts = [readAttributes(bytes)];
  // The other parts' headers follow, and then an empty one. Then come all the offset tables.
  const end = (): number => parts[parts.length - 1].end;
  while (flags & MULTIPART_FLAG && bytes[end()] !== 0) parts.push(readAttributes(bytes, end()));
  let offsetTable = end() + (flags & MULTIPART_FLAG ? 1 : 0);
  return parts.slice(0, maxCount).map(({ attributes }, part) => {
    const header = headerOf(attributes, flags, part, offsetTable);
    const chunkCount = attributes.get('chunkCount');
    if (chunkCount) offsetTable += 8 * viewOf(chunkCount.value).getUint32(0, true);
    return header;
  });
}

type Attributes = Map<string, { type: string; value: Uint8Array }>;

function headerOf(attributes: Attributes, flags: number, part: number, offsetTable: number): ExrHeader {
  const isMultipart = (flags & MULTIPART_FLAG) !== 0;
  const textOf = (name: string): string => latin1(attributes.get(name)?.value ?? new Uint8Array());
  const [window, channels, compression, tiles] = ['dataWindow', 'channels', 'compression', 'tiles'].map(
    (name) => attributes.get(name)?.value,
  );
  if (!window || !channels || !compression) throw new Error('missing attribute');
  const [left, top, right, bottom] = [0, 4, 8, 12].map((offset) => viewOf(window).getInt32(offset, true));
  const chromaticities = attributes.get('chromaticities');
  return {
    part,
    name: textOf('name'),
    top,
    width: right - left + 1,
    height: bottom - top + 1,
    channels: readChannels(channels),
    compression: compression[0],
    chromaticities: chromaticities?.type === 'chromaticities' ? readFloats(chromaticities.value) : undefined,
    isDeep: isMultipart ? textOf('type').startsWith('deep') : (flags & DEEP_FLAG) !== 0,
    isMultipart,
    tileSize:
      tiles && (isMultipart || flags & TILED_FLAG) ? [0, 4].map((i) => viewOf(tiles).getUint32(i, true)) : undefined,
    offsetTable,
  };
}

function readFloats(bytes: Uint8Array): number[] {
  return Array.from({ length: bytes.length >> 2 }, (_, i) => viewOf(bytes).getFloat32(4 * i, true));
}

function readChannels(bytes: Uint8Array): ExrChannel[] {
  const channels = [];
  for (let offset = 0; bytes[offset]; offset += 16) {
    const name = readName(bytes, offset);
    offset += name.length + 1;
    const [type, pLinear, xSampling, ySampling] = [0, 4, 8, 12].map((field) => bytes[offset + field]);
    const sampleBytes = type === PixelType.Half ? 2 : 4;
    if (!(xSampling * ySampling > 0)) throw new Error('bad sampling rate');
    channels.push({ name, type, sampleBytes, isPerceptuallyLinear: pLinear > 0, xSampling, ySampling });
  }
  return channels;
}

/** A header is a list of attributes (name, type, size, value) that ends with an empty name. */
export function readAttributes(
  bytes: Uint8Array,
  start = FIRST_HEADER_OFFSET,
): { attributes: Attributes; end: number } {
  const view = viewOf(bytes);
  const attributes: Attributes = new Map();
  let offset = start;
  while (view.getUint8(offset) !== 0) {
    const name = readName(bytes, offset);
    const type = readName(bytes, offset + name.length + 1);
    const sizeAt = offset + name.length + type.length + 2;
    offset = sizeAt + 4 + view.getUint32(sizeAt, true);
    attributes.set(name, { type, value: bytes.subarray(sizeAt + 4, offset) });
  }
  return { attributes, end: offset + 1 };
}

/** Reads a null-terminated name of at most 255 bytes. */
export function readName(bytes: Uint8Array, offset: number): string {
  return latin1(bytes, offset, offset + 255).split('\0', 1)[0];
}
