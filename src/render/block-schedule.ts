import type { Rectangle } from '../core/image-block.js';
import { blocksOf, type Cursor, intersection } from './work-units.js';

export interface ScheduleData {
  /** The indices of the blocks that take part in the current pass. */
  readonly active: Int32Array;
  /** How many samples per pixel each block has missed, in the passes that have ended. */
  readonly skipped: Int32Array;
}

const pixelsIn = ({ width, height }: Rectangle): number => width * height;

/** Which blocks a pass renders. Without adaptive sampling, that is all of them. A `Cursor` counts the active ones. */
export class BlockSchedule {
  readonly blocks: readonly Rectangle[];
  active: Int32Array;
  /** The share of the film's pixels that is active. */
  activeShare = 1;
  /** The sum of `skipped` over all pixels. */
  skippedPaths = 0;
  private readonly skipped: Int32Array;

  constructor(
    private readonly area: Rectangle,
    saved?: ScheduleData,
  ) {
    this.blocks = blocksOf(area);
    this.skipped = saved?.skipped ?? new Int32Array(this.blocks.length);
    this.active = saved?.active ?? Int32Array.from(this.blocks.keys());
    this.recount();
  }

  /** Undefined if no block has ever stopped. */
  get data(): ScheduleData | undefined {
    const { active, skipped } = this;
    return this.skippedPaths > 0 || this.activeShare < 1 ? { active, skipped } : undefined;
  }

  get stopped(): Rectangle[] {
    const active = new Set(this.active);
    return this.blocks.filter((_, index) => !active.has(index));
  }

  /** Only between passes. */
  stop(isStopped: readonly boolean[]): void {
    this.active = Int32Array.from(this.blocks.keys()).filter((index) => !isStopped[index]);
    this.recount();
  }

  finishPass(sampleCount: number): void {
    if (this.activeShare === 1) return;
    for (const index of this.blocks.keys()) this.skipped[index] += sampleCount;
    for (const index of this.active) this.skipped[index] -= sampleCount;
    this.recount();
  }

  /** How many samples the film will hold when its active blocks have gone from `samples` per pixel to `end`. */
  pathsAt(samples: number, end: number): number {
    return pixelsIn(this.area) * (samples + this.activeShare * (end - samples)) - this.skippedPaths;
  }

  /** The number of samples that each pixel of the window has. */
  sampleCounts(window: Rectangle, { samples, blocks, passEnd }: Cursor): Float32Array {
    const counts = new Float32Array(pixelsIn(window));
    const ahead = new Set(this.active.subarray(0, blocks));
    for (const [index, block] of this.blocks.entries()) {
      const { x, y, width, height } = intersection(block, window);
      for (let row = y - window.y; row < y - window.y + height; row++) {
        const start = row * window.width + x - window.x;
        counts.fill((ahead.has(index) ? passEnd : samples) - this.skipped[index], start, start + width);
      }
    }
    return counts;
  }

  private recount(): void {
    const { blocks } = this;
    this.activeShare = this.active.reduce((sum, index) => sum + pixelsIn(blocks[index]), 0) / pixelsIn(this.area);
    this.skippedPaths = this.skipped.reduce((sum, count, index) => sum + count * pixelsIn(blocks[index]), 0);
  }
}
