import type { BuildContext } from '../../core/build-context.js';
import { Shape } from '../../core/shape.js';
import { ROUNDING_BOUND, type SurfaceHit } from '../../core/surface-hit.js';
import type { Ray } from '../../math/ray.js';
import type { Transform } from '../../math/transform.js';
import { Vec3 } from '../../math/vector.js';

/** Quadrics are traced in double precision, so far less than `ROUNDING_BOUND` of their size is enough. */
const SIZE_BOUND = 2 ** -36;

/** A unit shape under a transform, traced exactly rather than as triangles. */
export abstract class QuadricShape extends Shape {
  /** A point of the unit shape. */
  protected readonly local = new Vec3();
  private readonly toLocal: Transform;
  private readonly normalToWorld: Transform;
  private readonly leastClearance: number;

  constructor(
    protected readonly toWorld: Transform,
    protected readonly isFlipped: boolean,
    context: BuildContext,
  ) {
    super(context);
    this.toLocal = toWorld.inverse();
    this.normalToWorld = toWorld.forNormals();
    this.leastClearance = SIZE_BOUND * [0, 1, 2, 3].reduce((sum, axis) => sum + toWorld.column(axis).absoluteSum, 0);
  }

  /** Moves `local` exactly onto the unit shape, and gives the normal there. */
  protected abstract project(normal: Vec3): void;

  /** Sets `uv`, `dpdu` and `dpdv` for `local` on the unit shape. */
  protected abstract parametrize(hit: SurfaceHit): void;

  completeHit(ray: Ray, hit: SurfaceHit): void {
    this.toLocal.applyToPoint(this.local.copy(ray.origin).addScaled(ray.direction, hit.distance), this.local);
    this.describe(hit);
  }

  /** Completes a hit from `local`. */
  protected describe(hit: SurfaceHit): void {
    const { point, geometricNormal: normal } = hit;
    this.project(normal);
    this.toWorld.applyToPoint(this.local, point);
    this.normalToWorld.applyToVector(normal, normal).normalize();
    hit.frame.normal.copy(this.isFlipped ? normal.negate() : normal);
    hit.clearance = ROUNDING_BOUND * point.absoluteSum + this.leastClearance;
    if (!this.isParametrized) return;
    this.parametrize(hit);
    this.toWorld.applyToVector(hit.dpdu, hit.dpdu);
    this.toWorld.applyToVector(hit.dpdv, hit.dpdv);
  }
}

/** The angle of a point around the z axis, in turns from 0 to 1. */
export function turnsAroundZ({ x, y }: Vec3): number {
  const turns = Math.atan2(y, x) / (2 * Math.PI);
  return turns < 0 ? turns + 1 : turns;
}
