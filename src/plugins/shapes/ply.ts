import type { BuildContext } from '../../core/build-context.js';
import * as param from '../../core/parameters.js';
import { FileMesh, fileMeshParameters } from './file-mesh.js';

const parameters = {
  filename: param.file('A Stanford PLY file, as text or binary.', 'ply'),
  flip_tex_coords: param.boolean('Replaces v by 1 - v.', false),
  ...fileMeshParameters,
};

export class PlyMesh extends FileMesh {
  static readonly summary = 'A triangle mesh from a PLY file, with its vertex and face attributes.';
  static readonly parameters = parameters;

  constructor(values: param.Values<typeof parameters>, context: BuildContext) {
    super(values, context, (mesh) => mesh);
  }
}
