// Renders training examples, one safetensors file each: render-examples.ts FOLDER FIRST END [STEP]

import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FilterTable, ImageBlock } from '../../src/core/image-block.js';
import { planeOf } from '../../src/formats/image/image.js';
import { encodeSafetensors } from '../../src/formats/tensor/safetensors.js';
import { type LoadedScene, loadSceneText, type ShapedArray, Vec2 } from '../../src/index.js';
import { Color } from '../../src/math/color.js';
import { host } from '../../src/platform/index.js';
import { BlockRenderer } from '../../src/render/block-renderer.js';
import { CameraRays } from '../../src/render/camera-rays.js';
import { ALBEDO, FeatureBlock, NORMAL } from '../../src/render/feature-block.js';
import { Features, FeatureTracer } from '../../src/render/feature-tracer.js';
import { RenderState } from '../../src/render/render-state.js';
import { passEndAfter } from '../../src/render/work-units.js';
import { Dice } from './dice.js';
import { writeAssets } from './random-assets.js';
import { randomScene } from './random-scene.js';

const SIZE = 96;
const SCENES_PER_ASSET_SET = 100;

function stack(planes: readonly Float32Array[], size: number): ShapedArray {
  const data = new Float32Array(planes.length * size * size);
  for (const [index, plane] of planes.entries()) data.set(plane, index * size * size);
  return { shape: [planes.length, size, size], values: data };
}

const planesOf = (rgb: Float32Array): Float32Array[] => [0, 1, 2].map((c) => planeOf(rgb, c));

/** The denoiser's inputs at each power of two of samples, just as a render gathers them. */
function* renderInputs({ root, spp }: LoadedScene): Generator<[number, ShapedArray]> {
  const state = new RenderState(root, undefined, { estimatesNoise: true });
  const renderer = new BlockRenderer(root);
  const none = new Float32Array(SIZE * SIZE);
  for (let done = 0; done < spp; ) {
    state.learnIfDue();
    renderer.setModel(state.learner?.model);
    const pass = { firstSample: done, sampleCount: passEndAfter(done) - done, gathersFeatures: true };
    for (const area of state.schedule.blocks) state.commit({ area, ...pass }, renderer.process({ area, ...pass }));
    done = state.cursor.samples;
    if (done & (done - 1)) continue;
    const {
      albedo = [],
      normal = [],
      depth = none,
      colorError = none,
      albedoError = none,
    } = { ...state.film.developFeatures(), ...state.noiseGuides };
    yield [
      done,
      stack([...planesOf(state.film.develop().data), ...albedo, ...normal, depth, colorError, albedoError], SIZE),
    ];
  }
}

/** The same samples twice: under the scene's filter, and with their features in boxes of half a pixel, for cleaning. */
function renderTarget({ root, spp }: LoadedScene): Record<string, ShapedArray> {
  const { camera, integrator, world } = root;
  const filter = new FilterTable(camera.film.filter);
  const box = new FilterTable({ radius: 0.5, weights: Float64Array.of(1, 1, 1) });
  const fineArea = { x: 0, y: 0, width: 2 * SIZE, height: 2 * SIZE };
  const [filtered, fine] = [new ImageBlock(camera.film.window, filter), new ImageBlock(fineArea, box)];
  const fineFeatures = new FeatureBlock(fineArea, box);
  const sampler = camera.sampler.clone();
  const [rays, tracer] = [new CameraRays(root, sampler), new FeatureTracer(root)];
  const [features, radiance, finePosition] = [new Features(), new Color(), new Vec2()];
  for (let pixel = 0; pixel < SIZE * SIZE; pixel++) {
    const [x, y] = [pixel % SIZE, Math.floor(pixel / SIZE)];
    sampler.generate(x, y);
    world.tracer.rayCount = 0;
    for (let i = 0; i < spp; i++, sampler.advance()) {
      rays.start(x, y);
      finePosition.set(2 * rays.position.x, 2 * rays.position.y);
      if (i < spp / 2) {
        tracer.trace(rays.ray, features);
        fineFeatures.put(finePosition, features);
      }
      integrator.addRadiance(world, sampler, rays.ray, radiance.fill(0));
      if (!radiance.isFinite) continue;
      filtered.put(rays.position, radiance);
      fine.put(finePosition, radiance);
    }
  }
  const channels = [ALBEDO, NORMAL].flatMap((first) => [first, first + 1, first + 2]);
  const guides = channels.map((channel) =>
    fineFeatures.develop(fineArea, channel, 1, new Float32Array(4 * SIZE * SIZE)),
  );
  const offsets = [-1.75, -1.25, -0.75, -0.25, 0.25, 0.75, 1.25, 1.75];
  const taps = Float32Array.from(offsets, (offset) => (Math.abs(offset) < filter.radius ? filter.weightAt(offset) : 0));
  return {
    filtered: stack(planesOf(filtered.develop().data), SIZE),
    fine: stack([...planesOf(fine.develop().data), ...guides], 2 * SIZE),
    taps: { shape: [taps.length], values: taps },
  };
}

