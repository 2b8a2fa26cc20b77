import type { PluginTable } from '../../core/registry.js';
import type { Texture } from '../../core/texture.js';
import { Bitmap } from './bitmap.js';
import { Checkerboard } from './checkerboard.js';

export const textures: PluginTable<Texture> = {
  bitmap: Bitmap,
  checkerboard: Checkerboard,
};
