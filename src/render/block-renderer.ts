import { FilterTable, ImageBlock } from '../core/image-block.js';
import type { WorkUnit } from '../core/online-learning.js';
import { PixelPlan } from '../core/online-learning.js';
import { MAX_SAMPLE_INDEX, type Sampler } from '../core/sampler.js';
import type { Scene } from '../core/scene.js';
import { Color } from '../math/color.js';
import { host } from '../platform/index.js';
import type { WorkProcessor } from '../scheduler/process.js';
import { takeTruncatedPathCount } from '../transport/path-limits.js';
import { CameraRays } from './camera-rays.js';
import { FeatureBlock } from './feature-block.js';
import { Features, FeatureTracer } from './feature-tracer.js';

/** Samples that were NaN or infinite, and so were dropped. */
export interface DroppedSamples {
  count: number;
  readonly first: { readonly x: number; readonly y: number; readonly sample: number };
}

export interface BlockResult {
  /** The `ImageBlock.sums` of the unit's area. */
  readonly sums: Float64Array;
  /** The `FeatureBlock.sums`, if the unit asked for them. */
  readonly features?: Float32Array;
  /** From a `SplatList`. */
  readonly splats?: Float32Array;
  /** From the integrator's `PixelPlan`; 1 by default. The sums are already multiplied by it. */
  readonly sampleWeight?: number;
  /** For the integrator's learner. */
  readonly trainingSamples?: object;
  readonly rays: number;
  readonly dropped?: DroppedSamples;
  /** How many paths reached a limit of `path-limits.ts`. */
  readonly truncatedPaths?: number;
}

/**
 * Compiling a whole path takes up to a second.
 * So it waits until V8 has seen most branches, and a short render skips it.
 */
const RAYS_TO_WARM_UP = 2 ** 20;

/** In bytes of bytecode: enough for a path through textured, layered materials. */
const INLINE_BUDGET = 50_000;
/** An integrator that learns is recompiled several times as its model grows, so compile time counts for more. */
const LEARNING_INLINE_BUDGET = 30_000;

const UNIFORM_SAMPLING = new PixelPlan();

/** One thread's renderer, with its own plugins and its own clone of the sampler. */
export class BlockRenderer implements WorkProcessor<WorkUnit, BlockResult> {
  private readonly sampler: Sampler;
  private readonly filter: FilterTable;
  private render: BlockRenderer['renderPixel'] = (x, y, unit, block) => this.renderPixel(x, y, unit, block);
  private raysToWarmUp = RAYS_TO_WARM_UP;
  private model: object | undefined = undefined;
  private dropped: DroppedSamples | undefined = undefined;

  private readonly rays: CameraRays;
  private readonly radiance = new Color();
  private readonly featureTracer: FeatureTracer;
  private readonly features = new Features();
  /** Set during a unit that gathers features. */
  private featureBlock: FeatureBlock | undefined = undefined;
  /** The sample's AOV channels, if the blocks have any. */
  private readonly aovs: Float64Array | undefined;

  constructor(
    private readonly scene: Scene,
    sampler = scene.camera.sampler,
  ) {
    this.sampler = sampler.clone();
    this.sampler.setFilmResolution(scene.camera.film.width, scene.camera.film.height);
    scene.integrator.configureSampler(this.sampler);
    scene.integrator.onlineLearning?.setModel(undefined);
    this.rays = new CameraRays(scene, this.sampler);
    this.featureTracer = new FeatureTracer(scene);
    this.filter = new FilterTable(scene.camera.film.filter);
    const aovCount = scene.aovChannelCount;
    this.aovs = aovCount > 0 ? new Float64Array(aovCount) : undefined;
  }

  /** Gives a learning integrator the model for the units that follow. */
  setModel(model: object | undefined): void {
    if (model !== this.model) this.scene.integrator.onlineLearning?.setModel(model);
    this.model = model;
  }

