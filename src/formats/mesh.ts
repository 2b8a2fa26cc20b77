/** An indexed triangle mesh. Every number is finite and every index is in range. */
export interface MeshData {
  /** x, y, z for each vertex. */
  readonly positions: Float32Array;
  /** Three vertices for each triangle, anticlockwise from the front. */
  readonly indices: Uint32Array;
  /** x, y, z for each vertex, of any length. Zero stands for "not given". */
  readonly normals?: Float32Array;
  /** u, v for each vertex. */
  readonly uvs?: Float32Array;
}
