import { type BsdfQuery, BsdfType } from '../../core/bsdf-query.js';
import type { Sampler } from '../../core/sampler.js';
import type { World } from '../../core/world.js';
import { Color } from '../../math/color.js';
import type { Ray } from '../../math/ray.js';
import { Vec2 } from '../../math/vector.js';
import type { IndirectClamp } from '../indirect-clamp.js';
import { MAX_DEPTH, truncatesAt } from '../path-limits.js';
import { intersectPastEmitters, type PathValues, skipsEmitters } from '../path-parameters.js';
import { MAX_SURVIVAL_PROBABILITY } from '../russian-roulette.js';
import type { CausticMis } from './caustic-mis.js';
import { nearestPole } from './direction-bins.js';
import { sampleMixture } from './directional-guiding.js';
import { GuidedNextEventEstimator, NeeSample } from './guided-nee.js';
import { GuidedVertex, NO_CELL, RadianceEstimate } from './guided-vertex.js';
import { CellParameter, type GuidingModel, iterationCount } from './guiding-model.js';
import type { LightBins } from './light-bins.js';
import { addControlVariate, chooseSplittingFactor } from './rrs.js';
import { SampleStream } from './sample-stream.js';
import { findCell, surfaceClassOf } from './spatial-tree.js';
import type { TrainingRecorder } from './training-samples.js';

/** For Russian roulette by throughput, where the cache is not used. */
const MIN_SURVIVAL_PROBABILITY = 1e-3;
/** Beyond this depth a path no longer splits, so that it ends even between white walls. */
const MAX_GUIDED_DEPTH = 32;
/** Added to the diffuse reflectance to estimate the albedo: with a glossy or smooth coat, and without. */
const COAT_ALBEDO = 0.05;
const MIN_ALBEDO = 0.002;
/** The sampler dimensions before this one are the camera's. */
const FIRST_DIMENSION = 16;
/** Each depth has dimensions for this many iterations. Odd, so that depths do not collide in a sampler's seed cache. */
const MAX_ITERATIONS = 33;

/** A recursive path tracer with guiding, Russian roulette and splitting. Without a model, it is a plain path tracer. */
export class GuidedPathTracer {
  private readonly maxDepth: number;
  private readonly rrDepth: number;
  private readonly hidesEmitters: boolean;
  private readonly skipsEmitters: boolean;
  private readonly nee: GuidedNextEventEstimator;
  private model: GuidingModel | undefined = undefined;

  // The arguments of `startPixel`.
  private firstSample = 0;
  private readonly pixelErrorWeight = new Color(1);
  private recorder: TrainingRecorder | undefined = undefined;

  /** Of the current camera sample. Any of its branches can make it opaque. */
  private alpha = false;
  private readonly firstVertex = new GuidedVertex(1);
  private readonly estimate = new RadianceEstimate();
  private readonly neeSample = new NeeSample();
  private readonly unsplitThroughput = new Color();
  private readonly u = new Vec2();

  constructor(
    private readonly world: World,
    values: PathValues,
    lightBins: LightBins,
    private readonly causticMis: CausticMis | undefined,
    private readonly clamp?: IndirectClamp,
  ) {
    this.maxDepth = values.max_depth;
    this.rrDepth = values.rr_depth;
    this.hidesEmitters = values.hide_emitters;
    this.skipsEmitters = skipsEmitters(values);
    this.nee = new GuidedNextEventEstimator(world, lightBins, causticMis);
    this.firstVertex.throughput.fill(1);
    this.firstVertex.rrScale = 1;
    this.firstVertex.causticPdfRatio.cameraEnd = 0;
  }

  setModel(model: GuidingModel | undefined): void {
    this.model = model;
  }

  /** `errorWeight` makes an error in the pixel relative. With a `recorder`, its paths are training samples. */
  startPixel(firstSample: number, errorWeight: Color, recorder: TrainingRecorder | undefined): void {
    this.firstSample = firstSample;
    this.pixelErrorWeight.copy(errorWeight);
    this.recorder = recorder;
    for (let vertex: GuidedVertex | undefined = this.firstVertex; vertex; vertex = vertex.next) {
      this.startStreams(vertex);
    }
  }

  /** As `Integrator.addRadiance`. */
  addRadiance(sampler: Sampler, ray: Ray, out: Color): boolean {
    if (this.maxDepth === 0) return false;
    const { sampleIndex, dimension } = sampler;
    this.alpha = !this.hidesEmitters && this.world.environment !== undefined;
    this.trace(sampler, ray, this.firstVertex, this.estimate);
    out.add(this.estimate.radiance);
    this.recorder?.countPath();
    // Restore the sample index and the dimension, which the sample streams have changed.
    sampler.setSampleIndex(sampleIndex);
    sampler.setDimension(dimension);
    return this.alpha;
  }

