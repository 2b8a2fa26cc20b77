import type { RgbImage } from '../formats/image/image.js';
import { cleanBlocks, MIN_ADAPTIVE_SPP } from './adaptive-sampling.js';
import { isMeasuredAt } from './noise-estimate.js';
import { errorsOf } from './pass-variance.js';
import type { RenderState } from './render-state.js';
import { isPowerOfTwo } from './work-units.js';

/** Shows the denoised image while the render goes on. */
export interface DenoisedPreview {
  /** Denoising takes time from the render, so it is left out while nobody looks. */
  readonly isWatched: boolean;
  showDenoised(image: RgbImage): void;
}

export interface ReviewOptions {
  readonly noiseThreshold?: number;
  /** False if the blocks can only stop all together. */
  readonly isPerPixel: boolean;
  /** Denoises the image so far. Absent if the result is to stay raw. */
  readonly denoise?: () => Promise<RgbImage>;
  readonly preview?: DenoisedPreview;
}

/** The work between two passes that needs the whole image, and so makes the workers wait. */
export class PassReview {
  private reviewedAt = 0;

  constructor(
    private readonly state: RenderState,
    private readonly options: ReviewOptions,
  ) {}

  isDueAt(samples: number): boolean {
    return samples > this.reviewedAt && (this.adaptsAt(samples) || this.previewsAt(samples));
  }

  async runIfDue(): Promise<void> {
    const { cursor, noise } = this.state;
    const { noiseThreshold, denoise, preview } = this.options;
    const { samples } = cursor;
    if (cursor.blocks > 0 || !this.isDueAt(samples)) return;
    this.reviewedAt = samples;
    const adapts = this.adaptsAt(samples);
    const measures = adapts && noiseThreshold !== undefined;
    const image = measures || this.previewsAt(samples) ? await denoise?.() : undefined;
    if (image) preview?.showDenoised(image);
    if (image && measures) noise?.measureDenoised(image);
    if (adapts) this.state.stopBlocks(this.blocksToStop(samples));
  }

  private previewsAt(samples: number): boolean {
    const { denoise, preview } = this.options;
    return denoise !== undefined && preview?.isWatched === true && isPowerOfTwo(samples);
  }

  private adaptsAt(samples: number): boolean {
    const { noiseThreshold, denoise } = this.options;
    const { active, hasStopped } = this.state.schedule;
    // A checkpoint may hold blocks that were stopped under other options.
    if (noiseThreshold === undefined || active.length === 0) return hasStopped;
    if (denoise) return samples >= MIN_ADAPTIVE_SPP / 2 && isPowerOfTwo(samples);
    return samples >= MIN_ADAPTIVE_SPP && isMeasuredAt(samples);
  }

  private blocksToStop(samples: number): boolean[] {
    const { film, noise, schedule } = this.state;
    const { noiseThreshold, denoise, isPerPixel } = this.options;
    const pixels = (denoise ? noise?.denoised : noise?.color)?.data;
    if (noiseThreshold === undefined || samples < MIN_ADAPTIVE_SPP || !pixels || !errorsOf(pixels)) return [];
    const isClean = cleanBlocks(schedule.blocks, film.layout.window, pixels, noiseThreshold);
    return isPerPixel || isClean.every(Boolean) ? isClean : [];
  }
}
