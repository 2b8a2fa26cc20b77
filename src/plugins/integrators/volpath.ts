import { BsdfQuery, BsdfType, Measure } from '../../core/bsdf-query.js';
import type { BuildContext } from '../../core/build-context.js';
import type { Camera } from '../../core/camera.js';
import { EmitterKind, LightSample } from '../../core/emitter.js';
import { Integrator } from '../../core/integrator.js';
import type { Medium } from '../../core/medium.js';
import * as param from '../../core/parameters.js';
import { PhaseQuery } from '../../core/phase-function.js';
import type { Sampler } from '../../core/sampler.js';
import { hasMedia } from '../../core/scene.js';
import { SurfaceHit } from '../../core/surface-hit.js';
import type { World } from '../../core/world.js';
import { Color } from '../../math/color.js';
import { RandomStream } from '../../math/random.js';
import { Ray } from '../../math/ray.js';
import { Vec2, Vec3 } from '../../math/vector.js';
import { clampParameters, IndirectClamp } from '../../transport/indirect-clamp.js';
import { mediumBeyond, TransmittanceEstimator } from '../../transport/media/transmittance.js';
import { powerHeuristic } from '../../transport/mis.js';
import { MAX_DEPTH, truncatesAt } from '../../transport/path-limits.js';
import { pathParameters, skipsEmitters } from '../../transport/path-parameters.js';
import { survivalProbability, survivesRussianRoulette } from '../../transport/russian-roulette.js';

const parameters = {
  ...pathParameters,
  ...clampParameters,
  count_null_surfaces: param.boolean(
    'Each pass through a `null` or `mask` BSDF starts a new segment, which counts towards `max_depth`.',
    false,
  ),
  use_spectral_mis: param.ignored(param.boolean('The colour channels always share their samples.', true)),
};

/** The flags of the `null` BSDF. Crossing such a surface draws no random numbers. */
const NULL_BSDF = BsdfType.Null | BsdfType.FrontSide | BsdfType.BackSide;

/** More segments than any path has. */
const UNLIMITED = 2 ** 29;

/** Where a path segment ends. */
const enum Interaction {
  None,
  Surface,
  Medium,
}

/** The state of a path. A bounce is a scattering event; passing straight through a surface is not one. */
class PathState {
  readonly throughput = new Color();
  /** The medium that the path is in. */
  medium: Medium | undefined = undefined;
  depth = 0;
  /** The number of surfaces that the path has passed straight through. */
  crossings = 0;
  /** The product of the relative indices of refraction along the path. */
  eta = Number.NaN;
  /** The ray as it left the camera or the last bounce, before it crossed any surface. */
  readonly bounceRay = new Ray();
  /** The pdf of that ray's direction, for MIS. It is 0 if next-event estimation cannot sample that direction. */
  bouncePdf = Number.NaN;
  /** The current vertex: one query for an `Interaction.Surface`, and one for an `Interaction.Medium`. */
  readonly bsdfQuery = new BsdfQuery(new SurfaceHit());
  readonly phaseQuery = new PhaseQuery();

  start(cameraRay: Ray, medium: Medium | undefined): void {
    this.throughput.fill(1);
    this.medium = medium;
    this.depth = 0;
    this.crossings = 0;
    this.eta = 1;
    this.startSegment(cameraRay, 0);
  }

  startSegment(ray: Ray, pdf: number): void {
    this.depth++;
    this.bounceRay.origin.copy(ray.origin);
    this.bounceRay.direction.copy(ray.direction);
    this.bouncePdf = pdf;
  }

  /** Continues `ray` on the far side of `hit`, in the medium there. */
  crossSurface(hit: SurfaceHit, ray: Ray): void {
    this.crossings++;
    this.medium = mediumBeyond(hit, ray.direction, this.medium);
    hit.offsetOrigin(ray.direction, ray.origin);
  }
}

/**
 * Volumetric path tracing. Every bounce draws the same random numbers, on a surface or in a medium, so that each
 * decision keeps its sampler dimension: two to seed the stream for free-flight sampling and transmittance, two for
 * next-event estimation, two for the next direction and one for Russian roulette.
 */
export class VolumePathIntegrator extends Integrator {
  static readonly summary =
    'A volumetric path tracer, for participating media. Passing through a `null` or `mask` BSDF does not count as a bounce, and shadow rays pass through them too.';
  static readonly parameters = parameters;

  private cameraMedium: Medium | undefined = undefined;
  private hasMedia = false;

