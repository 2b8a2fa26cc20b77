// The denoiser streams through a tile from top to bottom. Each layer computes a row when another asks for it, and keeps
// only its latest rows, so the memory does not grow with the tile's height.
import { instantiate } from '../accel/bvh.js';
import { convolutionWasm } from '../accel/kernel.generated.js';
import { PAGE_BYTES } from '../accel/layout.js';

/** Its addresses are in bytes. */
type Convolve = (...rowsWeightsAndSizes: number[]) => void;

/** Growing can start a garbage collection, so it is done in large steps. */
const MIN_GROWTH_PAGES = 256;

/** One thread's WebAssembly memory. Offsets count floats. */
export class Workspace {
  floats = new Float32Array(0);
  words = new Uint32Array(0);
  readonly convolve: Convolve;
  private readonly memory = new WebAssembly.Memory({ initial: 1, maximum: 65536 });
  private used = 0;

  constructor() {
    this.convolve = instantiate<{ convolve: Convolve }>(convolutionWasm, this.memory).convolve;
  }

  /** Frees everything. */
  reset(): void {
    this.used = 0;
  }

  /** Gives the offset of that many zeros. It may replace `floats` and `words`. */
  allocate(count: number): number {
    const start = this.used;
    this.used += 4 * Math.ceil(count / 4);
    const lacking = 4 * this.used - this.memory.buffer.byteLength;
    if (lacking > 0) this.memory.grow(Math.max(Math.ceil(lacking / PAGE_BYTES), MIN_GROWTH_PAGES));
    this.floats = new Float32Array(this.memory.buffer).fill(0, start, this.used);
    this.words = new Uint32Array(this.memory.buffer);
    return start;
  }
}

export interface LayerShape {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  /** How many rows it keeps. The default is enough for a 5×5 window to read it. */
  readonly history?: number;
  /** Whether the pixels around it repeat its edge. They are zero otherwise. */
  readonly isClamped?: boolean;
}

/** The two are apart so that the hot loops call no other layer: V8 would take seconds to inline that recursion. */
interface LayerRule {
  /** The offsets of the other layers' rows that row y is made from. */
  fetch(y: number): number[];
  /** Writes row y, from the offset `out` on. */
  compute(floats: Float32Array, out: number, rows: readonly number[], y: number): void;
}

/** A padding pixel on each side, and the convolution's overrun. */
const SPARE_PIXELS = 5;

/** An image whose rows are computed on demand. */
export class Layer implements LayerShape {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly isClamped: boolean;
  private readonly stride: number;
  private readonly start: number;
  /** Which row each slot holds. A row of zeros follows the slots. */
  private readonly slots: Int32Array;

  constructor(
    readonly workspace: Workspace,
    { width, height, channels, history = 6, isClamped = false }: LayerShape,
    private readonly rule: LayerRule,
  ) {
    this.width = width;
    this.height = height;
    this.channels = channels;
    this.isClamped = isClamped;
    this.stride = (width + SPARE_PIXELS) * channels;
    this.slots = new Int32Array(Math.min(history, height)).fill(-1);
    this.start = workspace.allocate((this.slots.length + 1) * this.stride) + channels;
  }

  /** The offset of a row's first pixel. Rows and pixels may be read one beyond each edge. */
  row(y: number): number {
    const { slots } = this;
    if (y < 0 || y >= this.height) {
      return this.isClamped ? this.row(y < 0 ? 0 : this.height - 1) : this.start + slots.length * this.stride;
    }
    const slot = y % slots.length;
    const out = this.start + slot * this.stride;
    if (slots[slot] === y) return out;
    if (slots[slot] > y) throw new RangeError(`Row ${y} has left a history of ${slots.length} rows.`);
    this.rule.compute(this.workspace.floats, out, this.rule.fetch(y), y);
    this.pad(out);
    slots[slot] = y;
    return out;
  }

  contains(x: number, y: number): boolean {
    return x >= 0 && x < this.width && y >= 0 && y < this.height;
  }

  private pad(start: number): void {
    const { channels } = this;
    const { floats } = this.workspace;
    const end = start + this.width * channels;
    if (this.isClamped)
      floats.copyWithin(start - channels, start, start + channels).copyWithin(end, end - channels, end);
    else floats.fill(0, end, end + channels);
  }
}
