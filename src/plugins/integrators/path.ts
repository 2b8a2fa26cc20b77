import { BsdfQuery, BsdfType } from '../../core/bsdf-query.js';
import type { BuildContext } from '../../core/build-context.js';
import { Integrator } from '../../core/integrator.js';
import type { Sampler } from '../../core/sampler.js';
import { SurfaceHit } from '../../core/surface-hit.js';
import type { World } from '../../core/world.js';
import { Color } from '../../math/color.js';
import type { Ray } from '../../math/ray.js';
import { Vec2 } from '../../math/vector.js';
import { IndirectClamp } from '../../transport/indirect-clamp.js';
import { NextEventEstimator } from '../../transport/next-event-estimation.js';
import { MAX_DEPTH, truncatesAt } from '../../transport/path-limits.js';
import {
  type ClampedPathValues,
  clampedPathParameters,
  intersectPastEmitters,
  skipsEmitters,
} from '../../transport/path-parameters.js';
import { survivalProbability, survivesRussianRoulette } from '../../transport/russian-roulette.js';

/** Unidirectional path tracing (Kajiya 1986). `depth` counts a path's segments: the camera ray is segment 1. */
export class PathIntegrator extends Integrator {
  static readonly summary =
    'A path tracer with next-event estimation, multiple importance sampling (MIS) and Russian roulette.';
  static readonly parameters = clampedPathParameters;

  private readonly maxDepth: number;
  private readonly rrDepth: number;
  private readonly hidesEmitters: boolean;
  private readonly skipsEmitters: boolean;
  private readonly clamp: IndirectClamp | undefined;

  private readonly directLight = new NextEventEstimator();
  private readonly query = new BsdfQuery(new SurfaceHit());
  private readonly throughput = new Color();
  private readonly u = new Vec2();

  constructor(values: ClampedPathValues, context?: BuildContext) {
    super();
    this.maxDepth = values.max_depth;
    this.rrDepth = values.rr_depth;
    this.hidesEmitters = values.hide_emitters;
    this.skipsEmitters = skipsEmitters(values);
    this.clamp = IndirectClamp.create(values, context);
  }

  addRadiance(world: World, sampler: Sampler, ray: Ray, out: Color): boolean {
    const alpha = this.tracePath(world, sampler, ray, out);
    this.clamp?.apply(out);
    return alpha;
  }

  private tracePath(world: World, sampler: Sampler, ray: Ray, out: Color): boolean {
    if (this.maxDepth === 0) return false;
    const { directLight, query, throughput, u } = this;
    const { hit } = query;
    throughput.fill(1);
    // The product of the relative indices of refraction along the path.
    let eta = 1;
    // A visible environment makes every sample opaque. Otherwise alpha stays 0 while the path only crosses null BSDFs.
    let alpha = !this.hidesEmitters && world.environment !== undefined;

    // Every bounce draws the same random numbers, used or not, so that each decision keeps its sampler dimension.
    for (let depth = 1; ; depth++) {
      const didHit =
        depth === 1 && this.skipsEmitters ? intersectPastEmitters(world, ray, hit) : world.intersect(ray, hit);
      if (!didHit && !alpha) return false;

      // Add the emission that the ray found, times the MIS weight of the BSDF sample that made the ray.
      if (depth > 1 || !this.hidesEmitters)
        directLight.addEmitterHit(world, ray, hit, didHit, depth > 1 ? query : undefined, throughput, out);
      if (this.clamp !== undefined && depth > 1 && query.sampledType & BsdfType.Smooth) this.clamp.endDirect(out);
      if (!didHit || depth === this.maxDepth) return alpha || hit.shape.emitter !== undefined;

      // Next-event estimation: sample an emitter, trace a shadow ray, and add the light times its MIS weight.
      hit.frame.toLocal(ray.direction, query.wi).negate();
      directLight.sampleEmitter(world, query, sampler.next2D(u), throughput, out);

      // Sample the BSDF for the next direction. `query.value` becomes BSDF × cosine / pdf.
      if (!hit.shape.bsdf.sample(query, sampler.next2D(u))) return true;
      alpha ||= query.sampledType !== BsdfType.Null;
      if (throughput.multiply(query.value).isBlack) return alpha;
      eta *= query.eta;

      // Russian roulette: the lower the throughput, the likelier the path ends here.
      if (depth >= this.rrDepth) {
        if (!survivesRussianRoulette(survivalProbability(throughput, eta), sampler, throughput, out)) return alpha;
      }
      if (truncatesAt(depth, MAX_DEPTH)) return alpha;

      hit.spawnRay(query.wo, ray);
      // The last segment can only add emission, so it is not traced if it cannot hit an emitter.
      if (depth + 1 === this.maxDepth && !world.mayHitEmitter(ray)) return alpha;
    }
  }
}
