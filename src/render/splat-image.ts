import { type FilterTable, ImageBlock, type Rectangle } from '../core/image-block.js';
import { SPLAT_SIZE } from '../core/splats.js';
import { Color } from '../math/color.js';
import { Vec2 } from '../math/vector.js';

/** Midpoint-rule steps per pixel in the filter's integral. */
const INTEGRATION_STEPS = 256;

/**
 * The filtered sums of splats.
 * Unlike a pixel's own samples, they are not divided by their filter weights, since their density carries the radiance.
 */
export class SplatImage {
  private readonly block: ImageBlock;
  /** The integral of the filter for each column and row of the area. */
  private readonly columnIntegrals: Float64Array;
  private readonly rowIntegrals: Float64Array;
  /** `weight` is the one for which the areas' sums were last set. */
  private held: { readonly areas: readonly Rectangle[]; readonly means: Float64Array; weight: number } | undefined;
  private readonly position = new Vec2();
  private readonly color = new Color();

  constructor(
    private readonly area: Rectangle,
    private readonly filter: FilterTable,
  ) {
    this.block = new ImageBlock(area, filter);
    [this.columnIntegrals, this.rowIntegrals] = [area.width, area.height].map((length) =>
      Float64Array.from({ length }, (_, pixel) => this.filterIntegral(pixel, length)),
    );
  }

  /** The sums, when the film's samples have that total weight. */
  sumsAt(weight: number): Float64Array {
    const { block, held } = this;
    if (!held || held.weight === weight) return block.sums;
    held.weight = weight;
    for (const { x, y, width, height } of held.areas) {
      for (let row = y; row < y + height; row++) {
        for (let at = block.offsetOf(x, row), end = block.offsetOf(x + width, row); at < end; at++) {
          block.sums[at] = held.means[at] * weight;
        }
      }
    }
    return block.sums;
  }

  /**
   * Keeps the means of these areas as they are, and releases any others. A block whose camera samples have stopped must
   * take no more splats, since the MIS weights that divide the light between the two may change.
   */
  hold(areas: readonly Rectangle[], weight: number): void {
    const sums = this.sumsAt(weight);
    this.held = areas.length > 0 ? { areas, weight, means: sums.map((sum) => sum / weight) } : undefined;
  }

  /** Takes a `SplatList`'s values. Only those in the sampled area count, as with camera samples. */
  put(splats: Float32Array, scale = 1): void {
    const { area, position, color } = this;
    this.block.sampleWeight = scale;
    for (let at = 0; at < splats.length; at += SPLAT_SIZE) {
      const { x, y } = position.set(splats[at], splats[at + 1]);
      if (!(x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height)) continue;
      this.block.put(position, color.set(splats[at + 2], splats[at + 3], splats[at + 4]));
    }
  }

  add(sums: Float64Array): void {
    this.block.add(new ImageBlock(this.area, this.filter, sums));
  }

  /** Adds the splats to the colours of a part of the area. `weight` is that of all the film's samples. */
  developInto(data: Float32Array, window: Rectangle, filmPixels: number, weight: number): void {
    const { area, block } = this;
    const [sums, scale] = [this.sumsAt(weight), filmPixels / weight];
    const columns = this.columnIntegrals.subarray(window.x - area.x);
    for (let row = 0, out = 0; row < window.height; row++) {
      const rowScale = scale / this.rowIntegrals[window.y + row - area.y];
      for (let column = 0; column < window.width; column++, out += 3) {
        const at = block.offsetOf(window.x + column, window.y + row);
        for (let i = 0; i < 3; i++) data[out + i] += (sums[at + i] * rowScale) / columns[column];
      }
    }
  }

  /** The integral of a pixel's filter along one axis, which the edges of the sampled area cut short. */
  private filterIntegral(pixel: number, length: number): number {
    const { filter } = this;
    const from = Math.max(-filter.radius, -0.5 - pixel);
    const to = Math.min(filter.radius, length - 0.5 - pixel);
    const steps = Math.ceil((to - from) * INTEGRATION_STEPS);
    let sum = 0;
    for (let i = 0; i < steps; i++) sum += filter.weightAt(from + ((i + 0.5) * (to - from)) / steps);
    return (sum * (to - from)) / steps;
  }
}
