import { expect, test } from 'vitest';
import { hashWith, toUnit } from '../../src/math/hash.js';
import { Ray } from '../../src/math/ray.js';
import { Features, FeatureTracer } from '../../src/render/feature-tracer.js';
import { PassVariance } from '../../src/render/pass-variance.js';
import { buildScene, CAMERA } from '../support/scenes.js';

const pane = (z, inside) =>
  `<shape type="rectangle"><transform name="to_world"><translate z="${z}"/></transform>${inside}</shape>`;
const PAINT = '<bsdf type="diffuse"><rgb name="reflectance" value="0.8, 0.4, 0.2"/></bsdf>';
const mask = (opacity) => `<bsdf type="mask"><float name="opacity" value="${opacity}"/><bsdf type="diffuse"/></bsdf>`;
const GLOW = '<emitter type="area"><rgb name="radiance" value="9"/></emitter>';
const twoSided = (bsdf) => `<bsdf type="twosided">${bsdf}</bsdf>`;
const metal = (type) => `<bsdf type="${type}"><rgb name="eta" value="0.2, 1, 2"/><rgb name="k" value="3"/></bsdf>`;
// Fresnel's reflectance at normal incidence.
const METAL = [0.2, 1, 2].map((eta) => ((eta - 1) ** 2 + 9) / ((eta + 1) ** 2 + 9));

// The ray starts at z = 5 and looks down.
test.each([
  ['a diffuse surface', pane(0, PAINT), [0.8, 0.4, 0.2], 1, 5],
  ['one behind glass', pane(2, '<bsdf type="dielectric"/>') + pane(0, PAINT), [0.8, 0.4, 0.2], 1, 5],
  ['one behind a hole', pane(2, mask(0)) + pane(0, PAINT), [0.8, 0.4, 0.2], 1, 5],
  ['an opaque mask', pane(2, mask(1)) + pane(0, PAINT), [0.5, 0.5, 0.5], 1, 3],
  [
    'one in a mirror',
    pane(0, metal('conductor')) + pane(7, twoSided(PAINT)),
    [0.8, 0.4, 0.2].map((value, i) => value * METAL[i]),
    -1,
    12,
  ],
  ['a rough metal', pane(0, twoSided(metal('roughconductor'))), METAL, 1, 5],
  [
    'a plastic',
    pane(0, '<bsdf type="plastic"><rgb name="diffuse_reflectance" value="0.01"/></bsdf>'),
    [0.01, 0.01, 0.01],
    1,
    5,
  ],
  ['an emitter', pane(2, GLOW) + pane(0, PAINT), [1, 1, 1], 1, 3],
  [
    'one behind a hidden emitter',
    `<integrator type="path"><boolean name="hide_emitters" value="true"/></integrator>${pane(2, GLOW) + pane(0, PAINT)}`,
    [0.8, 0.4, 0.2],
    1,
    5,
  ],
  ['the sky', '<emitter type="constant"/>', [1, 1, 1], 0, 0],
  ['nothing', '', [0, 0, 0], 0, 0],
])('the features of %s', (_, body, albedo, normalZ, depth) => {
  const scene = buildScene(body + CAMERA);
  const [ray, features] = [new Ray(), new Features()];
  ray.origin.set(0.1, 0.2, 5);
  ray.direction.set(0, 0, -1);
  ray.tMax = Number.POSITIVE_INFINITY;
  new FeatureTracer(scene).trace(ray, features);
  const { r, g, b } = features.albedo;
  expect([r, g, b, features.normal.z, features.depth]).toEqual(
    [...albedo, normalZ, depth].map((value) => expect.closeTo(value, 4)),
  );
});

test("the estimate of a mean's variance is unbiased, also where the passes differ in size and in noise", () => {
  const area = { x: 0, y: 0, width: 200, height: 200 };
  const variance = new PassVariance(area, [area]);
  const sums = new Float32Array(200 * 200);
  let [count, varianceOfSum] = [0, 0];
  for (const [size, spread] of [
    [1, 3],
    [1, 3],
    [1, 3],
    [1, 1],
    [2, 1],
    [2, 2],
    [4, 1],
    [4, 1],
  ]) {
    for (const end = count + size; count < end; count++) {
      for (const i of sums.keys()) sums[i] += 5 + spread * (toUnit(hashWith(hashWith(1, count), i)) - 0.5);
    }
    varianceOfSum += (size * spread ** 2) / 12;
    variance.measure(Float64Array.of(count), () => sums.map((sum) => sum / count));
    const estimate = variance.data.errors.reduce((sum, error) => sum + error ** 2, 0) / sums.length;
    if (count > 1) expect(Math.abs(estimate / (varianceOfSum / count ** 2) - 1)).toBeLessThan(0.03);
  }
});
