import { hashWith } from '../math/hash.js';
import type { Vec2 } from '../math/vector.js';
import { ClassType } from './class-type.js';
import type { ImageBlock } from './image-block.js';
import * as param from './parameters.js';
import { SceneObject } from './scene-object.js';

export const samplerParameters = {
  sample_count: param.integer('Samples for each pixel.', { default: 4, min: 1, max: 2 ** 30 }),
  seed: param.integer('Renders with different seeds are independent.', { default: 0, min: 0, max: 2 ** 32 - 1 }),
};

export type SamplerValues = param.Values<typeof samplerParameters>;

/**
 * The source of every random number, with Nori's interface. A sample is a point in a cube of endless dimensions, and
 * `next1D` and `next2D` hand out its coordinates in order. It depends on the seed, the pixel and the sample index
 * alone, never on what was drawn before: that is why any thread may render any block.
 */
export abstract class Sampler extends SceneObject {
  readonly sampleCount: number;
  protected readonly seed: number;
  /** A hash of the seed and the current pixel. */
  protected pixelHash = 0;
  private index = 0;

  constructor(protected readonly values: SamplerValues) {
    super();
    this.sampleCount = values.sample_count;
    this.seed = values.seed | 0;
  }

  get classType(): ClassType.Sampler {
    return ClassType.Sampler;
  }

  /** An exact copy, which from here on is independent of this sampler. */
  abstract clone(): Sampler;

  /** Called before each block is rendered. */
  prepare(_block: ImageBlock): void {}

  /** Starts a pixel, at its first sample. Film coordinates are below 2¹⁶, so no two pixels share a hash. */
  generate(x: number, y: number): void {
    this.pixelHash = hashWith(hashWith(0, this.seed), (y << 16) | x);
    this.setSampleIndex(0);
  }

  /** Moves on to the pixel's next sample. */
  advance(): void {
    this.setSampleIndex(this.index + 1);
  }

  /** Jumps to the first dimension of any of the pixel's samples. */
  setSampleIndex(index: number): void {
    this.index = index;
    this.startSample();
  }

  get sampleIndex(): number {
    return this.index;
  }

  protected abstract startSample(): void;

  /** The next coordinate, in [0, 1). */
  abstract next1D(): number;

  abstract next2D(out: Vec2): Vec2;
}
