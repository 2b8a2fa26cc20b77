import type { BuildContext } from '../../core/build-context.js';
import * as param from '../../core/parameters.js';
import { FileMesh, fileMeshParameters } from './file-mesh.js';

const parameters = {
  filename: param.file('A Wavefront OBJ file.', 'obj'),
  flip_tex_coords: param.boolean('Replaces v by 1 - v, since OBJ counts from the bottom of an image.', true),
  ...fileMeshParameters,
};

export class ObjMesh extends FileMesh {
  static readonly summary = 'A triangle mesh from an OBJ file.';
  static readonly parameters = parameters;

  constructor(values: param.Values<typeof parameters>, context: BuildContext) {
    super(values, context, (mesh) => mesh);
  }
}
