import { loadSceneText, render } from 'shiso';
import { describe, expect, test } from 'vitest';
import { useFolder } from '../support/folder.js';
import { camera, makeImage, renderScene } from '../support/scenes.js';

const { path } = useFolder();
const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const grey = (albedo) => `<bsdf type="diffuse"><float name="reflectance" value="${albedo}"/></bsdf>`;
const integrator = (type, more = '') => `<integrator type="${type}">${more}</integrator>`;
const depth = (limit) => `<integer name="max_depth" value="${limit}"/>`;
const glow = (radiance, more = '') =>
  `<emitter type="area"><rgb name="radiance" value="${radiance}"/>${more}</emitter>`;
const placed = (type, steps, inside) =>
  `<shape type="${type}"><transform name="to_world">${steps}</transform>${inside}</shape>`;
const room = (inside) => `<shape type="cube"><boolean name="flip_normals" value="true"/>${inside}</shape>`;
const view = (spp, size = 16) => camera({ origin: '0,0,0.95', target: '0,-0.5,0', fov: 70, size, spp });

/** A lamp that shines only on a spot of the ceiling, from which all the light in view comes. */
const UPLIGHT =
  room(grey(0.5)) + placed('disk', '<scale value="0.1"/><rotate x="1" angle="-90"/><translate y="0.8"/>', glow(100));

describe('the guided integrator is unbiased', () => {
  test.each([
    [1, 1],
    [2, 1.8],
    [3, 2.44],
    [-1, 5],
  ])('in a furnace of albedo 0.8, with max_depth %i', (limit, expected) => {
    const { mean } = renderScene(integrator('guided', depth(limit)) + room(grey(0.8) + glow(1)) + view(64));
    expect(Math.abs(mean / expected - 1)).toBeLessThan(0.01);
  });

  const ball = (x, bsdf) => placed('sphere', `<scale value="0.3"/><translate x="${x}" y="-0.7"/>`, bsdf);
  const floor = placed('rectangle', '<rotate x="1" angle="-90"/><translate y="-1"/>', '<bsdf type="plastic"/>');
  const lamps = Array.from({ length: 70 }, (_, i) =>
    placed(
      'sphere',
      `<scale value="0.05"/><translate x="${i / 35 - 1}" y="0.5" z="${Math.sin(i) / 2}"/>`,
      glow(i % 7, i % 9 ? '' : '<float name="sampling_weight" value="0"/>'),
    ),
  );
  const sky = '<emitter type="envmap"><string name="filename" value="sky"/></emitter>';
  const files = { sky: makeImage(16, 8, (x, y) => [x === 3 && y === 2 ? 30 : 0.2, 0.1 * y, 0.5]) };
  test.each([
    [
      'under an environment map and a point light',
      `${sky}<emitter type="point"><point name="position" value="0,0,0"/></emitter>${floor}${ball(0, '<bsdf type="roughconductor"/>')}`,
    ],
    [
      'with glass and a mask',
      sky + floor + ball(-0.3, '<bsdf type="roughdielectric"/>') + ball(0.3, `<bsdf type="mask">${grey(0.8)}</bsdf>`),
    ],
    [
      'with more emitters than light bins, some never sampled',
      lamps.join('') + floor + ball(0, '<bsdf type="roughplastic"/>'),
      // At 256 samples, this scene's mean has 1.3% noise.
      4096,
    ],
  ])('%s', (_, scene, spp = 256) => {
    const [reference, guided] = ['path', 'guided'].map((type) =>
      renderScene(integrator(type) + scene + view(spp), { files }),
    );
    expect(guided.dropped).toBeUndefined();
    expect(Math.abs(guided.mean / reference.mean - 1)).toBeLessThan(0.015);
  });

  test('and gives black, not NaN, without any light', () => {
    expect(renderScene(integrator('guided') + room(grey(1)) + view(16, 4))).toMatchObject({
      mean: 0,
      dropped: undefined,
    });
  });

  test.each([
    ['a mask', `<bsdf type="mask">${grey(0.8)}</bsdf>`],
    ['a mirror', '<bsdf type="conductor"/>'],
  ])('and gives %s the same alpha as path does, even with Russian roulette from depth 1', (_, bsdf) => {
    const scene =
      sky + ball(0, bsdf) + view(128).replace('<rfilter', '<string name="pixel_format" value="rgba"/><rfilter');
    const hide = '<boolean name="hide_emitters" value="true"/><integer name="rr_depth" value="1"/>';
    const [reference, guided] = ['path', 'guided'].map((type) =>
      renderScene(integrator(type, hide) + scene, { files }),
    );
    expect(Math.abs(meanOf(guided.alpha) / meanOf(reference.alpha) - 1)).toBeLessThan(0.02);
  });
});

const load = (body, options) => loadSceneText(`<scene version="3.0.0">${body}</scene>`, options);

test('where all light is indirect, guided has under half the variance of path for the same number of rays', async () => {
  const varianceTimesRays = async (type) => {
    const [a, b] = await Promise.all(
      [1, 2].map(async (seed) => render(await load(UPLIGHT + view(128, 32), { seed, integrator: type }))),
    );
    return a.rays * meanOf(a.image.data.map((value, i) => (value - b.image.data[i]) ** 2));
  };
  expect((await varianceTimesRays('guided')) / (await varianceTimesRays('path'))).toBeLessThan(0.5);
});

test('guided gives the same bits on any number of threads, and when resumed from checkpoints', async () => {
  const scene = await load(integrator('guided') + UPLIGHT + view(40));
  const whole = await render(scene, { threads: 1 });
  expect(await render(scene, { threads: 3 })).toEqual(whole);
  for (let paths = 0; paths < whole.paths; ) {
    const stop = new AbortController();
    let left = 3;
    const onProgress = () => --left === 0 && stop.abort();
    ({ paths } = await render(scene, { checkpoint: path('state'), stopSignal: stop.signal, onProgress }));
  }
  expect(await render(scene, { checkpoint: path('state') })).toEqual(whole);
});

test.each([
  ['replaces path by guided, and keeps its parameters', integrator('path', depth(3)), { spp: 512 }, 'guided'],
  ['keeps path with few samples per pixel', integrator('path'), { spp: 8, size: { width: 512, height: 512 } }, 'path'],
  ['keeps path with few samples in all', integrator('path'), { spp: 64 }, 'path'],
  ['yields to the integrator option', integrator('path'), { spp: 512, integrator: 'path' }, 'path'],
  ['keeps an integrator that is not a path tracer', integrator('direct'), { spp: 512 }, 'direct'],
])('auto selects sobol, and %s', async (_, given, options, expected) => {
  const { root } = await load(given + UPLIGHT + camera({ size: 32, sampler: 'independent' }), {
    ...options,
    auto: true,
  });
  expect([root.integrator.node.type, root.camera.sampler.node.type]).toEqual([expected, 'sobol']);
  expect(root.integrator.node.properties.length).toBe(Number(given.includes('max_depth')));
});
