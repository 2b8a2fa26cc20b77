// Assembles an OpenEXR image from its chunks, for the files that exrs cannot read: DWA, and subsampled channels.
import { sharedArray } from '../../math/shared-arrays.js';
import { viewOf } from '../../util/bytes.js';
import { HALF_TO_FLOAT } from '../../util/half-floats.js';
import { type Chunk, findChunks } from './exr-chunks.js';
import { type ExrChannel, type ExrHeader, PixelType } from './exr-header.js';

/** A channel within one chunk, with the numbers of columns and rows in which it has samples. */
export interface ChunkChannel extends ExrChannel {
  readonly width: number;
  readonly height: number;
}

/** A chunk's samples, by channel name. */
export type Planes = Map<string, Float32Array>;

export type Decompressor = (chunk: Chunk, channels: readonly ChunkChannel[]) => Planes;

/** Interleaves the named channels. A subsampled one repeats each sample over the pixels that it stands for. */
export function assembleChunks(
  bytes: Uint8Array,
  header: ExrHeader,
  names: readonly string[],
  decompress: Decompressor,
): Float32Array {
  const chunks = findChunks(bytes, header);
  const data = sharedArray(Float32Array, header.width * header.height * names.length);
  for (const chunk of chunks) {
    const channels = header.channels.map((channel) => withinChunk(channel, chunk));
    // A chunk that compression would not shrink is stored uncompressed.
    const planes = (chunk.bytes.length === uncompressedSize(channels) ? readScanlines : decompress)(chunk, channels);
    for (const channel of channels.filter(({ name }) => names.includes(name))) {
      const { name, width, height, xSampling, ySampling } = channel;
      const plane = planes.get(name);
      if (!plane) throw new Error('missing channel');
      const [top, index] = [Math.ceil(chunk.y / ySampling) * ySampling, names.indexOf(name)];
      for (let y = 0; y < height * ySampling && top + y < header.height; y++) {
        const from = Math.floor(y / ySampling) * width;
        const to = ((top + y) * header.width + chunk.x) * names.length + index;
        for (let x = 0; x < chunk.width; x++) data[to + x * names.length] = plane[from + Math.floor(x / xSampling)];
      }
    }
  }
  return data;
}

function withinChunk(channel: ExrChannel, { y, width, height }: Chunk): ChunkChannel {
  const { xSampling, ySampling } = channel;
  const rows = Math.ceil((y + height) / ySampling) - Math.ceil(y / ySampling);
  return { ...channel, width: Math.ceil(width / xSampling), height: rows };
}

export function uncompressedSize(channels: readonly ChunkChannel[]): number {
  return channels.reduce((sum, { width, height, sampleBytes }) => sum + width * height * sampleBytes, 0);
}

/** Reads the uncompressed layout: each scanline holds a row of every channel that has samples in it. */
export function readScanlines(chunk: Chunk, channels: readonly ChunkChannel[], readRow = readSamples): Planes {
  const planes = channels.map(({ width, height }) => new Float32Array(width * height));
  for (let y = chunk.y, offset = 0; y < chunk.y + chunk.height; y++) {
    for (const [index, { type, sampleBytes, width, ySampling }] of channels.entries()) {
      if (y % ySampling !== 0) continue;
      const row = Math.floor((y - chunk.y) / ySampling);
      planes[index].set(readRow(chunk.bytes.subarray(offset), type, width), row * width);
      offset += width * sampleBytes;
    }
  }
  return new Map(channels.map(({ name }, index) => [name, planes[index]]));
}

export function readSamples(bytes: Uint8Array, type: PixelType, count: number): Float32Array {
  const view = viewOf(bytes);
  return new Float32Array(count).map((_, i) => {
    if (type === PixelType.Half) return HALF_TO_FLOAT[view.getUint16(2 * i, true)];
    return type === PixelType.Float ? view.getFloat32(4 * i, true) : view.getUint32(4 * i, true);
  });
}

/** RLE and ZIP compress the even bytes and then the odd ones, delta encoded with a bias of 128. This undoes that. */
export function undoPredictor(deltas: Uint8Array, size: number): Uint8Array {
  if (deltas.length < size) throw new Error('too few samples');
  for (let i = 1; i < size; i++) deltas[i] += deltas[i - 1] - 128;
  return new Uint8Array(size).map((_, i) => deltas[(i >> 1) + (i & 1) * Math.ceil(size / 2)]);
}

/** A signed count precedes each run: -n for n literal bytes, or n for n + 1 copies of one byte. */
export function decodeRuns(bytes: Uint8Array, size: number): Uint8Array {
  const result = new Uint8Array(size);
  for (let from = 0, to = 0; to < size; ) {
    const count = (bytes[from++] << 24) >> 24;
    const [read, written] = count < 0 ? [-count, -count] : [1, count + 1];
    if (from + read > bytes.length) throw new Error('too few samples');
    if (count < 0) result.set(bytes.subarray(from, from + read), to);
    else result.fill(bytes[from], to, to + written);
    from += read;
    to += written;
  }
  return result;
}
