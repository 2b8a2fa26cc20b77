import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { infer } from '../../dist/denoise/infer.js';
import { decodeModel, shippedModel } from '../../src/denoise/model.js';
import { tilesOf } from '../../src/denoise/tiles.js';
import { decodeSafetensors, encodeSafetensors } from '../../src/formats/tensor/safetensors.js';
import { hashWith, toUnit } from '../../src/math/hash.js';
import { ROOT } from '../support/command.js';

const model = await shippedModel();
const { arrays } = decodeSafetensors(
  readFileSync(join(import.meta.dirname, 'fixtures/pytorch.safetensors')),
  'fixture',
);
const [, height, width] = arrays.get('input').shape;
const plane = (name, index) => arrays.get(name).values.slice(index * width * height, (index + 1) * width * height);
const rgb = (name) =>
  new Float32Array(3 * width * height).map(
    (_, i) => arrays.get(name).values[(i % 3) * width * height + Math.floor(i / 3)],
  );
const input = (index) => plane('input', index);
const guides = {
  albedo: [3, 4, 5].map(input),
  normal: [6, 7, 8].map(input),
  depth: input(9),
  colorError: input(10),
  albedoError: input(11),
};
const worstError = (actual, expected) =>
  actual.reduce((max, value, i) => Math.max(max, Math.abs(value - expected[i]) / (expected[i] + 0.01)), 0);
const noise = (length, seed = 0) => new Float32Array(length).map((_, i) => toUnit(hashWith(hashWith(1, seed), i)));

test.each([
  ['guided', guides],
  ['unguided', {}],
])("the %s result is PyTorch's", async (name, given) => {
  expect(worstError(rgb('input'), rgb(name))).toBeGreaterThan(0.5);
  expect(worstError(await infer({ width, height, color: rgb('input'), ...given }, model), rgb(name))).toBeLessThan(
    1e-3,
  );
});

test.each([1e-6, 1e6, 1e-15, 1e20])(
  'an image that is %s times as bright gives that times the result',
  async (scale) => {
    const scaled = (values) => values.map((value) => value * scale);
    const denoised = (color, colorError) => infer({ width, height, color, ...guides, colorError, spp: 64 }, model);
    const result = await denoised(scaled(rgb('input')), scaled(guides.colorError));
    expect(
      worstError(
        result.map((value) => value / scale),
        await denoised(rgb('input'), guides.colorError),
      ),
    ).toBeLessThan(1e-3);
  },
);

test.each([
  [900, 20],
  [20, 900],
])('a %ix%i image has the same bits however it is tiled', async (width, height) => {
  const image = { width, height, color: noise(3 * width * height), colorError: noise(width * height, 1), spp: 16 };
  expect([1, 3].map((threads) => tilesOf(image, threads).length)).toEqual([1, 3]);
  const [whole, tiled] = [await infer(image, model, { threads: 1 }), await infer(image, model, { threads: 3 })];
  expect(whole.findIndex((value, i) => value !== tiled[i])).toBe(-1);
});

test('tiles cover every pixel once', () => {
  for (const [width, height, threads] of [
    [1, 1, 8],
    [1920, 1080, 2],
    [3840, 2160, 64],
    [129, 5000, 7],
  ]) {
    const tiles = tilesOf({ width, height }, threads);
    expect(tiles.reduce((sum, tile) => sum + tile.width * tile.height, 0)).toBe(width * height);
    expect(new Set(tiles.map(({ x, y }) => `${x} ${y}`)).size).toBe(tiles.length);
  }
});

test('a black image stays black, and NaN or infinity spoils no other pixel', async () => {
  const size = { width: 20, height: 20 };
  expect((await infer({ ...size, color: new Float32Array(1200) }, model)).every((value) => value === 0)).toBe(true);
  const broken = (length) => noise(length).fill(Number.NaN, 30, 31).fill(Number.POSITIVE_INFINITY, 90, 91);
  const planes = [broken(400), broken(400), broken(400)];
  const result = await infer({ ...size, color: broken(1200), albedo: planes, normal: planes }, model);
  expect(result.every((value) => value >= 0 && value < 2)).toBe(true);
});

test('the model is under 1.5 MB, and one of another version is refused', () => {
  expect(statSync(join(ROOT, 'models/denoiser.safetensors')).size).toBeLessThan(1.5e6);
  const later = encodeSafetensors({ arrays: new Map(), metadata: { format: 'shiso-denoiser', version: '2' } });
  expect(() => decodeModel(later, 'model')).toThrow('not a denoiser model of version 1');
});
