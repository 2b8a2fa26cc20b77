/** A decoded image: interleaved channels, top row first. */
export interface Image {
  readonly width: number;
  readonly height: number;
  /** Grey, grey and alpha, RGB or RGBA. Alpha is not multiplied in. */
  readonly channels: 1 | 2 | 3 | 4;
  /** Integers are as the file holds them (usually sRGB) and span their type's whole range; floats are linear. */
  readonly data: Uint8Array | Uint16Array | Float32Array;
}

/** Linear RGB, three floats a pixel, top row first. */
export interface RgbImage extends Image {
  readonly channels: 3;
  readonly data: Float32Array;
}