  process(unit: WorkUnit): BlockResult {
    const { area } = unit;
    const { integrator, world } = this.scene;
    const learning = integrator.onlineLearning;
    const block = new ImageBlock(area, this.filter, undefined, this.aovs?.length);
    this.featureBlock = unit.gathersFeatures ? new FeatureBlock(area, this.filter) : undefined;
    this.dropped = undefined;
    world.tracer.rayCount = 0;
    this.sampler.prepare(block);
    if (unit.skipsRadiance) return { sums: block.sums, features: this.gatherOnlyFeatures(unit), rays: 0 };
    learning?.startUnit?.(unit);
    for (let y = area.y; y < area.y + area.height; y++) {
      for (let x = area.x; x < area.x + area.width; x++) this.render(x, y, unit, block);
    }
    this.specialiseIfDue(unit);
    const trainingSamples = learning?.finishUnit(unit);
    const { splats } = integrator;
    for (; splats?.dropped; splats.dropped--) this.drop(area.x, area.y, unit.firstSample);
    return {
      sums: block.sums,
      features: this.featureBlock?.sums,
      splats: splats?.take(),
      sampleWeight: (learning?.pixelPlan ?? UNIFORM_SAMPLING).sampleWeight,
      trainingSamples,
      rays: world.tracer.rayCount,
      dropped: this.dropped,
      truncatedPaths: takeTruncatedPathCount(),
    };
  }

  /** The sample loop: camera ray, integrator, image block. */
  private renderPixel(x: number, y: number, { firstSample, sampleCount }: WorkUnit, block: ImageBlock): void {
    const { sampler, rays, radiance, aovs, featureBlock } = this;
    const { integrator, world } = this.scene;
    const learning = integrator.onlineLearning;
    // The pixels of a sampled border can lie left of the film or above it.
    sampler.generate(x & 0xffff, y & 0xffff);
    learning?.startPixel?.(x, y);
    const { sampleWeight, sampleMultiplier, sampleIndexOffset } = learning?.pixelPlan ?? UNIFORM_SAMPLING;
    block.sampleWeight = sampleWeight / sampleMultiplier;
    for (let i = 0; i < sampleCount * sampleMultiplier; i++) {
      sampler.setSampleIndex((sampleIndexOffset + firstSample * sampleMultiplier + i) & MAX_SAMPLE_INDEX);
      rays.start(x, y);
      if (featureBlock !== undefined) this.gatherFeatures(block.sampleWeight, featureBlock);
      const alpha = integrator.addRadiance(world, sampler, rays.ray, radiance.fill(0));
      const isUsable = radiance.isFinite && (aovs === undefined || this.gatherAovs(alpha, aovs));
      if (isUsable) block.put(rays.position, radiance, aovs);
      else this.drop(x, y, firstSample + Math.floor(i / sampleMultiplier));
    }
  }

  /**
   * Function context specialisation: V8 treats the captured variables of a function's first closure in a thread as
   * constants. With the whole path inlined into that closure, every scratch object has a fixed address and needs no
   * hidden class check, which is about a tenth faster.
   */
  private specialiseIfDue({ firstSample }: WorkUnit): void {
    if (this.raysToWarmUp <= 0) return;
    this.raysToWarmUp -= this.scene.world.tracer.rayCount;
    if (this.raysToWarmUp > 0 || 2 * firstSample > this.sampler.sampleCount) return;
    host.engine.inlineWholePaths(this.scene.integrator.onlineLearning ? LEARNING_INLINE_BUDGET : INLINE_BUDGET);
    this.render = (x, y, unit, block) => this.renderPixel(x, y, unit, block);
  }

  private gatherOnlyFeatures({ area, firstSample, sampleCount }: WorkUnit): Float32Array {
    const block = new FeatureBlock(area, this.filter);
    for (let y = area.y; y < area.y + area.height; y++) {
      for (let x = area.x; x < area.x + area.width; x++) {
        this.sampler.generate(x & 0xffff, y & 0xffff);
        for (let i = 0; i < sampleCount; i++) {
          this.sampler.setSampleIndex(firstSample + i);
          this.rays.start(x, y);
          this.gatherFeatures(1, block);
        }
      }
    }
    return block.sums;
  }

  private gatherFeatures(sampleWeight: number, block: FeatureBlock): void {
    this.featureTracer.trace(this.rays.ray, this.features);
    block.put(this.rays.position, this.features, sampleWeight);
  }

  /** Copies the AOVs and alpha to `out`. Returns whether all are finite, also in single precision. */
  private gatherAovs(alpha: boolean, out: Float64Array): boolean {
    const { aovValues } = this.scene.integrator;
    for (let i = 0; i < aovValues.length; i++) {
      if (!Number.isFinite(Math.fround(aovValues[i]))) return false;
      out[i] = aovValues[i];
    }
    if (out.length > aovValues.length) out[aovValues.length] = Number(alpha);
    return true;
  }

  private drop(x: number, y: number, sample: number): void {
    this.dropped ??= { count: 0, first: { x, y, sample } };
    this.dropped.count++;
  }
}
