// The safetensors format: a 64-bit header length, a JSON header, and the tensors' little-endian data.

import { InputError } from '../../errors.js';
import { bytesOf, encodeUtf8, rejectLfsPointer, viewOf } from '../../util/bytes.js';
import { HALF_TO_FLOAT } from '../../util/half-floats.js';

/** A tensor in row-major order: the last axis varies fastest. */
export interface ShapedArray {
  readonly shape: readonly number[];
  readonly values: Float32Array;
}

export type NamedArrays = Map<string, ShapedArray>;

export interface Safetensors {
  readonly arrays: NamedArrays;
  readonly metadata: Readonly<Record<string, string>>;
}

const MAX_HEADER_BYTES = 1 << 24;

export function sizeOfShape(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

export function encodeSafetensors({ arrays, metadata }: Safetensors): Uint8Array {
  let end = 0;
  const entries = [...arrays].map(([name, { shape, values }]) => {
    end += values.byteLength;
    return [name, { dtype: 'F32', shape, data_offsets: [end - values.byteLength, end] }];
  });
  const header = encodeUtf8(JSON.stringify({ __metadata__: metadata, ...Object.fromEntries(entries) }));
  let at = 8 + 8 * Math.ceil(header.length / 8);
  const bytes = new Uint8Array(at + end).fill(0x20, 8, at);
  viewOf(bytes).setBigUint64(0, BigInt(at - 8), true);
  bytes.set(header, 8);
  for (const { values } of arrays.values()) {
    bytes.set(bytesOf(values), at);
    at += values.byteLength;
  }
  return bytes;
}

/** Reads a file of 32-bit or 16-bit floats. */
export function decodeSafetensors(bytes: Uint8Array, file: string): Safetensors {
  rejectLfsPointer(bytes, file);
  const fail = (reason: string): never => {
    throw new InputError(reason, { file });
  };
  if (bytes.length < 10 || bytes[8] !== 0x7b) fail('This is not a safetensors file.');
  const length = Number(viewOf(bytes).getBigUint64(0, true));
  if (length > MAX_HEADER_BYTES) fail('The header is longer than the limit of 16 MB.');
  if (8 + length > bytes.length) fail('The file is cut short, in its header.');
  const header = parseHeader(bytes.subarray(8, 8 + length)) ?? fail('The header is damaged.');
  const { __metadata__: metadata, ...entries } = header;
  const data = bytes.subarray(8 + length);

  const arrays: NamedArrays = new Map();
  let bytesLeft = data.length;
  for (const [name, entry] of Object.entries(entries)) {
    const { dtype, shape, data_offsets: offsets } = Object(entry);
    if (!isIndexList(shape) || !isIndexList(offsets) || typeof dtype !== 'string')
      fail(`The entry "${name}" is damaged.`);
    if (dtype !== 'F32' && dtype !== 'F16') fail(`"${name}" is of type ${dtype}. Save it as F32 or F16.`);
    const [start, end] = offsets;
    if (end - start !== (dtype === 'F32' ? 4 : 2) * sizeOfShape(shape))
      fail(`The size of "${name}" does not match its shape.`);
    bytesLeft -= end - start;
    if (end > data.length || bytesLeft < 0) fail(`The file is cut short, in "${name}".`);
    const { buffer } = new Uint8Array(data.subarray(start, end));
    const values =
      dtype === 'F32'
        ? new Float32Array(buffer)
        : Float32Array.from(new Uint16Array(buffer), (bits) => HALF_TO_FLOAT[bits]);
    arrays.set(name, { shape, values });
  }
  const texts = Object.entries(Object(metadata)).filter(
    (pair): pair is [string, string] => typeof pair[1] === 'string',
  );
  return { arrays, metadata: Object.fromEntries(texts) };
}

/** Whether the value is an array of non-negative integers, such as a shape, strides or offsets. */
export function isIndexList(list: unknown): list is number[] {
  return Array.isArray(list) && list.every((count) => Number.isSafeInteger(count) && count >= 0);
}

function parseHeader(bytes: Uint8Array): Record<string, unknown> | undefined {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}
