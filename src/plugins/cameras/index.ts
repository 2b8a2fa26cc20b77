import type { Camera } from '../../core/camera.js';
import type { PluginTable } from '../../core/registry.js';
import { PerspectiveCamera } from './perspective.js';

export const cameras: PluginTable<Camera> = {
  perspective: PerspectiveCamera,
};
