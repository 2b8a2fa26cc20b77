/** Three channels, one array each. */
export type Planes = readonly [Float32Array, Float32Array, Float32Array];

/** What guides the denoiser, one value per pixel. It does best with all of them, and works with none. */
export interface Guides {
  readonly albedo?: Planes;
  /** In any space, from -1 to 1. */
  readonly normal?: Planes;
  /** In any unit, and zero where nothing was hit. */
  readonly depth?: Float32Array;
  /** The standard error of the mean of the colour's red, green and blue, and the same for the albedo. */
  readonly colorError?: Float32Array;
  readonly albedoError?: Float32Array;
  /** The number of samples behind `colorError`, for all pixels or for each. With both, the result converges to the raw image. */
  readonly spp?: number | Float32Array;
}

export interface NoisyImage extends Guides {
  readonly width: number;
  readonly height: number;
  /** Linear RGB, as in `RgbImage.data`. */
  readonly color: Float32Array;
}
