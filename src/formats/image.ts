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
  /** How much of each pixel the scene covers. `data` is already multiplied by it. */
  readonly alpha?: Float32Array;
  /** Further channels of one float a pixel, by their names in an EXR file, such as `normal.X`. */
  readonly layers?: Readonly<Record<string, Float32Array>>;
  /** The colour channels that a file should hold, if not RGB. `data` is RGB all the same. */
  readonly pixelFormat?: PixelFormat;
  readonly display?: Display;
}

export type PixelFormat = 'rgb' | 'luminance' | 'xyz';

/** How a film asks to be shown in 8 bits. */
export interface Display {
  /** In stops. */
  readonly exposure?: number;
  /** A plain power in place of the sRGB curve. */
  readonly gamma?: number;
  /** Reinhard's operator, which maps the average luminance to `key` and lets highlights `burn`, from 0 to 1. */
  readonly photographic?: { readonly key: number; readonly burn: number };
}
