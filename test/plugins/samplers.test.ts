import { describe, expect, test } from 'vitest';
import { Vec2 } from '../../src/math/vector.js';
import { samplers } from '../../src/plugins/samplers/index.js';
import { chiSquare, SIGNIFICANCE } from '../support/chi-square.js';
import { buildPlugin } from '../support/scenes.js';

const samplerOf = (type, seed = 0) =>
  buildPlugin(`<sampler type="${type}"><integer name="seed" value="${seed}"/></sampler>`);

/** The current sample's first 3 × `groups` coordinates. */
const draw = (sampler, groups = 2) =>
  Array.from({ length: groups }, () => [...Object.values(sampler.next2D(new Vec2())), sampler.next1D()]).flat();

function pixelSamples(sampler, x, y, count, groups) {
  sampler.generate(x, y);
  return Array.from({ length: count }, () => {
    const sample = draw(sampler, groups);
    sampler.advance();
    return sample;
  });
}

function uniformity(pairs) {
  const counts = new Array(64).fill(0);
  for (const [x, y] of pairs) counts[8 * Math.floor(8 * x) + Math.floor(8 * y)]++;
  return chiSquare(counts, new Array(64).fill(pairs.length / 64));
}

describe.each(Object.keys(samplers))('%s', (type) => {
  test('jumps to the sample that advancing reaches, whatever was drawn before', () => {
    const inOrder = pixelSamples(samplerOf(type), 3, 5, 40);
    const sampler = samplerOf(type);
    pixelSamples(sampler, 9, 9, 3);
    sampler.generate(3, 5);
    for (const index of [39, 0, 17, 17]) {
      sampler.setSampleIndex(index);
      expect([sampler.sampleIndex, draw(sampler)]).toEqual([index, inOrder[index]]);
    }
  });

  test('a clone carries on from the same place, on its own', () => {
    const sampler = samplerOf(type, 7);
    sampler.generate(1, 2);
    draw(sampler);
    const clone = sampler.clone();
    expect(draw(sampler, 5)).toEqual(draw(clone, 5));
  });

  test('seeds and pixels share no sample', () => {
    const places = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
      [2 ** 32 - 1, 65535, 65535],
    ];
    const all = places.flatMap(([seed, x, y]) => pixelSamples(samplerOf(type, seed), x, y, 64).map(String));
    expect(new Set(all).size).toBe(all.length);
  });

  test('over pixels, any one sample is uniform in every pair of dimensions', () => {
    const sampler = samplerOf(type);
    const samples = Array.from({ length: 20_000 }, (_, pixel) =>
      pixelSamples(sampler, pixel % 200, Math.floor(pixel / 200), 3),
    );
    for (const index of [0, 2]) {
      for (let a = 0; a < 6; a++) {
        for (let b = 0; b < a; b++) {
          expect(uniformity(samples.map((pixel) => [pixel[index][a], pixel[index][b]]))).toBeGreaterThan(SIGNIFICANCE);
        }
      }
    }
  });

  test('within a pixel, separate requests are not correlated', () => {
    const samples = pixelSamples(samplerOf(type), 4, 4, 4096);
    for (const [a, b] of [
      [0, 2],
      [0, 3],
      [1, 4],
      [2, 5],
    ]) {
      const covariance =
        samples.reduce((sum, sample) => sum + (sample[a] - 0.5) * (sample[b] - 0.5), 0) / samples.length;
      expect(Math.abs(12 * covariance)).toBeLessThan(0.1);
    }
  });
});

describe('sobol', () => {
  test.each([0, 3, 600])(
    'each power-of-two prefix has one point in every elementary interval, from dimension %i',
    (first) => {
      const samples = pixelSamples(samplerOf('sobol', 5), 8, 1, 256, 201);
      for (let bits = 0; bits <= 8; bits++) {
        const prefix = samples.slice(0, 2 ** bits);
        const cells = (cellOf) => new Set(prefix.map(cellOf)).size;
        expect(cells((sample) => Math.floor(sample[first + 2] * 2 ** bits))).toBe(2 ** bits);
        for (let across = 0; across <= bits; across++) {
          const cellOf = (sample) =>
            `${Math.floor(sample[first] * 2 ** across)} ${Math.floor(sample[first + 1] * 2 ** (bits - across))}`;
          expect(cells(cellOf)).toBe(2 ** bits);
        }
      }
    },
  );

  test('its error on a smooth integrand falls as n to the -1.5, as only Owen scrambling gives', () => {
    const rmse = (count) => {
      const errors = Array.from({ length: 60 }, (_, pixel) => {
        const values = pixelSamples(samplerOf('sobol'), pixel, 0, count, 1).map(([x, y]) => Math.exp(x + y));
        return values.reduce((sum, value) => sum + value) / count - (Math.E - 1) ** 2;
      });
      return Math.hypot(...errors);
    };
    expect(Math.log(rmse(4096) / rmse(16)) / Math.log(256)).toBeLessThan(-1.3);
  });
});
