import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadScene, render } from 'shiso';
import { describe, expect, test } from 'vitest';
import { mergeCheckpoints } from '../../dist/render/merge.js';
import { useFolder } from '../support/folder.js';
import { BALL, errorOf, FLOOR, LAMP, meanOf, rawOf, renderXml, sceneOf, stopAfter } from './support.js';

const FIXTURES = join(import.meta.dirname, '../render/fixtures');
const { path } = useFolder();
const denoised = async (xml, load, options = {}) => (await renderXml(xml, load, { denoise: true, ...options })).image;
const truthOf = async (xml, load = {}) => (await renderXml(xml, { spp: 256, seed: 9, ...load })).image.data;

describe('denoising lowers the error, keeps the mean, and leaves the raw samples as they are', () => {
  const fog = `<shape type="cube"><transform name="to_world"><scale value="2.5"/></transform><bsdf type="null"/>
    <medium name="interior" type="homogeneous"><float name="sigma_t" value="0.4"/></medium></shape>`;
  test.each([
    ...['path', 'guided', 'bdpt', 'ptracer', 'pssmlt'].map((integrator) => [
      `with ${integrator}`,
      sceneOf(),
      { integrator },
    ]),
    ...['box', 'gaussian', 'mitchell'].map((filter) => [`with a ${filter} filter`, sceneOf(undefined, { filter }), {}]),
    ['in fog', sceneOf(FLOOR + BALL + LAMP + fog), { integrator: 'volpath' }],
    [
      'out of focus',
      sceneOf(undefined, {
        sensor: 'thinlens',
        lens: '<float name="aperture_radius" value="0.5"/><float name="focus_distance" value="4"/>',
      }),
      {},
    ],
    [
      'in a crop with a border',
      sceneOf(undefined, { film: '<boolean name="sample_border" value="true"/>' }),
      { crop: { x: 7, y: 5, width: 27, height: 23 } },
    ],
  ])('%s', async (_, xml, load) => {
    const settings = { spp: 8, sampler: 'independent', ...load };
    const image = await denoised(xml, settings);
    const truth = await truthOf(xml, { ...load, integrator: load.integrator === 'volpath' ? 'volpath' : 'path' });
    expect(rawOf(image)).toEqual((await renderXml(xml, settings)).image.data);
    expect(errorOf(image.data, truth)).toBeLessThan(errorOf(rawOf(image), truth) / 1.5);
    expect(Math.abs(meanOf(image.data) / meanOf(rawOf(image)) - 1)).toBeLessThan(0.01);
  });
});

test('at 4,096 samples it is no worse than raw', async () => {
  const crop = { x: 8, y: 12, width: 16, height: 12 };
  const image = await denoised(sceneOf(), { spp: 4096, crop });
  const truth = await truthOf(sceneOf(), { spp: 16384, crop });
  expect(errorOf(image.data, truth)).toBeLessThanOrEqual(errorOf(rawOf(image), truth));
});

test.each([
  [1, 1],
  [3, 2],
  [40, 17],
])('a bare sky of %ix%i pixels keeps its colour', async (width, height) => {
  const { data } = await denoised(
    sceneOf('<emitter type="constant"><rgb name="radiance" value="1, 2, 3"/></emitter>'),
    { size: { width, height } },
  );
  for (const [i, value] of data.entries()) expect(value / ((i % 3) + 1)).toBeCloseTo(1, 2);
});

test('alpha stays, and no light spreads to where it is 0', async () => {
  const xml = sceneOf(BALL + LAMP, { film: '<string name="pixel_format" value="rgba"/>' });
  const { data, alpha } = await denoised(xml);
  expect(alpha).toEqual((await renderXml(xml)).image.alpha);
  expect(new Set(data.filter((_, i) => alpha[Math.floor(i / 3)] === 0))).toEqual(new Set([0]));
});

