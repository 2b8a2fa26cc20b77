import { describe, expect, test } from 'vitest';
import { LightSample } from '../../src/core/emitter.js';
import { SurfaceHit } from '../../src/core/surface-hit.js';
import { Ray } from '../../src/math/ray.js';
import { Vec3 } from '../../src/math/vector.js';
import { emitters } from '../../src/plugins/emitters/index.js';
import { SIGNIFICANCE, sphericalChiSquare } from '../support/chi-square.js';
import { seededRandom } from '../support/random.js';
import { buildScene, CAMERA, makeImage } from '../support/scenes.js';

const files = {
  sky: makeImage(16, 9, (x, y) => (x === 3 && y === 2 ? [40, 30, 20] : [y > 6 ? 0 : 0.2, y > 6 ? 0 : x / 16, 0])),
  sun: makeImage(256, 128, (x, y) => (x === 40 && y === 30 ? 1e5 : 1 + Math.sin(x / 9) / 2)),
  compass: makeImage(4, 3, (x, y) => [x, y, 1]),
  fan: {
    positions: Float32Array.of(-1, -1, 0, 1, -1, 0, 1, 0, 0.3, -0.5, 1, 0),
    indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
  },
};

const envmap = (file, more = '') => `<emitter type="envmap"><string name="filename" value="${file}"/>${more}</emitter>`;
const glowing = (type, { scale = '1', more = '', radiance = '' } = {}) => `<shape type="${type}">${more}
  <transform name="to_world"><scale value="${scale}"/><rotate x="1" angle="20"/><translate x="0.3" z="-1.4"/></transform>
  <emitter type="area">${radiance}</emitter></shape>`;

/** Each is seen from the origin. */
const EMITTER_TABLE = {
  area: [
    glowing('rectangle', { scale: '-2, 1, 1', radiance: '<texture name="radiance" type="checkerboard"/>' }),
    glowing('disk', { scale: '2, 1, 1' }),
    glowing('cube', { scale: '1, 1, 0.3' }),
    glowing('sphere'),
    glowing('sphere', { scale: '2', more: '<boolean name="flip_normals" value="true"/>' }),
    glowing('obj', { more: '<string name="filename" value="fan"/>' }),
  ],
  constant: ['<emitter type="constant"/>'],
  envmap: [envmap('sky', '<transform name="to_world"><rotate z="1" angle="40"/></transform>')],
};

function probe(xml) {
  const { world } = buildScene(CAMERA + xml, { files });
  const [from, hit, ray] = [new SurfaceHit(), new SurfaceHit(), new Ray()];
  from.distance = 0;
  const random = seededRandom(1);
  return {
    sample() {
      const light = new LightSample();
      if (!world.sampleLight(from, random.square(), light) || !world.isVisible(from, light)) return undefined;
      light.emitter.shine(light);
      return light;
    },
    look(direction) {
      const light = new LightSample();
      ray.direction.copy(direction);
      return world.evaluateLight(ray, hit, world.intersect(ray, hit), light) ? light : undefined;
    },
  };
}

test('every registered emitter has a row', () => {
  expect(Object.keys(EMITTER_TABLE).sort()).toEqual(Object.keys(emitters).sort());
});

const rows = Object.entries(EMITTER_TABLE).flatMap(([type, cases]) => cases.map((xml, i) => [`${type} ${i}`, xml]));

describe.each(rows)('%s', (_name, xml) => {
  test('samples follow the density', () => {
    const { sample, look } = probe(xml);
    const pValue = sphericalChiSquare(
      () => sample()?.direction,
      (direction) => look(direction)?.pdf ?? 0,
      { steps: 32 },
    );
    expect(pValue).toBeGreaterThan(SIGNIFICANCE);
  });

  test('a ray along a sample finds the same radiance and density', () => {
    const { sample, look } = probe(xml);
    const samples = Array.from({ length: 300 }, sample).filter(Boolean);
    expect(samples.length).toBeGreaterThan(50);
    for (const { direction, radiance, pdf } of samples) {
      const found = look(direction);
      expect(found.radiance.luminance).toBeCloseTo(radiance.luminance, 5);
      expect(found.pdf / pdf).toBeCloseTo(1, 4);
    }
  });
});

describe('an environment map', () => {
  test('has its left edge at -z, a quarter across at +x, and its first row at +y', () => {
    const { look } = probe(envmap('compass'));
    const seen = (x, y, z) => look(new Vec3(x, y, z).normalize()).radiance;
    expect([seen(1, 0, -1).r, seen(1, 0, 0).r, seen(0, 0, 1).r, seen(-1, 0, -1).r]).toEqual(
      [0, 0.5, 1.5, 3].map((r) => expect.closeTo(r)),
    );
    expect([seen(0, 1, 0).g, seen(1, 1, 0).g, seen(0, -1, 0).g]).toEqual([0, 0.5, 2].map((g) => expect.closeTo(g)));
  });

  test('with a sun of one texel is sampled with hardly any noise', () => {
    const weights = Array.from({ length: 5000 }, probe(envmap('sun')).sample).map(
      ({ radiance, pdf }) => radiance.g / pdf,
    );
    const mean = weights.reduce((sum, weight) => sum + weight) / weights.length;
    const variance = weights.reduce((sum, weight) => sum + (weight / mean - 1) ** 2, 0) / weights.length;
    expect(variance).toBeLessThan(0.02);
  });
});
