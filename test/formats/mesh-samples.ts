import { deflateSync } from 'node:zlib';

const ARRAYS = {
  char: Int8Array,
  uchar: Uint8Array,
  short: Int16Array,
  ushort: Uint16Array,
  int: Int32Array,
  uint32: Uint32Array,
  float: Float32Array,
  double: Float64Array,
};
const pack = (type, values) => Buffer.from(ARRAYS[type].from(values).buffer);

/** Each element is its properties, such as "float x" or "list uchar int vertex_indices", and its rows. */
export function ply(elements, encoding = 'ascii') {
  const header = Object.entries(elements).flatMap(([name, [properties, ...rows]]) => [
    `element ${name} ${rows.length}`,
    ...properties.map((property) => `property ${property}`),
  ]);
  const rows = Object.values(elements).flatMap(([properties, ...values]) =>
    values.map((row) =>
      row.flatMap((value, i) => {
        const [type, lengthType, entryType] = properties[i].split(' ');
        return type === 'list'
          ? [[lengthType, value.length], ...value.map((entry) => [entryType, entry])]
          : [[type, value]];
      }),
    ),
  );
  const body =
    encoding === 'ascii'
      ? rows.map((row) => Buffer.from(`${row.map(([, value]) => value).join(' ')}\n`))
      : rows
          .flat()
          .map(([type, value]) => (encoding.includes('big') ? pack(type, [value]).reverse() : pack(type, [value])));
  return Buffer.concat([Buffer.from(['ply', `format ${encoding} 1.0`, ...header, 'end_header\n'].join('\n')), ...body]);
}

export const XYZ = ['float x', 'float y', 'float z'];
export const CORNERS = 'list uchar int vertex_indices';

export function serialized(meshes, { version = 4, type = 'float' } = {}) {
  const parts = meshes.map(({ positions, normals, uvs, colors, indices, vertexCount = positions.length / 3 }) => {
    const flags = (normals ? 1 : 0) | (uvs ? 2 : 0) | (colors ? 8 : 0) | (type === 'float' ? 0x1000 : 0x2000);
    const stream = [
      pack('uint32', [flags]),
      Buffer.from(version === 4 ? 'name\0' : ''),
      pack('uint32', [vertexCount, 0, indices.length / 3, 0]),
      pack(type, [positions, normals ?? [], uvs ?? [], colors ?? []].flat()),
      pack('uint32', indices),
    ];
    return Buffer.concat([pack('ushort', [0x041c, version]), deflateSync(Buffer.concat(stream))]);
  });
  const offsets = parts.map((_, i) => Buffer.concat(parts.slice(0, i)).length);
  const table = offsets.flatMap((offset) => (version === 4 ? [offset, 0] : [offset]));
  return Buffer.concat([...parts, pack('uint32', [...table, parts.length])]);
}