test('a render that is stopped again and again gives a denoised image each time, and ends with the same bits', async () => {
  const whole = await denoised(sceneOf(), { spp: 12 });
  const options = { denoise: true, checkpoint: path('state') };
  for (const threads of [1, 2, 1]) {
    const { image, spp } = await renderXml(sceneOf(), { spp: 12 }, { ...options, threads, ...stopAfter(33) });
    expect(spp).toBeLessThan(12);
    expect(image.data).not.toEqual(rawOf(image));
  }
  expect(await denoised(sceneOf(), { spp: 12 }, options)).toEqual(whole);
});

test('a checkpoint without features gets them from the same camera rays, and keeps them', async () => {
  const { image: raw } = await renderXml(sceneOf(), { spp: 8 }, { checkpoint: path('state') });
  const late = await denoised(sceneOf(), { spp: 8 }, { checkpoint: path('state') });
  const { layers } = await denoised(sceneOf(), { spp: 8 });
  expect(rawOf(late)).toEqual(raw.data);
  expect(errorOf(late.layers['albedo.R'], layers['albedo.R'])).toBeLessThan(1e-10);
  expect((await mergeCheckpoints([path('state')], { denoise: true })).image).toEqual(late);
});

test('a first pass that began without features gets them everywhere', async () => {
  await renderXml(sceneOf(), { spp: 1 }, { checkpoint: path('state'), ...stopAfter(9) });
  const { layers } = await denoised(sceneOf(), { spp: 1 }, { checkpoint: path('state') });
  expect(errorOf(layers['depth.Z'], (await denoised(sceneOf(), { spp: 1 })).layers['depth.Z'])).toBeLessThan(1e-3);
});

test('a checkpoint of version 1 is denoised, by merge and on resuming', async () => {
  copyFileSync(join(FIXTURES, 'ball-version-1.checkpoint'), path('state'));
  const warnings = [];
  const merged = await mergeCheckpoints([path('state')], {
    denoise: true,
    onWarning: ({ reason }) => warnings.push(reason),
  });
  expect(warnings).toEqual([expect.stringContaining('no albedo or normals')]);
  expect(meanOf(merged.image.data) / meanOf(rawOf(merged.image))).toBeCloseTo(1, 1);
  const { image } = await render(await loadScene(join(FIXTURES, 'ball.xml')), {
    checkpoint: path('state'),
    denoise: true,
  });
  expect(meanOf(image.layers['albedo.G'])).toBeCloseTo(0.5, 5);
});

test('a checkpoint of version 2 still opens, with its features and its stopped blocks', async () => {
  copyFileSync(join(FIXTURES, 'ball-version-2.checkpoint'), path('state'));
  const { image: merged } = await mergeCheckpoints([path('state')], { denoise: true });
  expect(meanOf(merged.layers['albedo.G'])).toBeCloseTo(0.5, 5);
  const scene = await loadScene(join(FIXTURES, 'ball.xml'), { spp: 64 });
  const { image, paths } = await render(scene, { checkpoint: path('state'), noiseThreshold: 10 });
  expect(image.data).toEqual(rawOf(merged));
  expect([paths, meanOf(image.layers['sample_count.Y'])]).toEqual([120 * 16, 16]);
});

test('merged checkpoints are cleaner than either', async () => {
  const images = [];
  for (const seed of [1, 2]) images.push(await denoised(sceneOf(), { spp: 4, seed }, { checkpoint: path(`${seed}`) }));
  const { image } = await mergeCheckpoints([path('1'), path('2')], { denoise: true });
  const truth = await truthOf(sceneOf());
  expect(errorOf(image.data, truth)).toBeLessThan(Math.min(...images.map(({ data }) => errorOf(data, truth))));
});

test('a preview that is in view gets a denoised image whenever the count doubles, which changes no result', async () => {
  const shown = [];
  const preview = { isWatched: true, showDenoised: (image) => shown.push(image) };
  const image = await denoised(sceneOf(), { spp: 12 }, { preview });
  expect(shown.length).toBe([1, 2, 4, 8, 12].length);
  expect([image, shown.at(-1)]).toEqual(Array(2).fill(await denoised(sceneOf(), { spp: 12 })));
});
