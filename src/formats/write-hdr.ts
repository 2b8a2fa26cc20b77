// Radiance's RGBE format (Ward 1991, "Real Pixels"): three 8-bit mantissas that share an exponent.
import type { RgbImage } from './image.js';

/** Readers take rows of any other width to be plain pixels. */
const RUN_LENGTH_WIDTHS = { min: 8, max: 0x7fff };
const SHORTEST_RUN = 4;
const LONGEST_RUN = 127;
const LONGEST_LITERAL = 128;
const EXPONENT_BIAS = 128;
const SMALLEST = 2 ** -127;
const LARGEST = (255 / 256) * 2 ** 127;

export function encodeHdr({ width, height, data }: RgbImage): Uint8Array {
  const parts = [new TextEncoder().encode(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`)];
  const isPacked = width >= RUN_LENGTH_WIDTHS.min && width <= RUN_LENGTH_WIDTHS.max;
  for (let y = 0; y < height; y++) {
    const row = toRgbe(data.subarray(3 * width * y, 3 * width * (y + 1)));
    parts.push(isPacked ? packRow(row) : row);
  }
  return Buffer.concat(parts);
}

function toRgbe(rgb: Float32Array): Uint8Array<ArrayBuffer> {
  const values = rgb.map((value) => (value > 0 ? Math.min(value, LARGEST) : 0));
  const rgbe = new Uint8Array((4 * values.length) / 3);
  for (let from = 0, to = 0; from < values.length; from += 3, to += 4) {
    const largest = Math.max(values[from], values[from + 1], values[from + 2]);
    if (largest < SMALLEST) continue;
    // Most readers take a mantissa as it stands, so it is rounded to the nearest. It must not round up to 256.
    const exponent = Math.floor(Math.log2((largest * 256) / 255.5)) + 1;
    const scale = 2 ** (8 - exponent);
    for (let i = 0; i < 3; i++) rgbe[to + i] = Math.min(Math.round(values[from + i] * scale), 255);
    rgbe[to + 3] = exponent + EXPONENT_BIAS;
  }
  return rgbe;
}

/** A marker with the width, and then each of the four components on its own, as runs and literal stretches. */
function packRow(rgbe: Uint8Array): Uint8Array<ArrayBuffer> {
  const width = rgbe.length / 4;
  const bytes = [2, 2, width >> 8, width & 0xff];
  for (let component = 0; component < 4; component++) {
    const values = rgbe.filter((_, index) => index % 4 === component);
    for (let start = 0; start < width; ) {
      let end = start + runAt(values, start);
      if (end - start >= SHORTEST_RUN) bytes.push(LONGEST_LITERAL + end - start, values[start]);
      else {
        while (end < width && end - start < LONGEST_LITERAL && runAt(values, end) < SHORTEST_RUN) end++;
        bytes.push(end - start, ...values.subarray(start, end));
      }
      start = end;
    }
  }
  return Uint8Array.from(bytes);
}

function runAt(values: Uint8Array, start: number): number {
  let length = 1;
  while (length < LONGEST_RUN && start + length < values.length && values[start + length] === values[start]) length++;
  return length;
}
