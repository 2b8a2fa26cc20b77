import type { PluginTable } from '../../core/registry.js';
import type { Texture } from '../../core/texture.js';
import { Bitmap } from './bitmap.js';
import { Checkerboard } from './checkerboard.js';
import { MeshAttributeTexture } from './mesh-attribute.js';

export const textures: PluginTable<Texture> = {
  bitmap: Bitmap,
  checkerboard: Checkerboard,
  mesh_attribute: MeshAttributeTexture,
};
