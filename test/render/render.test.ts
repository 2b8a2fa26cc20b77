import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import * as shiso from 'shiso';
import { describe, expect, test } from 'vitest';
import { workUnits } from '../../src/render/work-units.js';

const STILL_LIFE = join(import.meta.dirname, '../../scenes/still-life/scene.xml');
const size = { width: 45, height: 29 };

async function bitsOf(options, threads) {
  const { image } = await shiso.render(await shiso.loadScene(STILL_LIFE, { size, spp: 11, ...options }), { threads });
  return Buffer.from(image.data.buffer).toString('hex');
}

test('the package exports these, and each is a promise to its users', () => {
  expect(Object.keys(shiso).sort()).toEqual(['InputError', 'loadScene', 'render', 'writeImage']);
});

describe.each(['independent', 'sobol'])('with the %s sampler', (sampler) => {
  test('one seed gives the same bits on 1, 2 and 3 threads, and another seed other bits', async () => {
    const bits = await bitsOf({ sampler, seed: 5 }, 1);
    expect(await bitsOf({ sampler, seed: 5 }, 2)).toBe(bits);
    expect(await bitsOf({ sampler, seed: 5 }, 3)).toBe(bits);
    expect(await bitsOf({ sampler, seed: 6 }, 2)).not.toBe(bits);
  });
});

test('a loaded scene renders again and again, with progress up to its total', async () => {
  const scene = await shiso.loadScene(STILL_LIFE, { size, spp: 3 });
  const reports = [];
  const [first, second] = await Promise.all([
    shiso.render(scene, { onProgress: (progress) => reports.push(progress) }),
    shiso.render(scene),
  ]);
  expect(first).toEqual(second);
  expect(reports.at(-1)).toEqual({ done: 45 * 29 * 3, total: 45 * 29 * 3 });
});

test('the units hold each sample of each pixel once, in passes of bounded length', () => {
  const window = { x: 5, y: 7, width: 37, height: 21 };
  const next = new Map();
  for (const { area, firstSample, sampleCount } of workUnits(window, 333)) {
    expect(sampleCount).toBeLessThanOrEqual(64);
    for (let i = 0; i < area.width * area.height; i++) {
      const pixel = `${area.x + (i % area.width)} ${area.y + Math.floor(i / area.width)}`;
      expect(next.get(pixel) ?? 0).toBe(firstSample);
      next.set(pixel, firstSample + sampleCount);
    }
  }
  expect([next.size, next.has('5 7'), next.has('41 27'), new Set(next.values())]).toEqual([
    37 * 21,
    true,
    true,
    new Set([333]),
  ]);
});

test('once V8 has compiled it, the hot loop allocates nothing', () => {
  const tool = join(import.meta.dirname, '../../tools/bench/allocations.js');
  // Compiling in the main thread makes the result independent of the machine's load.
  const output = execFileSync(process.execPath, ['--no-concurrent-recompilation', tool, STILL_LIFE], {
    encoding: 'utf8',
  });
  // One boxed number takes 16 bytes. What is left is each block's own record.
  expect(Number(/([\d.]+) bytes/.exec(output)[1])).toBeLessThan(2);
});