  /** Each iteration takes unused dimensions, so that new samples are independent of those that trained the model. */
  private startStreams(vertex: GuidedVertex): GuidedVertex {
    const { DIMENSIONS } = SampleStream;
    const dimension = FIRST_DIMENSION + 2 * DIMENSIONS * (MAX_ITERATIONS * vertex.depth + iterationCount(this.model));
    vertex.neeStream.startPixel(dimension, this.firstSample);
    vertex.scatteringStream.startPixel(dimension + DIMENSIONS, this.firstSample);
    return vertex;
  }

  /** Sets `out` to the radiance that arrives along a ray. `vertex` is the record for its hit. */
  private trace(sampler: Sampler, ray: Ray, vertex: GuidedVertex, out: RadianceEstimate): void {
    const { world, maxDepth } = this;
    const { query, depth, neeSplitting, scatteringSplitting } = vertex;
    const { hit } = query;
    const didHit =
      depth === 1 && this.skipsEmitters ? intersectPastEmitters(world, ray, hit) : world.intersect(ray, hit);
    const isHidden = depth === 1 && this.hidesEmitters;
    if (!isHidden && (didHit || this.alpha)) this.nee.evalEmitterHit(ray, didHit, vertex, out.radiance);
    else out.radiance.fill(0);
    out.cachedRadiance.copy(out.radiance);
    if (didHit && depth === maxDepth) this.alpha ||= hit.shape.emitter !== undefined;
    if (!didHit || depth === maxDepth || truncatesAt(depth, MAX_DEPTH)) return;

    const clamp = vertex.smoothDepth === 1 ? this.clamp : undefined;
    clamp?.endDirect(out.radiance);
    hit.frame.toLocal(ray.direction, query.wi).negate();
    this.alpha ||= (hit.shape.bsdf.type & BsdfType.Null) === 0;
    this.planSampling(ray, vertex);
    vertex.neeStream.sampleCount(sampler, neeSplitting);
    vertex.scatteringStream.sampleCount(sampler, scatteringSplitting);
    for (let i = 0; i < neeSplitting.count; i++) this.addLightSample(sampler, vertex, out);
    for (let i = 0; i < scatteringSplitting.count; i++) this.addScatteredRay(sampler, ray, vertex, out);

    if (this.model === undefined && isGuidable(vertex)) this.recorder?.addTreePoint(vertex, out.radiance);
    const { cache } = vertex;
    if (cache !== undefined && vertex.hasCachedMean) {
      addControlVariate(cache, vertex, CellParameter.NeeMean, neeSplitting, out);
      if (!this.isLast(vertex))
        addControlVariate(cache, vertex, CellParameter.ScatteringMean, scatteringSplitting, out);
    }
    // Without the factor of splitting, so that the limit means what it does in `path`.
    clamp?.apply(out.radiance, this.unsplitThroughput.setScaled(vertex.throughput, vertex.rrScale));
  }

  /** A ray from the last vertex can add only emission, so the cell's statistics of scattered rays do not apply. */
  private isLast(vertex: GuidedVertex): boolean {
    return vertex.depth + 1 === this.maxDepth;
  }

  /** Finds the cell of the vertex that `ray` has hit, and sets its splitting factors and its guiding probability. */
  private planSampling(ray: Ray, vertex: GuidedVertex): void {
    const { model } = this;
    const { query } = vertex;
    const { geometricNormal, point, shape } = query.hit;
    this.planPathTracing(vertex);
    if (!isGuidable(vertex)) return;
    vertex.pole = nearestPole(geometricNormal, geometricNormal.dot(ray.direction) > 0);
    if (model === undefined) return;

    vertex.cell = findCell(model.tree, surfaceClassOf(vertex.pole, shape.bsdf), point);
    estimateAlbedo(query, vertex.albedo);
    vertex.errorWeight.copy(vertex.throughput).multiply(this.pixelErrorWeight).multiply(vertex.albedo);
    this.recorder?.addVisit(vertex);
    const { cache } = model;
    if (cache === undefined) return;

    vertex.cache = cache;
    vertex.hasCachedMean = (shape.bsdf.type & BsdfType.Diffuse) !== 0;
    chooseSplittingFactor(cache, vertex, CellParameter.NeeVariancePerCost, vertex.neeSplitting);
    chooseSplittingFactor(cache, vertex, CellParameter.ScatteringVariancePerCost, vertex.scatteringSplitting);
    if (this.isLast(vertex)) return;
    vertex.guidingProbability =
      cache.cellParameters[CellParameter.Size * vertex.cell + CellParameter.GuidingProbability];
  }

