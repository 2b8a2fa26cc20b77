import { FilterTable, ImageBlock } from '../core/image-block.js';
import type { WorkUnit } from '../core/integrator.js';
import { LAST_INDEX, type Sampler } from '../core/sampler.js';
import type { Scene } from '../core/scene.js';
import { Color } from '../math/color.js';
import type { WorkProcessor } from '../scheduler/process.js';
import { CameraRays } from './camera-rays.js';
import { inlineWholePaths } from './inlining.js';

/** Samples that were NaN or infinite, and so were left out. */
export interface DroppedSamples {
  count: number;
  readonly first: { readonly x: number; readonly y: number; readonly sample: number };
}

export interface BlockResult {
  /** Those of an `ImageBlock` for the unit's area. */
  readonly sums: Float64Array;
  /** From a `SplatList`. */
  readonly splats?: Float32Array;
  /** The integrator's, or else 1. The sums have it already. */
  readonly sampleWeight?: number;
  /** For the integrator's learner. */
  readonly observations?: unknown;
  readonly rays: number;
  readonly dropped?: DroppedSamples;
}

/** Compiling a whole path takes up to a second. So it waits until V8 has seen most branches, and a short render goes without. */
const RAYS_TO_WARM_UP = 2 ** 20;

/** One thread's renderer, with its own plugins and its own clone of the sampler. */
export class BlockRenderer implements WorkProcessor<WorkUnit, BlockResult> {
  private readonly sampler: Sampler;
  private readonly filter: FilterTable;
  private render: BlockRenderer['renderPixel'] = (x, y, unit, block) => this.renderPixel(x, y, unit, block);
  private raysToWarmUp = RAYS_TO_WARM_UP;
  private knowledge: unknown = undefined;
  private dropped: DroppedSamples | undefined = undefined;

  private readonly rays: CameraRays;
  private readonly radiance = new Color();
  /** The sample's extra channels, if the blocks have any. */
  private readonly extras: Float64Array | undefined;

  constructor(
    private readonly scene: Scene,
    sampler = scene.camera.sampler,
  ) {
    this.sampler = sampler.clone();
    this.sampler.setFilmResolution(scene.camera.film.width, scene.camera.film.height);
    scene.integrator.configureSampler(this.sampler);
    scene.integrator.useKnowledge(undefined);
    this.rays = new CameraRays(scene, this.sampler);
    this.filter = new FilterTable(scene.camera.film.filter);
    const extraCount = scene.extraChannelCount;
    this.extras = extraCount > 0 ? new Float64Array(extraCount) : undefined;
  }

  /** For the units that follow. */
  useKnowledge(knowledge: unknown): void {
    if (knowledge !== this.knowledge) this.scene.integrator.useKnowledge(knowledge);
    this.knowledge = knowledge;
  }

  process(unit: WorkUnit): BlockResult {
    const { area } = unit;
    const { integrator, world } = this.scene;
    const block = new ImageBlock(area, this.filter, undefined, this.extras?.length);
    this.dropped = undefined;
    world.tracer.rayCount = 0;
    this.sampler.prepare(block);
    integrator.startUnit(unit);
    for (let y = area.y; y < area.y + area.height; y++) {
      for (let x = area.x; x < area.x + area.width; x++) this.render(x, y, unit, block);
    }
    this.specialiseIfDue(unit);
    const observations = integrator.finishUnit(unit);
    const { splats, sampleWeight } = integrator;
    for (; splats?.dropped; splats.dropped--) this.drop(area.x, area.y, unit.firstSample);
    return {
      sums: block.sums,
      splats: splats?.take(),
      sampleWeight,
      observations,
      rays: world.tracer.rayCount,
      dropped: this.dropped,
    };
  }

  private renderPixel(x: number, y: number, { firstSample, sampleCount }: WorkUnit, block: ImageBlock): void {
    const { sampler, rays, radiance, extras } = this;
    const { integrator, world } = this.scene;
    // The pixels of a sampled border can lie left of the film or above it.
    sampler.generate(x & 0xffff, y & 0xffff);
    integrator.startPixel(x, y);
    const { repeats, indexShift } = integrator.pixelPlan;
    block.sampleWeight = integrator.sampleWeight / repeats;
    for (let i = 0; i < sampleCount * repeats; i++) {
      sampler.setSampleIndex((indexShift + firstSample * repeats + i) & LAST_INDEX);
      rays.start(x, y);
      const covers = integrator.addRadiance(world, sampler, rays.ray, radiance.fill(0));
      const isUsable = radiance.isFinite && (extras === undefined || this.gatherExtras(covers, extras));
      if (isUsable) block.put(rays.position, radiance, extras);
      else this.drop(x, y, firstSample + Math.floor(i / repeats));
    }
  }

  /**
   * V8 compiles the first closure of a kind in a thread with what it captures as constants. With the whole path inlined
   * there, every record has a fixed address and needs no check of its class, which is about a tenth faster.
   */
  private specialiseIfDue({ firstSample }: WorkUnit): void {
    if (this.raysToWarmUp <= 0) return;
    this.raysToWarmUp -= this.scene.world.tracer.rayCount;
    if (this.raysToWarmUp > 0 || 2 * firstSample > this.sampler.sampleCount) return;
    inlineWholePaths();
    this.render = (x, y, unit, block) => this.renderPixel(x, y, unit, block);
  }

  /** Returns whether all are finite, also in single precision. */
  private gatherExtras(covers: boolean, out: Float64Array): boolean {
    const { extras } = this.scene.integrator;
    for (let i = 0; i < extras.length; i++) {
      if (!Number.isFinite(Math.fround(extras[i]))) return false;
      out[i] = extras[i];
    }
    if (out.length > extras.length) out[extras.length] = Number(covers);
    return true;
  }

  private drop(x: number, y: number, sample: number): void {
    this.dropped ??= { count: 0, first: { x, y, sample } };
    this.dropped.count++;
  }
}
