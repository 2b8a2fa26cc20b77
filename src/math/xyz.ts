import type { Color } from './color.js';

/** Stores a colour's CIE 1931 X, Y and Z, for the D65 white of sRGB, from index `at` on. */
export function writeXyz(color: Color, out: Float32Array | Float64Array, at: number): void {
  const { r, g, b } = color;
  out[at] = 0.412453 * r + 0.35758 * g + 0.180423 * b;
  out[at + 1] = color.luminance;
  out[at + 2] = 0.019334 * r + 0.119193 * g + 0.950227 * b;
}
