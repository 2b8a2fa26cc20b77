import type { ClassType } from '../core/class-type.js';
import type { Property, SceneNode } from '../core/description.js';
import { lookUpPlugin, type Registry } from '../core/registry.js';
import { InputError } from '../errors.js';
import { findPlugin } from './find-plugin.js';

/** Changes a copy of a description's nodes. A node that is not changed stays the same object. */
export class NodeEditor {
  constructor(
    readonly nodes: SceneNode[],
    private readonly registry: Registry,
  ) {}

  find(parent: number, classType: ClassType): number | undefined {
    return this.nodes[parent].children.find(({ node }) => this.nodes[node].classType === classType)?.node;
  }

  /** A node, and all of its own kind that are nested in it. */
  withNested(index: number): number[] {
    const members = new Set([index]);
    // A set's iterator also visits what is added on the way.
    for (const member of members) {
      for (const { node } of this.nodes[member].children) {
        if (this.nodes[node].classType === this.nodes[index].classType) members.add(node);
      }
    }
    return [...members];
  }

  /** True for an unknown plugin, which is reported or substituted later. */
  hasParameter(index: number, parameter: string): boolean {
    const plugin = lookUpPlugin(this.registry, this.nodes[index]);
    return !plugin || Object.hasOwn(plugin.parameters, parameter);
  }

  integer(index: number, name: string): number | undefined {
    const property = this.nodes[index].properties.find((each) => each.name === name);
    return property?.type === 'integer' ? property.value : undefined;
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
    const { classType, id } = this.nodes[index];
    const { parameters } = findPlugin(this.registry, { classType, type });
    const properties = this.withNested(index).flatMap((member) => this.nodes[member].properties);
    const kept = keep
      .filter((name) => Object.hasOwn(parameters, name))
      .flatMap((name) => properties.find((property) => property.name === name) ?? []);
    this.nodes[index] = { ...bareNode(classType, type, kept), id };
  }

  /** Unlike `replace`, this keeps every property. */
  retype(index: number, type: string): void {
    this.nodes[index] = { ...this.nodes[index], type };
  }

  set(
    index: number,
    numbers: Readonly<Record<string, number | undefined>>,
    type: 'integer' | 'float' = 'integer',
  ): void {
    for (const [name, value] of Object.entries(numbers)) {
      if (value === undefined) continue;
      const node = this.nodes[index];
      if (type === 'integer' && !Number.isInteger(value))
        throw new InputError(`"${name}" must be a whole number, but is ${value}.`);
      if (!this.hasParameter(index, name)) {
        throw new InputError(`The "${node.type}" ${node.classType} has no "${name}" to set.`);
      }
      const others = node.properties.filter((property) => property.name !== name);
      this.nodes[index] = { ...node, properties: [...others, { name, type, value }] };
    }
  }
}

function bareNode(classType: ClassType, type: string, properties: readonly Property[]): SceneNode {
  return { classType, type, properties, children: [], unknownProperties: 'error' };
}
