import { parseSceneText } from '../../src/import/parse-scene.js';
import { builtInPlugins } from '../../src/plugins/index.js';
import { BlockRenderer } from '../../src/render/block-renderer.js';
import { RenderState } from '../../src/render/render-state.js';
import { passEndAfter } from '../../src/render/work-units.js';
import { SceneBuilder } from '../../src/scene/scene-builder.js';

/** `body` starts on line 2 of "scene.xml". `files` stand in for decoded images and meshes, by name. */
function builderFor(body, { files = {}, onWarning, version = '3.0.0', registry = builtInPlugins } = {}) {
  const description = parseSceneText(`<scene version="${version}">\n${body}\n</scene>`, 'scene.xml', { onWarning });
  const loader = { files: { get: (key) => files[key.slice(key.indexOf(' ') + 1)] }, onWarning };
  return { description, builder: new SceneBuilder(description, registry, new Map(), loader) };
}

export const buildScene = (body, options) => builderFor(body, options).builder.build();

/** Builds the first object of `body` on its own. */
export function buildPlugin(body, options) {
  const { description, builder } = builderFor(body, options);
  return builder.build(description.nodes[description.root].children[0].node);
}

export const CAMERA = '<sensor type="perspective"/>';

export function camera({ origin = '0,0,4', target = '0,0,0', fov = 30, size = 8, spp = 64, sampler = 'sobol' } = {}) {
  return `<sensor type="perspective">
    <float name="fov" value="${fov}"/>
    <transform name="to_world"><lookat origin="${origin}" target="${target}" up="0,1,0"/></transform>
    <sampler type="${sampler}"><integer name="sample_count" value="${spp}"/></sampler>
    <film type="hdrfilm">
      <integer name="width" value="${size}"/><integer name="height" value="${size}"/><rfilter type="box"/>
    </film>
  </sensor>`;
}

/** Renders in this thread, pass by pass. */
export function renderScene(body, options) {
  const scene = buildScene(body, options);
  const state = new RenderState(scene);
  const renderer = new BlockRenderer(scene);
  const { sampleCount: total } = scene.camera.sampler;
  for (let firstSample = 0; firstSample < total; firstSample = state.cursor.samples) {
    state.learnIfDue();
    renderer.setModel(state.learner?.model);
    const sampleCount = Math.min(passEndAfter(firstSample), total) - firstSample;
    for (const area of state.schedule.blocks) {
      const unit = { area, firstSample, sampleCount };
      state.commit(unit, renderer.process(unit));
    }
  }
  const { data, alpha, layers } = state.film.develop();
  const { dropped } = state;
  return { data, alpha, layers, dropped, mean: data.reduce((sum, value) => sum + value, 0) / data.length };
}

/** A float image whose texels are `valueAt(x, y)`: a number or three. */
export function makeImage(width, height, valueAt) {
  const texels = Array.from({ length: width * height }, (_, i) => [valueAt(i % width, Math.floor(i / width))].flat());
  return { width, height, channels: texels[0].length, data: Float32Array.from(texels.flat()) };
}
