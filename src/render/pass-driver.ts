import { FilterTable } from '../core/image-block.js';
import type { WorkUnit } from '../core/online-learning.js';
import type { BlockResult } from './block-renderer.js';
import { FeatureBlock } from './feature-block.js';
import type { PassReview } from './pass-review.js';
import type { RenderState } from './render-state.js';
import type { SceneBinding } from './scene-binding.js';
import { ThroughputMeter } from './throughput-meter.js';
import { type Cursor, cursorAfter, passEndAfter } from './work-units.js';

export interface PassPlan {
  /** How many samples each pixel should have in the end. */
  readonly samples: number;
  /** A time of `performance.now()`. A pass starts only if it is predicted to end before then. */
  readonly deadline: number;
  readonly gathersFeatures: boolean;
  readonly review: PassReview;
  readonly maxCores?: number;
  readonly signal?: AbortSignal;
  afterCommit(): void;
}

/** How many samples per pixel get their features afterwards, in a render that began without them. */
const LATE_FEATURE_SPP = 16;

/**
 * Renders pass after pass, for every integrator. The workers wait for each other only where the integrator learns, or
 * where a pass is reviewed.
 */
export class PassDriver {
  /** The next unit to hand out. It runs ahead of the state's cursor. */
  private next: Cursor;
  private isOutOfTime = false;
  private hasBegun = false;
  private readonly meter = new ThroughputMeter();

  constructor(
    private readonly state: RenderState,
    private readonly plan: PassPlan,
  ) {
    this.next = state.cursor;
  }

  async run(binding: SceneBinding): Promise<void> {
    const { state, plan } = this;
    const work = {
      maxCores: plan.maxCores,
      generateWork: () => this.generateWork(),
      commit: (unit: WorkUnit, result: BlockResult) => {
        state.commit(unit, result);
        this.meter.record(state.film.paths);
        plan.afterCommit();
      },
    };
    if (plan.gathersFeatures) await this.gatherMissingFeatures(binding);
    while (state.cursor.samples < plan.samples && !this.isOutOfTime) {
      if (this.hasBegun && state.cursor.blocks === 0 && performance.now() > plan.deadline) return;
      await plan.review.runIfDue();
      if (state.schedule.areas.length === 0) return;
      state.learnIfDue();
      await binding.run(work, state.learner?.model, plan.signal);
    }
  }

  /** Traces the first camera rays again. The film gets their features all at once, so that a stop leaves no holes. */
  private async gatherMissingFeatures(binding: SceneBinding): Promise<void> {
    const { film, cursor, schedule } = this.state;
    const { sampledArea } = film.layout;
    const sampleCount = Math.min(cursor.blocks > 0 ? cursor.passEnd : cursor.samples, LATE_FEATURE_SPP);
    const paths = sampledArea.width * sampledArea.height * sampleCount;
    if (film.featurePaths >= Math.min(paths, film.paths)) return;
    const filter = new FilterTable(film.layout.filter);
    const all = new FeatureBlock(sampledArea, filter);
    const pass = { firstSample: 0, sampleCount, gathersFeatures: true, skipsRadiance: true };
    const units = schedule.blocks.map((area) => ({ area, ...pass })).values();
    const commit = ({ area }: WorkUnit, { features }: BlockResult): void =>
      all.add(new FeatureBlock(area, filter, features));
    const work = { maxCores: this.plan.maxCores, generateWork: () => units.next().value, commit };
    await binding.run(work, undefined, this.plan.signal);
    film.addFeatures(sampledArea, all.sums, paths);
  }

  private generateWork(): WorkUnit | undefined {
    const { samples, blocks } = this.next;
    const passEnd = blocks > 0 ? this.next.passEnd : this.startPass(samples);
    if (passEnd === undefined) return undefined;
    this.hasBegun = true;
    const { schedule } = this.state;
    this.next = cursorAfter(this.next, passEnd, schedule.areas.length);
    const unit = {
      area: schedule.areas[blocks],
      firstSample: samples,
      sampleCount: passEnd - samples,
    };
    return this.plan.gathersFeatures ? { ...unit, gathersFeatures: true } : unit;
  }

  /**
   * Gives the sample count at which the next pass ends, or undefined if it must not start yet.
   * It is asked again after each commit.
   */
  private startPass(samples: number): number | undefined {
    const { state, plan, meter } = this;
    if (samples >= plan.samples || state.mustLearnAt(samples) || plan.review.isDueAt(samples)) return undefined;
    const end = Math.min(passEndAfter(samples), plan.samples);
    if (plan.deadline === Number.POSITIVE_INFINITY || !this.hasBegun) return end;
    // Wait for the units in flight, which will give the first estimate of the throughput.
    if (!meter.isKnown && samples > state.cursor.samples) return undefined;
    const needed = meter.isKnown ? meter.timeUntil(state.schedule.pathsAt(state.cursor.samples, end)) : 0;
    this.isOutOfTime = performance.now() + needed > plan.deadline;
    return this.isOutOfTime ? undefined : end;
  }
}
