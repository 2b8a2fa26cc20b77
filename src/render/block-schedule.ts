import { borderOf, type Rectangle } from '../core/image-block.js';
import type { FilmLayout } from './film-accumulator.js';
import { blocksOf, type Cursor, grown, intersection } from './work-units.js';

export interface ScheduleData {
  /** The indices of the blocks that take part in the current pass. */
  readonly active: Int32Array;
  /** How many samples per pixel each block has missed, in the passes that have ended. */
  readonly skipped: Int32Array;
  /** How many samples those passes have saved, over all pixels. */
  readonly skippedPaths: number;
}

const pixelsIn = ({ width, height }: Rectangle): number => width * height;

/**
 * Which areas a pass renders: without adaptive sampling, every block. A pixel's filter must be sampled evenly, or the
 * blocks' edges would show. So an active block also needs the edges of its stopped neighbours, and gives those nothing.
 */
export class BlockSchedule {
  readonly blocks: readonly Rectangle[];
  active: Int32Array;
  /** What a `Cursor` counts: the active blocks, and then the edges. */
  areas: readonly Rectangle[] = [];
  /** The share of the film's pixels that is in those areas. */
  share = 1;
  skippedPaths: number;
  private readonly skipped: Int32Array;
  private readonly isActive: Uint8Array;
  private readonly border: number;

  constructor(
    private readonly layout: FilmLayout,
    saved?: ScheduleData,
  ) {
    this.blocks = blocksOf(layout.sampledArea);
    this.border = borderOf(layout.filter);
    this.skipped = saved?.skipped ?? new Int32Array(this.blocks.length);
    this.skippedPaths = saved?.skippedPaths ?? 0;
    this.active = saved?.active ?? Int32Array.from(this.blocks.keys());
    this.isActive = new Uint8Array(this.blocks.length);
    this.planAreas();
  }

  get hasStopped(): boolean {
    return this.active.length < this.blocks.length;
  }

  /** Whether every pixel has had every sample. */
  get isUniform(): boolean {
    return this.skipped.every((count) => count === 0);
  }

  get data(): ScheduleData | undefined {
    const { active, skipped, skippedPaths } = this;
    return this.isUniform && !this.hasStopped ? undefined : { active, skipped, skippedPaths };
  }

  get stopped(): Rectangle[] {
    return this.blocks.filter((_, index) => !this.isActive[index]);
  }

  /** Only between passes. */
  stop(isStopped: readonly boolean[]): void {
    this.active = Int32Array.from(this.blocks.keys()).filter((index) => !isStopped[index]);
    this.planAreas();
  }

  finishPass(sampleCount: number): void {
    for (const index of this.blocks.keys()) if (!this.isActive[index]) this.skipped[index] += sampleCount;
    this.skippedPaths += Math.round(sampleCount * (1 - this.share) * pixelsIn(this.layout.sampledArea));
  }

  /** Zeroes the stopped blocks' pixels in an area's sums, which include the filter's border. */
  clearStopped(area: Rectangle, sums: Float32Array | Float64Array): void {
    const whole = grown(area, this.border);
    const channels = sums.length / pixelsIn(whole);
    for (const index of this.blocksIn(whole).filter((each) => !this.isActive[each])) {
      fillArea(sums, whole, intersection(whole, this.blocks[index]), 0, channels);
    }
  }

  /** How many samples the film will hold when its active blocks have gone from `samples` per pixel to `end`. */
  pathsAt(samples: number, end: number): number {
    return pixelsIn(this.layout.sampledArea) * (samples + this.share * (end - samples)) - this.skippedPaths;
  }

  /** The number of samples that each pixel of the window has. */
  sampleCounts({ samples, blocks, passEnd }: Cursor): Float32Array {
    const { window } = this.layout;
    const counts = new Float32Array(pixelsIn(window));
    const ahead = new Set(this.active.subarray(0, blocks));
    for (const [index, block] of this.blocks.entries()) {
      fillArea(
        counts,
        window,
        intersection(block, window),
        (ahead.has(index) ? passEnd : samples) - this.skipped[index],
      );
    }
    return counts;
  }

  private planAreas(): void {
    const { blocks, border, isActive } = this;
    isActive.fill(0);
    for (const index of this.active) isActive[index] = 1;
    const isNeeded = (piece: Rectangle): boolean =>
      this.blocksIn(grown(piece, border)).some((index) => isActive[index]);
    const edges = this.stopped.flatMap((block) => piecesOf(block, border).filter(isNeeded));
    this.areas = [...Array.from(this.active, (index) => blocks[index]), ...edges];
    this.share = this.areas.reduce((sum, area) => sum + pixelsIn(area), 0) / pixelsIn(this.layout.sampledArea);
  }

  /** The indices of the blocks that meet an area. They lie in a grid, and none is larger than the first. */
  private blocksIn(area: Rectangle): number[] {
    const { sampledArea } = this.layout;
    const { x, y, width, height } = intersection(area, sampledArea);
    const [{ width: across, height: down }] = this.blocks;
    const [left, top, columns] = [x - sampledArea.x, y - sampledArea.y, Math.ceil(sampledArea.width / across)];
    const indices: number[] = [];
    for (let row = Math.floor(top / down); row * down < top + height; row++) {
      for (let column = Math.floor(left / across); column * across < left + width; column++)
        indices.push(row * columns + column);
    }
    return indices;
  }
}

/** A block's corners, edges and middle. */
function piecesOf({ x, y, width, height }: Rectangle, border: number): Rectangle[] {
  const spans = (start: number, length: number): number[][] =>
    border > 0 && length > 2 * border
      ? [
          [start, border],
          [start + border, length - 2 * border],
          [start + length - border, border],
        ]
      : [[start, length]];
  return spans(y, height).flatMap(([y, height]) => spans(x, width).map(([x, width]) => ({ x, y, width, height })));
}

/** `values` holds the pixels of `whole`. */
function fillArea(
  values: Float32Array | Float64Array,
  whole: Rectangle,
  part: Rectangle,
  value: number,
  channels = 1,
): void {
  for (let row = part.y - whole.y; row < part.y - whole.y + part.height; row++) {
    const start = row * whole.width + part.x - whole.x;
    values.fill(value, channels * start, channels * (start + part.width));
  }
}
