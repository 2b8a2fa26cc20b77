import type { Learner, WorkUnit } from '../core/online-learning.js';
import type { Scene } from '../core/scene.js';
import type { BlockResult, DroppedSamples } from './block-renderer.js';
import { BlockSchedule, type ScheduleData } from './block-schedule.js';
import type { NoiseGuides } from './denoise-film.js';
import { FilmAccumulator, type FilmData, type FilmLayout, layoutOf } from './film-accumulator.js';
import { isMeasuredAt, type NoiseData, NoiseEstimate } from './noise-estimate.js';
import { errorsOf } from './pass-variance.js';
import { type Cursor, cursorAfter, isPowerOfTwo, START } from './work-units.js';

/** A render at some moment, as plain data. */
export interface RenderData<Layout = FilmLayout> {
  readonly film: FilmData<Layout>;
  readonly cursor: Cursor;
  readonly rays: number;
  readonly dropped?: DroppedSamples;
  /** Absent if there are none. */
  readonly truncatedPaths?: number;
  /** The sample count at which the integrator last learned, and its learner's state. */
  readonly learnedAt: number;
  readonly learner?: object;
  readonly noise?: NoiseData;
  readonly schedule?: ScheduleData;
}

/** The accumulated state of a render. It changes only as units are committed, and between passes. */
export class RenderState {
  readonly film: FilmAccumulator;
  readonly schedule: BlockSchedule;
  readonly learner: Learner | undefined;
  /** Kept for the denoiser and for adaptive sampling. */
  readonly noise: NoiseEstimate | undefined;
  cursor = START;
  rays = 0;
  dropped: DroppedSamples | undefined = undefined;
  truncatedPaths = 0;
  private learnedAt = 0;

  constructor(scene: Scene, saved?: RenderData, { estimatesNoise = false } = {}) {
    this.film = new FilmAccumulator(layoutOf(scene));
    this.schedule = new BlockSchedule(this.film.layout, saved?.schedule);
    this.learner = scene.integrator.onlineLearning?.createLearner(saved?.learner);
    if (saved) this.restore(saved);
    if (estimatesNoise || saved?.noise) this.noise = new NoiseEstimate(this.film, this.schedule.blocks, saved?.noise);
    if (saved && !saved.noise && this.cursor.blocks === 0) this.noise?.measure(false);
  }

  private restore(saved: RenderData): void {
    this.film.addFilm(saved.film);
    ({ cursor: this.cursor, rays: this.rays, dropped: this.dropped, learnedAt: this.learnedAt } = saved);
    this.truncatedPaths = saved.truncatedPaths ?? 0;
    this.film.holdSplats(this.schedule.stopped);
  }

  /** It shares arrays with the state, so it holds only until the next commit. */
  get data(): RenderData {
    const { film, cursor, rays, dropped, learnedAt, learner, noise, schedule } = this;
    const counts = { cursor, rays, dropped, truncatedPaths: this.truncatedPaths || undefined, learnedAt };
    return { ...counts, film: film.data, learner: learner?.state, noise: noise?.data, schedule: schedule.data };
  }

  commit({ area, firstSample, sampleCount }: WorkUnit, result: BlockResult): void {
    const { schedule } = this;
    if (schedule.hasStopped)
      for (const sums of [result.sums, result.features]) if (sums) schedule.clearStopped(area, sums);
    this.film.addBlock(area, sampleCount, result, schedule.share);
    if (result.trainingSamples !== undefined) this.learner?.addSamples(result.trainingSamples);
    if (this.dropped) this.dropped.count += result.dropped?.count ?? 0;
    else this.dropped = result.dropped;
    this.truncatedPaths += result.truncatedPaths ?? 0;
    this.rays += result.rays;
    const block = schedule.active.at(this.cursor.blocks);
    if (block !== undefined) this.noise?.addUnit(block, sampleCount * (result.sampleWeight ?? 1));
    this.cursor = cursorAfter(this.cursor, firstSample + sampleCount, schedule.areas.length);
    if (this.cursor.blocks > 0) return;
    schedule.finishPass(sampleCount);
    if (isMeasuredAt(this.cursor.samples)) this.noise?.measure(result.features !== undefined);
  }

  get noiseGuides(): NoiseGuides {
    const { noise, cursor, schedule } = this;
    const spp = schedule.isUniform ? cursor.samples : schedule.sampleCounts(cursor);
    return { colorError: errorsOf(noise?.color.data), albedoError: errorsOf(noise?.albedo?.data), spp };
  }

  /** Sets which blocks sit out the next passes. */
  stopBlocks(isStopped: readonly boolean[]): void {
    this.schedule.stop(isStopped);
    this.film.holdSplats(this.schedule.stopped);
  }

  /** Whether the integrator must learn before a pass can start at this sample. */
  mustLearnAt(samples: number): boolean {
    return samples > this.learnedAt && isPowerOfTwo(samples) && this.learner?.learnsAfter(samples) === true;
  }

  learnIfDue(): void {
    const { samples } = this.cursor;
    if (!this.mustLearnAt(samples)) return;
    this.learner?.learn(samples, () => this.film.develop());
    this.learnedAt = samples;
  }
}