/** A view that is mostly black, or that holds one flat surface, teaches little. */
function isDull({ values }: ShapedArray): boolean {
  const plane = (index: number): number[] =>
    Array.from(values.subarray(index * SIZE * SIZE, (index + 1) * SIZE * SIZE));
  const distinctNormals = new Set(plane(6).map((value) => Math.round(8 * value))).size;
  return plane(1).filter((value) => value > 0).length < 0.4 * SIZE * SIZE || distinctNormals < 3;
}

async function renderExample(index: number, assets: string): Promise<Map<string, ShapedArray>> {
  const dice = new Dice(index);
  for (;;) {
    const { xml, hasMedium } = randomScene(dice, SIZE);
    const maxDepth = dice.pick([2, 3, 3, 4, 4, 5, 5, 6, 9]);
    const spp = dice.pick(maxDepth <= 3 ? [32, 64, 64, 128] : [16, 32, 32, 32, 32, 64]);
    const common = {
      file: join(assets, 'scene.xml'),
      threads: 1,
      maxDepth,
      integrator: hasMedium ? 'volpath' : 'path',
    };
    const integrator = !hasMedium && dice.chance(0.08) ? dice.pick(['guided', 'guided', 'bdpt']) : common.integrator;
    const sampler = dice.pick(['sobol', 'sobol', 'sobol', 'sobol', 'independent', 'independent', 'zsobol']);
    const inputs = new Map<string, ShapedArray>();
    for (const [count, input] of renderInputs(
      await loadSceneText(xml, { ...common, integrator, sampler, spp, seed: 2 * index }),
    )) {
      if (count === 4 && isDull(input) && dice.chance(0.85)) break;
      inputs.set(`input.${count}`, input);
    }
    if (!inputs.has(`input.${spp}`)) continue;
    const target = await loadSceneText(xml, {
      ...common,
      sampler: 'sobol',
      spp: 4 * spp,
      seed: 2 * index + 1,
    });
    return new Map([...inputs, ...Object.entries(renderTarget(target))]);
  }
}

const [folder, ...range] = process.argv.slice(2);
const [first, end, step = 1] = range.map(Number);
host.engine.inlineSmallFunctions();
const written = new Set<string>();
for (let index = first; index < end; index += step) {
  const file = join(folder, `${index}.safetensors`);
  if (existsSync(file)) continue;
  const set = Math.floor(index / SCENES_PER_ASSET_SET);
  const assets = join(folder, `assets-${first}-${set}`);
  if (!written.has(assets)) {
    mkdirSync(assets, { recursive: true });
    await writeAssets(assets, new Dice(~set));
    written.add(assets);
  }
  writeFileSync(`${file}.part`, encodeSafetensors({ arrays: await renderExample(index, assets), metadata: {} }));
  renameSync(`${file}.part`, file);
}
