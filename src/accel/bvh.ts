import { InputError } from '../errors.js';
import type { Transform } from '../math/transform.js';
import { builderWasm } from './kernel.generated.js';
import {
  PAGE_BYTES,
  PRIMITIVE_INDEX,
  PRIMITIVE_QUADRIC,
  PRIMITIVE_SHAPE,
  PRIMITIVE_WORDS,
  QUADRIC_DOUBLES,
  QUADRIC_SHAPE,
  TAG_DISK,
  TAG_SPHERE,
} from './layout.js';
import { instantiate } from './wasm.js';

/** What rays can hit, in world space. */
export type Geometry = Triangles | Quadric;

interface Triangles {
  readonly kind: 'triangles';
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
}

/** A unit sphere about the origin, or a unit disk in the plane z = 0. */
interface Quadric {
  readonly kind: 'sphere' | 'disk';
  readonly toWorld: Transform;
}

/** A four-wide bounding volume hierarchy in shared memory. Any thread can trace it through a `Tracer`. */
export interface Bvh {
  readonly memory: WebAssembly.Memory;
  readonly root: number;
}

interface Builder {
  build(primitives: number, count: number, destination: number): void;
  readonly treeStart: WebAssembly.Global;
  readonly treeEnd: WebAssembly.Global;
}

/** Keeps the tree, and the builder's working memory, inside WebAssembly's 32-bit addresses. */
const MOST_PRIMITIVES = 20_000_000;
const MOST_PAGES = 65536;
const CACHE_LINE_BYTES = 64;
/** Both memories leave their first page to the kernel. */
const DATA_START = PAGE_BYTES;

/** A hit names its geometry by the index in `geometries`. */
export function buildBvh(geometries: readonly Geometry[]): Bvh {
  const most = geometries.reduce((sum, each) => sum + (each.kind === 'triangles' ? each.indices.length / 3 : 1), 0);
  if (most > MOST_PRIMITIVES) {
    throw new InputError(`The scene has ${most} triangles and shapes; the limit is ${MOST_PRIMITIVES}.`);
  }
  const scratch = new WebAssembly.Memory({
    initial: pagesFor(DATA_START + 4 * PRIMITIVE_WORDS * most),
    maximum: MOST_PAGES,
  });
  const input = new BuilderInput(scratch.buffer);
  for (const [shape, geometry] of geometries.entries()) {
    if (geometry.kind === 'triangles') input.addTriangles(geometry, shape);
    else input.addQuadric(geometry, shape);
  }

  const root = DATA_START + Math.ceil((8 * input.quadrics.length) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
  const builder = instantiate<Builder>(builderWasm, scratch);
  builder.build(DATA_START, input.count, root);
  const tree = new Uint8Array(scratch.buffer).subarray(builder.treeStart.value >>> 0, builder.treeEnd.value >>> 0);

  const memory = new WebAssembly.Memory({ initial: pagesFor(root + tree.length), maximum: MOST_PAGES, shared: true });
  new Float64Array(memory.buffer, DATA_START).set(input.quadrics);
  new Uint8Array(memory.buffer, root).set(tree);
  return { memory, root };
}

function pagesFor(bytes: number): number {
  return Math.ceil(bytes / PAGE_BYTES);
}

/** Writes the `PRIMITIVE_` and `QUADRIC_` records of `layout.ts`. */
class BuilderInput {
  count = 0;
  readonly quadrics: number[] = [];
  private readonly floats: Float32Array;
  private readonly words: Uint32Array;

  constructor(buffer: ArrayBuffer) {
    this.floats = new Float32Array(buffer, DATA_START);
    this.words = new Uint32Array(buffer, DATA_START);
  }

  addTriangles({ positions, indices }: Triangles, shape: number): void {
    for (let triangle = 0; 3 * triangle < indices.length; triangle++) {
      const record = this.count * PRIMITIVE_WORDS;
      for (let corner = 0; corner < 3; corner++) {
        const vertex = 3 * indices[3 * triangle + corner];
        for (let axis = 0; axis < 3; axis++) this.floats[record + 3 * corner + axis] = positions[vertex + axis];
      }
      this.words[record + PRIMITIVE_SHAPE] = shape;
      this.words[record + PRIMITIVE_INDEX] = triangle;
      if (hasArea(this.floats, record)) this.count++;
    }
  }

  addQuadric({ kind, toWorld }: Quadric, shape: number): void {
    const record = this.count++ * PRIMITIVE_WORDS;
    for (let axis = 0; axis < 3; axis++) {
      const [x, y, z, centre] = toWorld.row(axis);
      const reach = kind === 'sphere' ? Math.hypot(x, y, z) : Math.hypot(x, y);
      // Rounding to single precision must not shrink the box.
      const padded = reach + (reach + Math.abs(centre)) * 2 ** -22;
      this.floats[record + axis] = centre - padded;
      this.floats[record + 3 + axis] = centre + padded;
      this.floats[record + 6 + axis] = centre;
    }
    const address = DATA_START + 8 * this.quadrics.length;
    this.words[record + PRIMITIVE_QUADRIC] = address + (kind === 'sphere' ? TAG_SPHERE : TAG_DISK);

    const toLocal = toWorld.inverse();
    const quadric = new Float64Array(QUADRIC_DOUBLES);
    quadric.set([0, 1, 2].flatMap((axis) => toLocal.row(axis)));
    quadric[QUADRIC_SHAPE] = shape;
    this.quadrics.push(...quadric);
  }
}

/** A triangle without area has no normal, so it is left out. Its neighbours close the gap. */
function hasArea(corners: Float32Array, at: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const u = at + axis;
    const v = at + ((axis + 1) % 3);
    const forward = (corners[u + 3] - corners[u]) * (corners[v + 6] - corners[v]);
    const backward = (corners[v + 3] - corners[v]) * (corners[u + 6] - corners[u]);
    if (forward !== backward) return true;
  }
  return false;
}
