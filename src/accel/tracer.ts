import type { Ray } from '../math/ray.js';
import { Vec2, Vec3 } from '../math/vector.js';
import type { Bvh } from './bvh.js';
import { traversalWasm } from './kernel.generated.js';
import {
  PAGE_BYTES,
  QUERY_BARYCENTRICS,
  QUERY_DIRECTION,
  QUERY_DISTANCE,
  QUERY_DOUBLES,
  QUERY_NORMAL,
  QUERY_ORIGIN,
  QUERY_PRIMITIVE,
  QUERY_SHAPE,
} from './layout.js';
import { instantiate } from './wasm.js';

/** What traversal alone knows about a hit. */
export class RayHit {
  distance = Number.NaN;
  /** The index of the geometry that was hit, and of the triangle in it. */
  shapeIndex = 0;
  primitive = 0;
  /** The weights of a triangle's second and third corner. Rounding can leave them just outside the triangle. */
  readonly barycentrics = new Vec2();
  /** For a triangle, the side from which its corners run anticlockwise. Other shapes must set it themselves. */
  readonly geometricNormal = new Vec3(0, 0, 1);
}

type KernelEntry = (query: number, root: number) => number;

/** One thread's way into a shared BVH. */
export class Tracer {
  private readonly findNearest: KernelEntry;
  private readonly findAny: KernelEntry;
  private readonly root: number;
  private readonly address: number;
  /** Rays go through memory, since V8 boxes the doubles in any call that it does not inline. */
  private readonly query: Float64Array;
  private readonly words: Int32Array;

  constructor({ memory, root }: Bvh) {
    // Growing a shared memory is atomic, so the new page is this tracer's alone.
    const start = memory.grow(1) * PAGE_BYTES;
    this.query = new Float64Array(memory.buffer, start, QUERY_DOUBLES);
    this.words = new Int32Array(memory.buffer, start, QUERY_PRIMITIVE + 1);
    this.address = start | 0;
    this.root = root;
    const kernel = instantiate<{ intersect: KernelEntry; isOccluded: KernelEntry }>(traversalWasm, memory);
    this.findNearest = kernel.intersect;
    this.findAny = kernel.isOccluded;
  }

  /** Finds the nearest hit within the ray's length. On a miss, `hit` is left as it was. */
  intersect(ray: Ray, hit: RayHit): boolean {
    this.setRay(ray);
    if (this.findNearest(this.address, this.root) === 0) return false;
    const { query, words } = this;
    hit.distance = query[QUERY_DISTANCE];
    hit.shapeIndex = words[QUERY_SHAPE];
    hit.primitive = words[QUERY_PRIMITIVE];
    hit.barycentrics.x = query[QUERY_BARYCENTRICS];
    hit.barycentrics.y = query[QUERY_BARYCENTRICS + 1];
    hit.geometricNormal.set(query[QUERY_NORMAL], query[QUERY_NORMAL + 1], query[QUERY_NORMAL + 2]);
    return true;
  }

  isOccluded(ray: Ray): boolean {
    this.setRay(ray);
    return this.findAny(this.address, this.root) !== 0;
  }

  private setRay({ origin, direction, length }: Ray): void {
    origin.store(this.query, QUERY_ORIGIN);
    direction.store(this.query, QUERY_DIRECTION);
    this.query[QUERY_DISTANCE] = length;
  }
}
