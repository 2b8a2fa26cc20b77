import type { Camera } from '../../core/camera.js';
import type { PluginTable } from '../../core/registry.js';
import { OrthographicCamera } from './orthographic.js';
import { PerspectiveCamera } from './perspective.js';
import { ThinLensCamera } from './thinlens.js';

export const cameras: PluginTable<Camera> = {
  orthographic: OrthographicCamera,
  perspective: PerspectiveCamera,
  thinlens: ThinLensCamera,
};
