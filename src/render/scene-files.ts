import type { FileContents, FileFormat } from '../core/build-context.js';
import type { SceneDescription, SceneNode } from '../core/description.js';
import { findPlugin, type Registry } from '../core/registry.js';
import type { Loader } from '../core/scene-builder.js';
import { readObj } from '../formats/obj.js';
import { readImage } from '../formats/read-image.js';
import { findFile, readFileBytes } from '../xml/files.js';

type Decoder<F extends FileFormat> = (bytes: Uint8Array, file: string) => FileContents[F] | Promise<FileContents[F]>;

const DECODERS: { readonly [F in FileFormat]: Decoder<F> } = { image: readImage, obj: readObj };

/** Decodes each file that the scene's plugins name, once however often it is named. */
export async function readSceneFiles(description: SceneDescription, registry: Registry): Promise<Loader['read']> {
  const byPath = new Map<string, unknown>();
  const byName = new Map<string, unknown>();
  for (const node of usedNodes(description)) {
    const { parameters } = findPlugin(registry, node);
    for (const { name, type, value, position } of node.properties) {
      const format = Object.hasOwn(parameters, name) ? parameters[name].fileFormat : undefined;
      if (!format || type !== 'string') continue;
      const file = findFile(value, description.searchPaths, position);
      const key = `${format} ${file}`;
      if (!byPath.has(key)) byPath.set(key, await DECODERS[format](readFileBytes(file, position), file));
      byName.set(`${format} ${value}`, byPath.get(key));
    }
  }
  return <F extends FileFormat>(format: F, name: string) => byName.get(`${format} ${name}`) as FileContents[F];
}

function usedNodes({ nodes, root }: SceneDescription): Set<SceneNode> {
  const used = new Set([nodes[root]]);
  // A set's iterator also visits what is added on the way.
  for (const node of used) for (const child of node.children) used.add(nodes[child.node]);
  return used;
}
