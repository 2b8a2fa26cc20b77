import { BsdfQuery, BsdfType } from '../core/bsdf-query.js';
import type { BuildContext } from '../core/build-context.js';
import { Integrator, integratorParameters } from '../core/integrator.js';
import type * as param from '../core/parameters.js';
import type { Sampler } from '../core/sampler.js';
import { SurfaceHit } from '../core/surface-hit.js';
import type { World } from '../core/world.js';
import { Color } from '../math/color.js';
import type { Ray } from '../math/ray.js';
import { Vec2 } from '../math/vector.js';
import { clampParameters, IndirectClamp } from './indirect-clamp.js';
import { balanceHeuristic } from './mis.js';
import { NextEventEstimator } from './next-event-estimation.js';
import { maxDepth } from './path-parameters.js';
import { survivalProbability, survivesRussianRoulette } from './russian-roulette.js';

/** Nori's names for emitter sampling, BSDF ("material") sampling, and multiple importance sampling of both. */
type Strategy = 'ems' | 'mats' | 'mis';

interface TextbookOptions {
  readonly strategy: Strategy;
  /** The maximum number of segments in a path, or -1 for no limit. */
  readonly maxDepth: number;
  /** The `BsdfType`s of the lobes that are sampled to continue a path. */
  readonly sampledLobes: number;
  /** The depth at which Russian roulette starts. By default there is none. */
  readonly rrDepth?: number;
  /** A fixed survival probability for Russian roulette. By default it follows the throughput. */
  readonly rrProbability?: number;
  readonly clamp?: IndirectClamp;
}

const NORI_MAX_SURVIVAL_PROBABILITY = 0.99;

/** The path loop of the integrators from Nori's courses. They serve as references, so it has no optimisations. */
export abstract class TextbookIntegrator extends Integrator {
  private readonly directLight: NextEventEstimator;
  private readonly query = new BsdfQuery(new SurfaceHit());
  private readonly throughput = new Color();
  private readonly u = new Vec2();

  constructor(private readonly options: TextbookOptions) {
    super();
    const emitterSamples = options.strategy === 'mats' ? 0 : 1;
    const bsdfSamples = options.strategy === 'ems' ? 0 : 1;
    this.directLight = new NextEventEstimator(emitterSamples, bsdfSamples, balanceHeuristic);
  }

  addRadiance(world: World, sampler: Sampler, ray: Ray, out: Color): boolean {
    const alpha = this.tracePath(world, sampler, ray, out);
    this.options.clamp?.apply(out);
    return alpha;
  }

  private tracePath(world: World, sampler: Sampler, ray: Ray, out: Color): boolean {
    const { directLight, query, throughput, u } = this;
    const { strategy, maxDepth, rrDepth, rrProbability, clamp } = this.options;
    const { hit } = query;
    if (maxDepth === 0) return false;
    throughput.fill(1);
    // The product of the relative indices of refraction along the path.
    let eta = 1;

    // Every bounce draws the same random numbers, used or not, so that each decision keeps its sampler dimension.
    for (let depth = 1; ; depth++) {
      const didHit = world.intersect(ray, hit);
      directLight.addEmitterHit(world, ray, hit, didHit, depth > 1 ? query : undefined, throughput, out);
      if (depth > 1 && query.sampledType & BsdfType.Smooth) clamp?.endDirect(out);
      if (!didHit) return depth > 1 || world.environment !== undefined;
      if (depth === maxDepth) return true;

      // Next-event estimation.
      hit.frame.toLocal(ray.direction, query.wi).negate();
      sampler.next2D(u);
      if (strategy !== 'mats') directLight.sampleEmitter(world, query, u, throughput, out);

      if (!this.sampleBsdf(query, sampler.next2D(u)) || throughput.multiply(query.value).isBlack) return true;
      eta *= query.eta;

      if (rrDepth !== undefined && depth >= rrDepth) {
        const probability = rrProbability ?? survivalProbability(throughput, eta, NORI_MAX_SURVIVAL_PROBABILITY);
        if (!survivesRussianRoulette(probability, sampler, throughput, out)) return true;
      }
      hit.spawnRay(query.wo, ray);
    }
  }

  /** Samples one of the `sampledLobes`. Returns false if there is none, or if sampling fails. */
  private sampleBsdf(query: BsdfQuery, u: Vec2): boolean {
    const { bsdf } = query.hit.shape;
    query.typeMask = this.options.sampledLobes;
    const didSample = bsdf.hasComponent(query.typeMask) && bsdf.sample(query, u);
    query.typeMask = BsdfType.All;
    return didSample;
  }
}

const parameters = { max_depth: maxDepth, ...integratorParameters, ...clampParameters };

export type TextbookPathValues = param.Values<typeof parameters>;

/** The base of `path_ems`, `path_mats` and `path_mis`. */
export abstract class TextbookPathTracer extends TextbookIntegrator {
  static readonly parameters = parameters;

  constructor(strategy: Strategy, values: TextbookPathValues, context: BuildContext) {
    const clamp = IndirectClamp.create(values, context);
    super({ strategy, maxDepth: values.max_depth, sampledLobes: BsdfType.All, rrDepth: 3, clamp });
  }
}
