import { DEFAULT_FILM, DEFAULT_SAMPLER } from '../core/camera.js';
import { ClassType } from '../core/class-type.js';
import type { Property, SceneDescription, SceneNode } from '../core/description.js';
import { DEFAULT_INTEGRATOR } from '../core/integrator.js';
import { findPlugin, type Registry } from '../core/registry.js';
import { InputError } from '../errors.js';

/** Settings that take the place of the scene's own. */
export interface SceneOverrides {
  /** Samples for each pixel. */
  readonly spp?: number;
  readonly seed?: number;
  /** The film's size, as if its width and height were edited. */
  readonly size?: { readonly width: number; readonly height: number };
  /** Replaces the scene's integrator, and keeps only its depth limit. */
  readonly integrator?: string;
  /** Replaces the scene's sampler, and keeps only its sample count and seed. */
  readonly sampler?: string;
  /** The most segments in a path, or -1 for no limit. */
  readonly maxDepth?: number;
}

export function applyOverrides(
  scene: SceneDescription,
  overrides: SceneOverrides,
  registry: Registry,
): SceneDescription {
  const editor = new Editor([...scene.nodes], registry);
  const integrator = editor.childOf(scene.root, ClassType.Integrator, DEFAULT_INTEGRATOR);
  editor.replace(integrator, overrides.integrator, ['max_depth']);
  editor.set(integrator, { max_depth: overrides.maxDepth });

  const camera = editor.find(scene.root, ClassType.Camera);
  if (camera !== undefined) {
    const sampler = editor.childOf(camera, ClassType.Sampler, DEFAULT_SAMPLER);
    editor.replace(sampler, overrides.sampler, ['sample_count', 'seed']);
    editor.set(sampler, { sample_count: overrides.spp, seed: overrides.seed });
    const film = editor.childOf(camera, ClassType.Film, DEFAULT_FILM);
    editor.set(film, { width: overrides.size?.width, height: overrides.size?.height });
  }
  return { ...scene, nodes: editor.nodes };
}

class Editor {
  constructor(
    readonly nodes: SceneNode[],
    private readonly registry: Registry,
  ) {}

  find(parent: number, classType: ClassType): number | undefined {
    return this.nodes[parent].children.find(({ node }) => this.nodes[node].classType === classType)?.node;
  }

  /** The parent's child of a kind, which is added if it has none. */
  childOf(parent: number, classType: ClassType, defaultType: string): number {
    const found = this.find(parent, classType);
    if (found !== undefined) return found;
    const node = this.nodes.push(bareNode(classType, defaultType, [])) - 1;
    this.nodes[parent] = { ...this.nodes[parent], children: [...this.nodes[parent].children, { node }] };
    return node;
  }

  /** The old plugin is never looked up, so this also rescues a scene that names one that Shiso lacks. */
  replace(index: number, type: string | undefined, keep: readonly string[]): void {
    if (type === undefined) return;
    const { classType, properties, id } = this.nodes[index];
    const { parameters } = findPlugin(this.registry, { classType, type });
    const kept = properties.filter(({ name }) => keep.includes(name) && Object.hasOwn(parameters, name));
    this.nodes[index] = { ...bareNode(classType, type, kept), id };
  }

  set(index: number, integers: Readonly<Record<string, number | undefined>>): void {
    for (const [name, value] of Object.entries(integers)) {
      if (value === undefined) continue;
      const node = this.nodes[index];
      if (!Number.isInteger(value)) throw new InputError(`"${name}" must be a whole number, but is ${value}.`);
      if (!Object.hasOwn(findPlugin(this.registry, node).parameters, name)) {
        throw new InputError(`The "${node.type}" ${node.classType} has no "${name}" to set.`);
      }
      const others = node.properties.filter((property) => property.name !== name);
      this.nodes[index] = { ...node, properties: [...others, { name, type: 'integer', value }] };
    }
  }
}

function bareNode(classType: ClassType, type: string, properties: readonly Property[]): SceneNode {
  return { classType, type, properties, children: [], unknownProperties: 'error' };
}
