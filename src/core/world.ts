import { Aabb } from '../accel/aabb.js';
import type { Bounds } from '../accel/bounds.js';
import { boundsOf } from '../accel/bounds.js';
import type { Bvh } from '../accel/bvh.js';
import { Tracer } from '../accel/tracer.js';
import { type DiscreteDistribution, sampleDiscrete } from '../math/distribution.js';
import { Ray } from '../math/ray.js';
import type { Vec2, Vec3 } from '../math/vector.js';
import type { BuildContext } from './build-context.js';
import { type Emitter, EmitterKind, type LightSample } from './emitter.js';
import type { Instance } from './instance.js';
import { buildLightDistribution } from './light-distribution.js';
import type { Shape } from './shape.js';
import type { SurfaceHit } from './surface-hit.js';

/** An integrator's view of the scene: ray intersection, visibility tests and light sampling. */
export class World {
  readonly environment: Emitter | undefined;
  readonly tracer: Tracer;
  private readonly lightDistribution: DiscreteDistribution;
  /** The bounding box of the area lights. */
  private readonly emitterBounds: Aabb;
  private readonly shadowRay = new Ray();
  /** Set by `remember`, until that ray comes again. */
  private knownHit: SurfaceHit | undefined = undefined;
  private readonly knownRay = new Ray();

  /** The BVH holds the shapes and then the instances. */
  constructor(
    bvh: Bvh,
    private readonly shapes: readonly Shape[],
    private readonly instances: readonly Instance[],
    readonly emitters: readonly Emitter[],
    share: BuildContext['share'] = (_key, make) => make(),
  ) {
    this.tracer = new Tracer(bvh);
    this.environment = emitters.find(({ kind }) => kind === EmitterKind.Environment);
    this.lightDistribution = share('lights', () => buildLightDistribution(emitters, () => this.measureBounds()));
    const areaLights = shapes.filter(({ emitter }) => emitter !== undefined);
    this.emitterBounds = new Aabb(share('light bounds', () => boundsOf(areaLights.map(({ geometry }) => geometry))));
    const { cdf } = this.lightDistribution;
    for (const [index, emitter] of emitters.entries()) {
      emitter.index = index;
      emitter.probability = cdf[index + 1] - cdf[index];
    }
  }

  /** Every shape that a ray can hit, those of instances too. */
  get allShapes(): Shape[] {
    return [this.shapes, ...new Set(this.instances.map(({ shapes }) => shapes))].flat();
  }

  /** The box around all shapes. It reads every vertex, so call it inside `BuildContext.share`. */
  measureBounds(): Bounds {
    return boundsOf([...this.shapes, ...this.instances].map(({ geometry }) => geometry));
  }

  isOccluded(ray: Ray): boolean {
    return this.tracer.isOccluded(ray);
  }

  intersect(ray: Ray, hit: SurfaceHit): boolean {
    if (this.knownHit !== undefined && this.recall(this.knownHit, ray, hit)) return true;
    if (!this.tracer.intersect(ray, hit)) return false;
    const instance = hit.instanceIndex < 0 ? undefined : this.instances[hit.instanceIndex - this.shapes.length];
    const shape = (instance === undefined ? this.shapes : instance.shapes)[hit.shapeIndex];
    hit.shape = shape;
    hit.instance = instance;
    hit.point.setAlong(ray.origin, ray.direction, hit.distance);
    if (instance === undefined) shape.completeHit(hit);
    else instance.completeHit(hit);

    if (shape.hasTangents) hit.frame.completeAlong(hit.dpdu);
    else hit.frame.complete();
    if (shape.hasUv) hit.setFootprint(shape.hasTangents ? ray.differentials : undefined);
    return true;
  }

  /** Spares the next `intersect` of the same ray its work. `hit` must stay as it is until then, or until `forget`. */
  remember({ origin, direction, tMax }: Ray, hit: SurfaceHit): void {
    this.knownRay.origin.copy(origin);
    this.knownRay.direction.copy(direction);
    this.knownRay.tMax = tMax;
    this.knownHit = hit;
  }

  forget(): void {
    this.knownHit = undefined;
  }

  private recall(known: SurfaceHit, { origin, direction, tMax }: Ray, out: SurfaceHit): boolean {
    const { knownRay } = this;
    if (tMax !== knownRay.tMax || !isSame(origin, knownRay.origin) || !isSame(direction, knownRay.direction))
      return false;
    out.copy(known);
    this.knownHit = undefined;
    return true;
  }

  /** A conservative test, much cheaper than `intersect`: false only if the ray cannot hit an emitter. */
  mayHitEmitter(ray: Ray): boolean {
    return this.environment !== undefined || !this.emitterBounds.isMissedBy(ray);
  }

  /**
   * For next-event estimation: picks an emitter, and samples a direction to it. The pdf covers both. It changes `u`.
   */
  sampleLight(from: SurfaceHit, u: Vec2, light: LightSample): boolean {
    const { emitters, lightDistribution } = this;
    if (emitters.length === 0) return false;
    const emitter = emitters[emitters.length === 1 ? 0 : sampleDiscrete(lightDistribution, u)];
    light.emitter = emitter;
    if (!emitter.sample(from.point, u, light)) return false;
    light.pdf *= emitter.probability;
    return true;
  }

  /**
   * Sets the radiance emitted back along a ray by what it hit, or by the environment if it hit nothing, and the pdf
   * of `sampleLight` for that ray, as MIS needs it. Returns false if there is no emitter there.
   */
  evaluateLight(ray: Ray, hit: SurfaceHit, didHit: boolean, light: LightSample): boolean {
    const emitter = didHit ? hit.shape.emitter : this.environment;
    if (emitter === undefined) return false;
    light.emitter = emitter;
    emitter.evaluate(ray, hit, light);
    light.pdf *= emitter.probability;
    return true;
  }

  /** Traces the shadow ray between a point and the light sample that was drawn for it. */
  isVisible(from: SurfaceHit, light: LightSample): boolean {
    const ray = this.shadowRay;
    from.offsetOrigin(light.direction, ray.origin);
    if (light.isDistant) {
      ray.direction.copy(light.direction);
      ray.tMax = Number.POSITIVE_INFINITY;
    } else {
      const { point, geometricNormal: normal, rayEpsilon } = light.source;
      const offset = normal.dot(light.direction) < 0 ? rayEpsilon : -rayEpsilon;
      const { x, y, z } = ray.origin;
      ray.direction.set(
        point.x + offset * normal.x - x,
        point.y + offset * normal.y - y,
        point.z + offset * normal.z - z,
      );
      ray.tMax = 1;
    }
    return !this.tracer.isOccluded(ray);
  }
}

function isSame(a: Vec3, b: Vec3): boolean {
  return a.x === b.x && a.y === b.y && a.z === b.z;
}
