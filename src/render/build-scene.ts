import type { SceneDescription } from '../core/description.js';
import type { Scene } from '../core/scene.js';
import { type Loader, SceneBuilder, type SharedData } from '../core/scene-builder.js';
import { builtInPlugins } from '../plugins/index.js';

/** All that a thread needs to build a scene. */
export interface SceneResources {
  readonly description: SceneDescription;
  readonly shared: SharedData;
}

export function buildScene({ description, shared }: SceneResources, loader?: Loader): Scene {
  return new SceneBuilder(description, builtInPlugins, shared, loader).build() as Scene;
}
