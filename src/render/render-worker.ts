// The entry of a rendering thread.
import { serve } from '../scheduler/serve.js';
import { BlockRenderer } from './block-renderer.js';
import { buildScene, type SceneResources } from './build-scene.js';
import { inlineSmallFunctions } from './inlining.js';

inlineSmallFunctions();
serve((resources: SceneResources) => new BlockRenderer(buildScene(resources)));