  private readonly path = new PathState();
  private readonly random = new RandomStream();
  private readonly shadowRays = new TransmittanceEstimator(this.random);
  private readonly shadowOrigin = new Vec3();
  private readonly transmittance = new Color();
  private readonly light = new LightSample();
  private readonly u = new Vec2();

  private readonly clamp: IndirectClamp | undefined;

  constructor(
    private readonly values: param.Values<typeof parameters>,
    context: BuildContext,
  ) {
    super();
    this.clamp = IndirectClamp.create(values, context);
  }

  override get tracesMedia(): boolean {
    return true;
  }

  override prepare(world: World, camera: Camera): void {
    this.cameraMedium = camera.medium;
    this.hasMedia = hasMedia(world, camera);
    this.shadowRays.prepare(world);
  }

  addRadiance(world: World, sampler: Sampler, ray: Ray, out: Color): boolean {
    const alpha = this.tracePath(world, sampler, ray, out);
    this.clamp?.apply(out);
    return alpha;
  }

  private tracePath(world: World, sampler: Sampler, ray: Ray, out: Color): boolean {
    const { values, path, u } = this;
    const { throughput } = path;
    if (values.max_depth === 0) return false;
    path.start(ray, this.cameraMedium);
    let alpha = !values.hide_emitters && world.environment !== undefined;

    for (;;) {
      if (this.hasMedia) this.random.restart(sampler.next2D(u));
      const interaction = this.findInteraction(world, path, ray, out);
      if (interaction === Interaction.None) return alpha;
      if (this.clamp !== undefined && path.bouncePdf > 0) this.clamp.endDirect(out);
      const { depth } = path;
      const continues =
        interaction === Interaction.Surface
          ? this.scatterAtSurface(world, sampler, path, ray, out)
          : this.scatterInMedium(world, sampler, path, ray, out);
      if (!continues) return true;
      // Passing straight through a surface leaves the depth, and alpha, as they are.
      if (path.depth === depth) continue;
      alpha = true;

      if (depth >= values.rr_depth) {
        if (!survivesRussianRoulette(survivalProbability(throughput, path.eta), sampler, throughput, out)) return true;
      }
      if (truncatesAt(depth, MAX_DEPTH)) return true;
    }
  }

  /**
   * Follows the ray across `null` surfaces, with free-flight sampling in each medium, and adds the emission on the way.
   * Sets the path's `bsdfQuery.hit` for a surface interaction, or its `phaseQuery.point` for one in a medium.
   */
  private findInteraction(world: World, path: PathState, ray: Ray, out: Color): Interaction {
    const { throughput } = path;
    const { hit } = path.bsdfQuery;
    const hidesEmitters = path.depth === 1 && this.values.hide_emitters;
    for (;;) {
      if (this.crossingsLeft(path) < 0) return Interaction.None;
      const didHit = world.intersect(ray, hit);
      const { tMax } = ray;
      if (didHit) ray.tMax = hit.distance;
      if (path.medium?.sampleScattering(ray, this.random, throughput, path.phaseQuery.point)) return Interaction.Medium;
      if (throughput.isBlack) return Interaction.None;

      if (!hidesEmitters) this.addEmitterHit(world, path, hit, didHit, out);
      if (!didHit) return Interaction.None;
      ray.tMax = tMax - ray.tMax;
      const { bsdf, emitter } = hit.shape;
      const isSkipped = emitter !== undefined && path.depth === 1 && skipsEmitters(this.values);
      if (!isSkipped && bsdf.type !== NULL_BSDF) return Interaction.Surface;
      path.crossSurface(hit, ray);
    }
  }

  /** How many more surfaces the path may pass straight through, if it bounces no more. */
  private crossingsLeft({ depth, crossings }: PathState): number {
    const { count_null_surfaces, max_depth } = this.values;
    return count_null_surfaces && max_depth > 0 ? max_depth - depth - crossings : UNLIMITED;
  }

  /** Adds the emission of `hit`, or of the environment if there is no hit, times its MIS weight. */
  private addEmitterHit(world: World, path: PathState, hit: SurfaceHit, didHit: boolean, out: Color): void {
    const { light } = this;
    const { bounceRay } = path;
    if (didHit && hit.shape.emitter === undefined) return;
    // The emitter's pdf is measured from the last bounce, not from the last surface that the ray crossed.
    if (didHit) hit.distance = light.direction.setDifference(hit.point, bounceRay.origin).length;
    if (!world.evaluateLight(bounceRay, hit, didHit, light)) return;
    const misWeight = path.bouncePdf > 0 ? powerHeuristic(path.bouncePdf, light.pdf) : 1;
    out.addScaled(light.radiance.multiply(path.throughput), misWeight);
  }

