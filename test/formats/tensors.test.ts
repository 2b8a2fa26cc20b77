import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { decodeSafetensors, encodeSafetensors } from '../../src/formats/tensor/safetensors.js';
import { decodeTorchState } from '../../src/formats/tensor/torch.js';
import { damagedCopies } from './mutations.js';

const contents = {
  arrays: new Map([
    ['a', { shape: [2, 1], values: Float32Array.of(1.5, -2) }],
    ['ü', { shape: [], values: Float32Array.of(3) }],
  ]),
  metadata: { note: 'text' },
};
const checkpoint = readFileSync(join(import.meta.dirname, '../training/fixtures/torch.ckpt'));
const readTorch = (bytes) => decodeTorchState(bytes, 'file', 'diffu');
const archiveOf = (pickle) => zipSync({ 'model/data.pkl': Buffer.from(pickle, 'latin1') });

function withHeader(header, dataLength) {
  const text = Buffer.from(JSON.stringify(header));
  return Buffer.concat([Buffer.from(BigUint64Array.of(BigInt(text.length)).buffer), text, Buffer.alloc(dataLength)]);
}

function expectOnlyInputErrors(read, bytes, numRuns) {
  const property = fc.property(damagedCopies(bytes), (copy) => {
    try {
      read(copy);
    } catch (error) {
      if (!(error instanceof InputError && error.position?.file === 'file')) throw error;
    }
  });
  fc.assert(property, { seed: 1, numRuns });
}

test('safetensors round-trip exactly', () => {
  expect(decodeSafetensors(Buffer.from(encodeSafetensors(contents)), 'file')).toEqual(contents);
});

test.each([
  [{ a: { dtype: 'I16', shape: [2], data_offsets: [0, 4] } }, /type I16/],
  [{ a: { dtype: 'F32', shape: [1e9], data_offsets: [0, 4] } }, /does not match its shape/],
  [{ a: { dtype: 'F32', shape: [1e9], data_offsets: [0, 4e9] } }, /cut short/],
  [{ a: { dtype: 'F32', shape: [-1], data_offsets: [4, 0] } }, /damaged/],
  [{ a: null }, /damaged/],
])('a safetensors header of %j is rejected', (header, message) => {
  expect(() => decodeSafetensors(withHeader(header, 4), 'file')).toThrow(message);
});

test('damaged safetensors give only input errors', () => {
  expectOnlyInputErrors((bytes) => decodeSafetensors(bytes, 'file'), encodeSafetensors(contents), 500);
});

test('damaged PyTorch archives and pickles give only input errors', () => {
  expectOnlyInputErrors(readTorch, checkpoint, 60);
  const entries = unzipSync(checkpoint);
  const withPickle = (pickle) => readTorch(zipSync({ ...entries, 'torch/data.pkl': pickle }, { level: 0 }));
  expectOnlyInputErrors(withPickle, entries['torch/data.pkl'], 60);
});

test.each([
  ['another key', archiveOf('}(U\x05model}u.'), /no state dictionary under the key "diffu"/],
  ['a call of some other function', archiveOf('}(U\x05diffu}(U\x01acmath\nfloor\n)Ruu.'), /only tensors/],
  ['a negative length', archiveOf('B\xfb\xff\xff\xff.'), /damaged/],
  ['no pickle', zipSync({ 'a/b': new Uint8Array(1) }), /no data.pkl/],
  ['the old format', Buffer.from('\x80\x02\x8a\x0a\x6c\xfc', 'latin1'), /before 1.6/],
])('a PyTorch file with %s is rejected', (_, bytes, message) => {
  expect(() => readTorch(bytes)).toThrow(message);
});
