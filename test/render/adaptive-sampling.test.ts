import { expect, test } from 'vitest';
import { cleanBlocks } from '../../src/render/adaptive-sampling.js';
import { blocksOf } from '../../src/render/work-units.js';
import { BALL, errorOf, FLOOR, LAMP, meanOf, renderXml, sceneOf, stopAfter } from '../denoise/support.js';
import { useFolder } from '../support/folder.js';

const { path } = useFolder();
const SKY = '<emitter type="constant"/>';
/** A ball at the left, and bare sky at the right. */
const LONE_BALL = sceneOf(
  `${SKY + LAMP}<shape type="sphere"><point name="center" value="-1.7, 0.7, 0"/><float name="radius" value="0.5"/></shape>`,
);
const countsOf = ({ image }) => image.layers['sample_count.Y'];

test('clean blocks stop, and the layer counts the samples', async () => {
  const progress = [];
  const result = await renderXml(
    LONE_BALL,
    { spp: 200 },
    { noiseThreshold: 1e-3, onProgress: (each) => progress.push(each) },
  );
  expect([countsOf(result)[16 * 40 + 4], countsOf(result)[16 * 40 + 39], result.spp]).toEqual([200, 16, 200]);
  // The rest went to the edges of stopped blocks.
  expect(result.paths / (meanOf(countsOf(result)) * 40 * 32)).toSatisfy((ratio) => ratio > 1 && ratio < 1.3);
  expect(progress.at(-1).done).toBe(progress.at(-1).total);
});

test.each([false, true])('the render ends at an error near the threshold, with denoise %s', async (denoise) => {
  const truth = (await renderXml(sceneOf(), { spp: 1024, seed: 1 })).image.data;
  const errors = [];
  for (const noiseThreshold of [0.12, 0.04]) {
    const { image, spp } = await renderXml(
      sceneOf(),
      { spp: 2 ** 20, sampler: 'independent' },
      { noiseThreshold, denoise },
    );
    errors.push(Math.sqrt(errorOf(image.data, truth)));
    expect(errors.at(-1)).toBeLessThan(noiseThreshold);
    expect(spp).toBeLessThan(2 ** 13);
  }
  expect(errors[1]).toBeLessThan(errors[0] / 1.5);
});

test.each(['box', 'gaussian', 'lanczos'])(
  'with a %s filter, each pixel is that of a uniform render with its count',
  async (filter) => {
    const xml = LONE_BALL.replace('tent', filter).replace('<rfilter', '<boolean name="sample_border" value="true"/>$&');
    const result = await renderXml(xml, { spp: 24, sampler: 'independent' }, { noiseThreshold: 1e-3 });
    expect(new Set(countsOf(result))).toEqual(new Set([16, 24]));
    for (const spp of [16, 24]) {
      const withCount = ({ image }) => image.data.filter((_, i) => countsOf(result)[Math.floor(i / 3)] === spp);
      expect(errorOf(withCount(result), withCount(await renderXml(xml, { spp, sampler: 'independent' })))).toBeLessThan(
        1e-12,
      );
    }
  },
);

test('a firefly keeps its neighbours going', () => {
  const window = { x: 0, y: 0, width: 40, height: 8 };
  const errors = new Float32Array(320).fill(9, 20, 21);
  expect(cleanBlocks(blocksOf(window), window, { means: new Float32Array(320).fill(1), errors }, 0.1)).toEqual([
    true,
    false,
    false,
    false,
    true,
  ]);
});

test.each([
  ['guided', 0.05],
  ['bdpt', 0.1],
])('the splats of %s keep their brightness where blocks stop', async (integrator, noiseThreshold) => {
  const mirror =
    '<shape type="rectangle"><transform name="to_world"><scale value="3"/><translate y="3" z="-3"/></transform><bsdf type="conductor"/></shape>';
  const xml = sceneOf(FLOOR + BALL.replace('0, 1, 0', '-2.5, 1, 0') + LAMP + mirror);
  const truth = (await renderXml(xml, { spp: 512 })).image.data;
  // One render's ratios have a standard deviation of up to 0.8%.
  const ratios = { early: [], late: [] };
  for (const seed of [0, 1, 2, 3, 4]) {
    const result = await renderXml(xml, { spp: 192, integrator, seed }, { noiseThreshold });
    const counts = countsOf(result);
    const [min, max] = [Math.min(...counts), Math.max(...counts)];
    expect(max).toBeGreaterThan(min);
    for (const [name, list] of Object.entries(ratios)) {
      const isInPart = (_, i) => (2 * counts[Math.floor(i / 3)] < min + max ? 'early' : 'late') === name;
      list.push(meanOf(result.image.data.filter(isInPart)) / meanOf(truth.filter(isInPart)));
    }
  }
  for (const list of Object.values(ratios)) expect(Math.abs(meanOf(list) - 1)).toBeLessThan(0.01);
});

test('with ptracer, all blocks stop together', async () => {
  const result = await renderXml(sceneOf(), { spp: 4096, integrator: 'ptracer' }, { noiseThreshold: 0.5 });
  expect(new Set(countsOf(result))).toEqual(new Set([result.spp]));
  expect(result.spp).toBeLessThan(4096);
});

test.each([false, true])('stopping and resuming on other threads changes no bit, with denoise %s', async (denoise) => {
  const options = { noiseThreshold: 1e-3, denoise };
  const whole = await renderXml(LONE_BALL, { spp: 64 }, options);
  expect(whole.paths).toBeLessThan(64 * 40 * 32);
  let resumed = { paths: 0 };
  for (let threads = 1; resumed.paths !== whole.paths; threads = 3 - threads) {
    resumed = await renderXml(
      LONE_BALL,
      { spp: 64 },
      { ...options, checkpoint: path('state'), threads, ...stopAfter(32) },
    );
  }
  expect(resumed).toEqual(whole);
});

test('without the threshold, a checkpoint goes on in every block', async () => {
  const first = await renderXml(sceneOf(SKY), { spp: 64 }, { noiseThreshold: 0.1, checkpoint: path('state') });
  const second = await renderXml(sceneOf(SKY), { spp: 64 }, { checkpoint: path('state') });
  expect([first.paths, second.paths]).toEqual([16 * 40 * 32, 64 * 40 * 32]);
});

test('a threshold must be above 0', () =>
  expect(renderXml(sceneOf(), {}, { noiseThreshold: 0 })).rejects.toThrow('above 0'));
