import type { PluginTable } from '../../core/registry.js';
import type { Shape } from '../../core/shape.js';
import { Cube } from './cube.js';
import { Disk } from './disk.js';
import { ObjMesh } from './obj.js';
import { Rectangle } from './rectangle.js';
import { Sphere } from './sphere.js';

export const shapes: PluginTable<Shape> = {
  cube: Cube,
  disk: Disk,
  obj: ObjMesh,
  rectangle: Rectangle,
  sphere: Sphere,
};
