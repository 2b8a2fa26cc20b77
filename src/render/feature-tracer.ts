import { BsdfQuery, BsdfType } from '../core/bsdf-query.js';
import type { Integrator } from '../core/integrator.js';
import type { Scene } from '../core/scene.js';
import { SurfaceHit } from '../core/surface-hit.js';
import type { World } from '../core/world.js';
import { Color } from '../math/color.js';
import { Frame } from '../math/frame.js';
import { Ray } from '../math/ray.js';
import { Vec2, Vec3 } from '../math/vector.js';
import { NestingIntegrator } from '../transport/nesting-integrator.js';

/** What guides the denoiser at one sample. Where nothing is hit, the normal and the depth are zero. */
export class Features {
  readonly albedo = new Color();
  /** The shading normal in world space, turned towards the viewer. */
  readonly normal = new Vec3();
  /** The length of the path up to the surface. */
  depth = Number.NaN;
}

const MAX_SPECULAR_DEPTH = 12;
const SEE_THROUGH = BsdfType.Null | BsdfType.DeltaTransmission;

/**
 * Finds the features at the first surface that is no mirror, glass or hole in a mask. It always follows the likelier
 * lobe, so the features have no noise from that choice, and the sampler is left alone.
 */
export class FeatureTracer {
  private readonly firstQuery = new BsdfQuery(new SurfaceHit());
  private readonly laterQuery = new BsdfQuery(new SurfaceHit());
  private readonly specularRay = new Ray();
  private readonly throughput = new Color();
  private readonly frame = new Frame();
  private readonly u = new Vec2();
  private readonly world: World;
  private readonly skipsEmitters: boolean;

  constructor({ world, integrator }: Scene) {
    this.world = world;
    this.skipsEmitters = skipsEmitters(integrator);
  }

  /** It leaves the camera ray's hit with the world, so that the integrator need not trace that ray again. */
  trace(cameraRay: Ray, out: Features): void {
    const { world, throughput, specularRay } = this;
    let query = this.firstQuery;
    let ray = cameraRay;
    throughput.fill(1);
    out.depth = 0;
    world.forget();
    let isHiding = this.skipsEmitters;
    for (let depth = 1; world.intersect(ray, query.hit); depth++) {
      const { hit } = query;
      if (depth === 1) world.remember(ray, hit);
      out.depth += hit.distance;
      hit.frame.toLocal(ray.direction, query.wi).negate();
      isHiding &&= hit.shape.emitter !== undefined;
      if (depth === MAX_SPECULAR_DEPTH || !(isHiding || this.sampleSpecular(query))) {
        this.describeSurface(query, out);
        return;
      }
      if (isHiding) query.wo.copy(query.wi).negate();
      // Refraction's scaling of radiance is no tint.
      else throughput.multiply(query.value).scale(query.eta * query.eta);
      hit.spawnRay(query.wo, specularRay);
      ray = specularRay;
      query = this.laterQuery;
    }
    out.albedo.setScaled(throughput, Number(world.environment !== undefined && !isHiding));
    out.normal.set(0, 0, 0);
    out.depth = 0;
  }

  /** Returns whether the path goes on. The coat of a plastic does not count: the texture lies under it. */
  private sampleSpecular(query: BsdfQuery): boolean {
    const { bsdf, emitter } = query.hit.shape;
    const followed = bsdf.hasComponent(BsdfType.Smooth) ? SEE_THROUGH : BsdfType.Delta;
    if (emitter !== undefined || !bsdf.hasComponent(followed)) return false;
    return bsdf.sample(query, this.u.set(0.5, 0.5)) && (query.sampledType & followed) !== 0;
  }

  private describeSurface({ hit, wi }: BsdfQuery, { albedo, normal }: Features): void {
    const { bsdf, emitter } = hit.shape;
    if (emitter === undefined) bsdf.getDenoisingAlbedo(hit, albedo, wi).multiply(this.throughput);
    else albedo.copy(this.throughput);
    normal.copy(bsdf.getFrame(hit, this.frame).normal).scale(1 - 2 * Number(wi.z < 0));
  }
}

/** Whether an integrator's camera rays pass through area emitters. Only those that can hide them have both parameters. */
function skipsEmitters(integrator: Integrator | undefined): boolean {
  if (integrator instanceof NestingIntegrator) return skipsEmitters(integrator.main);
  if (!integrator || !('hide_emission_only' in Object(Reflect.get(integrator.constructor, 'parameters')))) return false;
  const isSet = (name: string): boolean =>
    integrator.node?.properties.some((each) => each.name === name && each.value === true) === true;
  return isSet('hide_emitters') && !isSet('hide_emission_only');
}
