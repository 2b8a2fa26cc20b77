import type { PluginTable } from '../../core/registry.js';
import { Cube } from './cube.js';
import { Cylinder } from './cylinder.js';
import { Disk } from './disk.js';
import { GroupInstance } from './instance.js';
import { ObjMesh } from './obj.js';
import { PlyMesh } from './ply.js';
import { Rectangle } from './rectangle.js';
import { SerializedMesh } from './serialized.js';
import { ShapeGroup } from './shapegroup.js';
import { Sphere } from './sphere.js';

export const shapes: PluginTable = {
  cube: Cube,
  cylinder: Cylinder,
  disk: Disk,
  instance: GroupInstance,
  obj: ObjMesh,
  ply: PlyMesh,
  rectangle: Rectangle,
  serialized: SerializedMesh,
  shapegroup: ShapeGroup,
  sphere: Sphere,
};