  /** Next-event estimation, and then a BSDF sample for the next `ray`. Returns whether the path continues. */
  private scatterAtSurface(world: World, sampler: Sampler, path: PathState, ray: Ray, out: Color): boolean {
    const { u } = this;
    const query = path.bsdfQuery;
    const { hit } = query;
    const { bsdf } = hit.shape;
    const isLast = path.depth === this.values.max_depth;
    if (isLast && !bsdf.hasComponent(BsdfType.Null)) return false;
    hit.frame.toLocal(ray.direction, query.wi).negate();
    sampler.next2D(u);
    if (!isLast && bsdf.hasComponent(BsdfType.Smooth)) this.sampleEmitterAtSurface(world, path, u, out);

    if (!bsdf.sample(query, sampler.next2D(u)) || path.throughput.multiply(query.value).isBlack) return false;
    if (query.sampledType === BsdfType.Null) {
      path.crossSurface(hit, ray);
      return true;
    }
    hit.spawnRay(query.wo, ray);
    path.medium = mediumBeyond(hit, ray.direction, path.medium);
    path.eta *= query.eta;
    path.startSegment(ray, query.sampledType & BsdfType.Smooth ? query.pdf : 0);
    return !isLast;
  }

  /** Next-event estimation, and then a phase function sample for the next `ray`. Returns whether the path continues. */
  private scatterInMedium(world: World, sampler: Sampler, path: PathState, ray: Ray, out: Color): boolean {
    const { u } = this;
    const { phaseQuery } = path;
    const medium = path.medium as Medium;
    if (path.depth === this.values.max_depth || path.throughput.isBlack) return false;
    sampler.next2D(u);
    if (medium.samplesEmitters) this.sampleEmitterInMedium(world, path, ray, u, out);

    medium.phase.scatter(phaseQuery, sampler.next2D(u), ray.direction);
    ray.origin.copy(phaseQuery.point);
    ray.tMax = Number.POSITIVE_INFINITY;
    ray.differentials = undefined;
    path.startSegment(ray, medium.samplesEmitters ? phaseQuery.pdf : 0);
    return true;
  }

  private sampleEmitterAtSurface(world: World, path: PathState, u: Vec2, out: Color): void {
    const { light, transmittance } = this;
    const query = path.bsdfQuery;
    const { hit } = query;
    if (!world.sampleLight(hit, u, light)) return;
    hit.frame.toLocal(light.direction, query.wo);
    hit.shape.bsdf.evaluate(query, Measure.SolidAngle);
    if (query.value.isBlack) return;
    const origin = hit.offsetOrigin(light.direction, this.shadowOrigin);
    const medium = mediumBeyond(hit, light.direction, path.medium);
    if (!this.shadowRays.estimate(world, origin, medium, light, this.crossingsLeft(path) - 1, transmittance)) return;
    addEmitterSample(light, transmittance, query.value, query, path.throughput, out);
  }

  private sampleEmitterInMedium(world: World, path: PathState, ray: Ray, u: Vec2, out: Color): void {
    const { light, transmittance } = this;
    const { phaseQuery } = path;
    const medium = path.medium as Medium;
    // `sampleLight` takes a surface hit. The BSDF query is unused at this vertex, so its records serve as scratch.
    const { hit, value } = path.bsdfQuery;
    hit.point.copy(phaseQuery.point);
    if (!world.sampleLight(hit, u, light)) return;
    if (!this.shadowRays.estimate(world, hit.point, medium, light, this.crossingsLeft(path) - 1, transmittance)) return;
    phaseQuery.cosine = ray.direction.dot(light.direction);
    medium.phase.evaluate(phaseQuery);
    addEmitterSample(light, transmittance, value.fill(phaseQuery.pdf), phaseQuery, path.throughput, out);
  }
}

/**
 * Adds the contribution of next-event estimation. `scattering` is the value of the BSDF or the phase function, and
 * `query` holds its pdf for the light's direction.
 */
function addEmitterSample(
  light: LightSample,
  transmittance: Color,
  scattering: Color,
  query: BsdfQuery | PhaseQuery,
  throughput: Color,
  out: Color,
): void {
  light.emitter.evalRadiance(light);
  const misWeight = light.emitter.kind === EmitterKind.Delta ? 1 : powerHeuristic(light.pdf, query.pdf);
  light.radiance.multiply(transmittance).multiply(scattering).multiply(throughput);
  out.addScaled(light.radiance, misWeight / light.pdf);
}
