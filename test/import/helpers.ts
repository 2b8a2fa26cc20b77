import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { parseSceneText } from '../../src/import/parse-scene.js';
import { BlockRenderer } from '../../src/render/block-renderer.js';
import { RenderState } from '../../src/render/render-state.js';
import { loadScene } from '../../src/scene/load-scene.js';

export const MITSUBA_0_VERSION = '0.6.0';

export const scene = (body, version = '3.0.0') => `<scene version="${version}">\n${body}\n</scene>`;

/** A description as a tree that is easy to compare: each node's values by name, and its children in place. */
export function asTree({ nodes, root }, index = root) {
  const node = nodes[index];
  return {
    ...node,
    index,
    values: Object.fromEntries(node.properties.map(({ name, value }) => [name, value])),
    children: node.children.map((link) => ({ ...asTree({ nodes, root }, link.node), name: link.name })),
  };
}

/** Parses a scene whose body starts on line 2. */
export function parse(body, version = '3.0.0', defines = {}) {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const description = parseSceneText(scene(body, version), 'scene.xml', { defines, onWarning });
  return { ...asTree(description), description, warnings };
}

export const closeTo = (numbers, digits = 12) => numbers.map((value) => expect.closeTo(value, digits));

/** Writes files into a folder that lasts for the current test. */
export function folderWith(files) {
  const folder = mkdtempSync(path.join(tmpdir(), 'shiso-xml-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/** Loads the first of the files, and renders it in this thread. */
export async function renderFiles(files, options = {}) {
  const warnings = [];
  const file = path.join(folderWith(files), Object.keys(files)[0]);
  const { root, width, spp } = await loadScene(file, { ...options, onWarning: ({ reason }) => warnings.push(reason) });
  const [state, renderer] = [new RenderState(root), new BlockRenderer(root)];
  const units = state.schedule.blocks.map((area) => ({ area, firstSample: 0, sampleCount: spp }));
  for (const unit of units) state.commit(unit, renderer.process(unit));
  const { data } = state.film.develop();
  return { root, data, warnings, pixel: (x, y) => [...data.subarray(3 * (y * width + x), 3 * (y * width + x + 1))] };
}

const valueTag = (tag) => (name, value) => `<${tag} name="${name}" value="${value}"/>`;
export const [boolean, color, float, integer, point, rgb, string, vector] =
  'boolean color float integer point rgb string vector'.split(' ').map(valueTag);
export const object = (tag, type, ...members) => `<${tag} type="${type}">${members.join('')}</${tag}>`;

export const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('\n');
