import type { BuildContext } from '../../core/build-context.js';
import * as param from '../../core/parameters.js';
import type { MeshData } from '../../formats/mesh.js';
import { MeshShape } from './mesh-shape.js';
import { placeMesh } from './place-mesh.js';
import { shapeParameters } from './shape-parameters.js';

export const fileMeshParameters = {
  face_normals: param.boolean(
    "Shades flat. Otherwise the file's normals are used, and missing ones are made smooth.",
    false,
  ),
  ...shapeParameters,
};

interface Values<Contents> extends param.Values<typeof fileMeshParameters> {
  readonly filename: param.SceneFile<Contents>;
  readonly flip_tex_coords?: boolean;
}

/** A mesh from a file. */
export abstract class FileMesh<Contents = MeshData> extends MeshShape {
  /** `select` finds the mesh in the file's contents. */
  constructor(values: Values<Contents>, context: BuildContext, select: (contents: Contents) => MeshData) {
    const placed = values.filename.load((contents) => {
      const mesh = select(contents);
      const uvs = values.flip_tex_coords ? mesh.uvs?.map((value, i) => (i % 2 ? 1 - value : value)) : mesh.uvs;
      return placeMesh({ ...mesh, uvs }, values.to_world, values.face_normals ? 'flat' : 'smooth');
    });
    super(placed, values.flip_normals, context);
  }
}
