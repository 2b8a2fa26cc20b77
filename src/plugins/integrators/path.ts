import { BsdfQuery, BsdfType } from '../../core/bsdf-query.js';
import { Integrator, integratorParameters } from '../../core/integrator.js';
import * as param from '../../core/parameters.js';
import type { Sampler } from '../../core/sampler.js';
import { SurfaceHit } from '../../core/surface-hit.js';
import type { World } from '../../core/world.js';
import { Color } from '../../math/color.js';
import type { Ray } from '../../math/ray.js';
import { Vec2 } from '../../math/vector.js';
import { DirectLight } from './direct-light.js';
import { hideEmitters, intersectPastEmitters } from './hidden-emitters.js';
import { maxDepth } from './max-depth.js';
import { MOST_SURVIVAL } from './roulette.js';

const parameters = {
  max_depth: maxDepth,
  rr_depth: param.integer('The depth from which Russian roulette may end a path.', { default: 5, min: 1 }),
  ...integratorParameters,
  hide_emitters: hideEmitters,
};

export class PathIntegrator extends Integrator {
  static readonly summary = 'Path tracing with light sampling, multiple importance sampling and Russian roulette.';
  static readonly parameters = parameters;

  private readonly maxDepth: number;
  private readonly rouletteDepth: number;
  private readonly hidesEmitters: boolean;

  private readonly directLight = new DirectLight();
  private readonly query = new BsdfQuery(new SurfaceHit());
  private readonly throughput = new Color();
  private readonly u = new Vec2();

  constructor(values: param.Values<typeof parameters>) {
    super();
    this.maxDepth = values.max_depth;
    this.rouletteDepth = values.rr_depth;
    this.hidesEmitters = values.hide_emitters;
  }

  addRadiance(world: World, sampler: Sampler, ray: Ray, out: Color): boolean {
    if (this.maxDepth === 0) return false;
    const { directLight, query, throughput, u } = this;
    const { hit } = query;
    throughput.fill(1);
    // Refraction squeezes radiance by eta² and gives it back on the way out, so roulette must not count it as a loss.
    let eta = 1;
    // A visible environment covers the whole film. Without one, the path must do more than pass straight through.
    let covers = !this.hidesEmitters && world.environment !== undefined;

    for (let depth = 1; ; depth++) {
      const didHit =
        depth === 1 && this.hidesEmitters ? intersectPastEmitters(world, ray, hit) : world.intersect(ray, hit);
      if (!didHit && !covers) return false;
      directLight.addFound(world, ray, hit, didHit, depth > 1 ? query : undefined, throughput, out);
      if (!didHit || depth === this.maxDepth) return covers || hit.shape.emitter !== undefined;

      // Every surface draws the same numbers, used or not, so that each decision keeps its own dimension.
      hit.frame.toLocal(ray.direction, query.wi).negate();
      directLight.addSampled(world, query, sampler.next2D(u), throughput, out);
      if (!hit.shape.bsdf.sample(query, sampler.next2D(u))) return true;
      covers ||= query.sampledType !== BsdfType.Null;
      if (throughput.multiply(query.value).isBlack) return covers;
      eta *= query.eta;

      if (depth >= this.rouletteDepth) {
        const survival = Math.min(throughput.maximum * eta * eta, MOST_SURVIVAL);
        // A NaN must reach the film to be reported, and must not keep the path alive.
        if (Number.isNaN(survival)) out.add(throughput);
        if (!(sampler.next1D() < survival)) return covers;
        throughput.scale(1 / survival);
      }
      hit.spawnRay(query.wo, ray);
      // The last ray can add only light that it runs into.
      if (depth + 1 === this.maxDepth && !world.mayFindLight(ray)) return covers;
    }
  }
}
