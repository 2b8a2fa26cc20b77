import { InputError, suggest } from '../errors.js';
import type { BuildContext } from './build-context.js';
import type { ClassType } from './class-type.js';
import type { SceneNode } from './description.js';
import type { Parameters } from './parameters.js';
import type { SceneObject } from './scene-object.js';

/** A plugin is a class with these static members. Its constructor takes `Values<typeof parameters>`. */
export interface Plugin<T extends SceneObject = SceneObject> {
  /** One line for the manual. */
  readonly summary: string;
  readonly parameters: Parameters;
  new (values: never, context: BuildContext): T;
}

/** The plugins of one kind, by the name that scene files give as `type`. */
export type PluginTable<T extends SceneObject = SceneObject> = Readonly<Record<string, Plugin<T>>>;

export type Registry = Readonly<Partial<Record<ClassType, PluginTable>>>;

export function findPlugin(
  registry: Registry,
  { classType, type, position }: Pick<SceneNode, 'classType' | 'type' | 'position'>,
): Plugin {
  const table = registry[classType];
  if (!table) throw new InputError(`Shiso has no ${classType} plugins; remove this "${type}" ${classType}.`, position);
  if (Object.hasOwn(table, type)) return table[type];
  throw new InputError(`Shiso has no ${classType} of type "${type}".${suggest(type, Object.keys(table))}`, position);
}
