import type { BuildContext } from '../../core/build-context.js';
import * as param from '../../core/parameters.js';
import { MeshShape } from './mesh-shape.js';
import { placeMesh } from './place-mesh.js';
import { shapeParameters } from './shape-parameters.js';

const parameters = {
  filename: param.file('A Wavefront OBJ file.', 'obj'),
  face_normals: param.boolean(
    "Shades flat. Otherwise the file's normals are used, and missing ones are made smooth.",
    false,
  ),
  flip_tex_coords: param.boolean('Replaces v by 1 - v, since OBJ counts from the bottom of an image.', true),
  ...shapeParameters,
};

export class ObjMesh extends MeshShape {
  static readonly summary = 'A triangle mesh from an OBJ file.';
  static readonly parameters = parameters;

  constructor(values: param.Values<typeof parameters>, context: BuildContext) {
    const placed = values.filename.load((mesh) => {
      const uvs = values.flip_tex_coords ? mesh.uvs?.map((value, i) => (i % 2 ? 1 - value : value)) : mesh.uvs;
      return placeMesh({ ...mesh, uvs }, values.to_world, values.face_normals ? 'flat' : 'smooth');
    });
    super(placed, values.flip_normals, context);
  }
}