  /** The plan without a cache: one light sample, and one BSDF sample under Russian roulette by throughput. */
  private planPathTracing(vertex: GuidedVertex): void {
    const { type } = vertex.query.hit.shape.bsdf;
    vertex.cell = NO_CELL;
    vertex.cache = undefined;
    vertex.hasCachedMean = false;
    vertex.guidingProbability = 0;
    vertex.neeSplitting.factor = Number((type & BsdfType.Smooth) !== 0);
    const survival = Math.min(vertex.throughput.maximum * vertex.rrScale, MAX_SURVIVAL_PROBABILITY);
    // While the sample is still transparent, its alpha depends on the scattered ray.
    const alwaysSurvives = vertex.depth < this.rrDepth || !this.alpha;
    vertex.scatteringSplitting.factor = alwaysSurvives ? 1 : Math.max(survival || 0, MIN_SURVIVAL_PROBABILITY);
  }

  private addLightSample(sampler: Sampler, vertex: GuidedVertex, out: RadianceEstimate): void {
    const { neeSample } = this;
    if (this.nee.sampleEmitter(vertex, vertex.neeStream.next2D(sampler, this.u), neeSample)) {
      const weight = 1 / vertex.neeSplitting.factor;
      out.radiance.addScaled(neeSample.value, weight);
      if (!vertex.hasCachedMean) out.cachedRadiance.addScaled(neeSample.value, weight);
    }
    if (vertex.cell !== NO_CELL) this.recorder?.addLightSample(vertex, neeSample);
  }

  private addScatteredRay(sampler: Sampler, incoming: Ray, vertex: GuidedVertex, out: RadianceEstimate): void {
    const { recorder } = this;
    const { query, ray, rayPdfs, incident } = vertex;
    const isRecorded = recorder !== undefined && vertex.cell !== NO_CELL;
    const didScatter = sampleMixture(vertex, vertex.scatteringStream.next2D(sampler, this.u), isRecorded, rayPdfs);
    this.alpha ||= !didScatter || query.sampledType !== BsdfType.Null;
    if (didScatter && !query.value.isBlack && this.spawnRay(vertex, ray)) {
      this.trace(sampler, ray, this.extendPath(incoming, vertex), incident);
      const weight = 1 / vertex.scatteringSplitting.factor;
      out.radiance.addScaled(incident.radiance.multiply(query.value), weight);
      incident.cachedRadiance.multiply(query.value);
      if (!vertex.hasCachedMean || this.isLast(vertex)) out.cachedRadiance.addScaled(incident.cachedRadiance, weight);
    } else incident.cachedRadiance.copy(incident.radiance.fill(0));
    if (isRecorded && !this.isLast(vertex)) recorder.addScatteredRay(vertex, rayPdfs, incident);
  }

  /** Spawns the ray that the vertex has sampled. Returns false if it cannot contribute. */
  private spawnRay(vertex: GuidedVertex, out: Ray): boolean {
    const { hit, wo } = vertex.query;
    hit.spawnRay(wo, out);
    return !this.isLast(vertex) || this.world.mayHitEmitter(out);
  }

  /** Returns the record of the next vertex, with the path's state after this one's BSDF sample. */
  private extendPath(incoming: Ray, vertex: GuidedVertex): GuidedVertex {
    vertex.next ??= this.startStreams(new GuidedVertex(vertex.depth + 1, vertex));
    const { query, next } = vertex;
    const { factor } = vertex.scatteringSplitting;
    next.throughput.setScaled(vertex.throughput, 1 / factor).multiply(query.value);
    next.smoothDepth = vertex.smoothDepth + Number(vertex.smoothDepth + (query.sampledType & BsdfType.Smooth) > 0);
    next.rrScale = vertex.rrScale * Math.max(factor, 1) * query.eta * query.eta;
    next.causticPdfRatio.cameraEnd = vertex.causticPdfRatio.cameraEnd;
    // A light subpath can connect to the camera only through a component that is not a delta.
    if (vertex.depth === 1 && (query.sampledType & BsdfType.Smooth) !== 0) {
      this.causticMis?.evalCameraEnd(incoming.direction, query, next.causticPdfRatio);
    }
    return next;
  }
}

/** A mask is not guidable: the branches of a path that split there could disagree on the sample's alpha. */
function isGuidable({ query, depth }: GuidedVertex): boolean {
  const { type } = query.hit.shape.bsdf;
  return (type & BsdfType.Smooth) !== 0 && (type & BsdfType.Null) === 0 && depth <= MAX_GUIDED_DEPTH;
}

function estimateAlbedo({ hit, wi }: BsdfQuery, out: Color): void {
  const { bsdf } = hit.shape;
  if ((bsdf.type & BsdfType.Diffuse) === 0) out.fill(1);
  else {
    const { r, g, b } = bsdf.getDiffuseReflectance(hit, out, wi);
    const offset = bsdf.type & (BsdfType.Glossy | BsdfType.Delta) ? COAT_ALBEDO : MIN_ALBEDO;
    out.set(Math.abs(r) + offset, Math.abs(g) + offset, Math.abs(b) + offset);
  }
}
