// OpenEXR's compression methods for subsampled channels, which exrs cannot read, and for one part among many.
import { host } from '../../platform/index.js';
import { HALF_TO_FLOAT } from '../../util/half-floats.js';
import type { Chunk } from './exr-chunks.js';
import { Compression, type ExrHeader, PixelType } from './exr-header.js';
import { decompressPiz } from './exr-piz.js';
import {
  assembleChunks,
  type ChunkChannel,
  type Decompressor,
  decodeRuns,
  type Planes,
  readSamples,
  readScanlines,
  uncompressedSize,
  undoPredictor,
} from './exr-planes.js';

const DECOMPRESSORS: Partial<Record<Compression, Decompressor>> = {
  [Compression.Rle]: withPredictor(decodeRuns),
  [Compression.Zips]: withPredictor(inflate),
  [Compression.Zip]: withPredictor(inflate),
  [Compression.Piz]: decompressPiz,
  [Compression.Pxr24]: decompressPxr24,
  [Compression.B44]: decompressB44,
  [Compression.B44a]: decompressB44,
};

export function decodeSubsampled(bytes: Uint8Array, header: ExrHeader, names: readonly string[]): Float32Array {
  return assembleChunks(bytes, header, names, DECOMPRESSORS[header.compression] ?? readScanlines);
}

function withPredictor(expand: (bytes: Uint8Array, size: number) => Uint8Array): Decompressor {
  return (chunk, channels) => {
    const size = uncompressedSize(channels);
    return readScanlines({ ...chunk, bytes: undoPredictor(expand(chunk.bytes, size), size) }, channels);
  };
}

function inflate(bytes: Uint8Array, size: number): Uint8Array {
  return host.zlib.inflate(bytes, size).bytes;
}

/**
 * Each row holds the differences between its samples, as one plane per byte, the highest first. Floats have 3 bytes.
 */
function decompressPxr24(chunk: Chunk, channels: readonly ChunkChannel[]): Planes {
  const stored = channels.map((channel) =>
    channel.type === PixelType.Float ? { ...channel, sampleBytes: 3 } : channel,
  );
  const bytes = inflate(chunk.bytes, uncompressedSize(stored));
  if (bytes.length < uncompressedSize(stored)) throw new Error('too few samples');
  return readScanlines({ ...chunk, bytes }, stored, (row, type, width) => {
    const size = type === PixelType.Half ? 2 : 4;
    const byteCount = type === PixelType.Float ? 3 : size;
    const samples = new Uint8Array(size * width);
    for (let x = 0, sum = 0; x < width; x++) {
      for (let i = 0; i < byteCount; i++) sum = (sum + (row[i * width + x] << (8 * (size - 1 - i)))) | 0;
      for (let i = 0; i < size; i++) samples[size * x + i] = sum >> (8 * i);
    }
    return readSamples(samples, type, width);
  });
}

/** B44 packs each 4x4 block of a half channel into 14 bytes, or 3 if it is flat. Other channels are uncompressed. */
function decompressB44({ bytes }: Chunk, channels: readonly ChunkChannel[]): Planes {
  const planes: Planes = new Map();
  const block = new Uint16Array(16);
  let offset = 0;
  for (const { name, type, width, height, sampleBytes, isPerceptuallyLinear } of channels) {
    if (type !== PixelType.Half) {
      planes.set(name, readSamples(bytes.subarray(offset), type, width * height));
      offset += width * height * sampleBytes;
      continue;
    }
    const plane = new Float32Array(width * height);
    for (let top = 0; top < height; top += 4) {
      for (let left = 0; left < width; left += 4) {
        offset += unpackB44Block(bytes, offset, block);
        for (let i = 0; i < 16; i++) {
          const [x, y] = [left + (i >> 2), top + (i & 3)];
          // The stored integers are ordered as the halves that they stand for.
          const half = block[i] & 0x8000 ? block[i] & 0x7fff : ~block[i] & 0xffff;
          if (x < width && y < height) plane[y * width + x] = HALF_TO_FLOAT[half];
        }
      }
    }
    planes.set(name, isPerceptuallyLinear ? plane.map((value) => (value > 0 ? 8 * Math.log(value) : 0)) : plane);
  }
  if (offset > bytes.length) throw new Error('too few samples');
  return planes;
}

const MAX_B44_SHIFT = 12;

/**
 * Fills `block` column by column, and returns the bytes read. After the first sample come fields of 6 bits: a shift,
 * and the differences down the first column and then along the rows.
 */
function unpackB44Block(bytes: Uint8Array, offset: number, block: Uint16Array): number {
  const bitsAt = (bit: number): number => (bytes[offset + (bit >> 3)] << 8) | bytes[offset + (bit >> 3) + 1];
  const field = (index: number): number => (bitsAt(16 + 6 * index) >> (10 - ((6 * index) & 7))) & 63;
  const shift = field(0);
  block.fill(bitsAt(0));
  if (shift > MAX_B44_SHIFT) return 3;
  for (let i = 1; i < 16; i++) block[i] = block[i < 4 ? i - 1 : i - 4] + ((field(i) - 32) << shift);
  return 14;
}
