import { InputError } from '../errors.js';
import { sharedArray } from '../math/shared-arrays.js';
import type { Image } from './image.js';
import { checkImageSize } from './pixels.js';

const LONGEST_HEADER = 1 << 16;
/** The line that ends the header: the direction, axis and length of the slow index, and then of the fast one. */
const RESOLUTION = /^([-+])([XY]) +(\d+) +([-+])(?!\2)[XY] +(\d+)[ \t]*\r?\n/m;
/** What each exponent byte multiplies the mantissas by. Like Mitsuba, this adds no half step to them. */
const SCALES = Float64Array.from({ length: 256 }, (_, exponent) => (exponent === 0 ? 0 : 2 ** (exponent - 136)));

/** Radiance's RGBE format (Ward 1991, "Real Pixels"). Like Mitsuba, this ignores the header's EXPOSURE. */
export function decodeHdr(bytes: Uint8Array, file: string): Image {
  const head = Buffer.from(bytes.subarray(0, LONGEST_HEADER)).toString('latin1');
  const resolution = RESOLUTION.exec(head);
  if (!resolution) throw new Error('no resolution');
  if (/^FORMAT=.*xyze/m.test(head.slice(0, resolution.index))) {
    throw new InputError('Radiance HDR images in XYZ are not supported. Save it as RGB.', { file });
  }
  const [, lineSign, lineAxis, , pixelSign] = resolution;
  const [lineCount, lineLength] = [Number(resolution[3]), Number(resolution[5])];
  const hasRows = lineAxis === 'Y';
  const [width, height] = hasRows ? [lineLength, lineCount] : [lineCount, lineLength];
  checkImageSize(width, height, file);
  if (4 * lineCount > bytes.length) throw new Error('too few pixels');

  // Y points up, so "-Y" starts at the top.
  const [xSign, ySign] = hasRows ? [pixelSign, lineSign] : [lineSign, pixelSign];
  const [xStep, yStep] = [xSign === '+' ? 3 : -3, ySign === '-' ? 3 * width : -3 * width];
  const first = Math.max(0, -xStep * (width - 1)) + Math.max(0, -yStep * (height - 1));
  const [lineStep, pixelStep] = hasRows ? [yStep, xStep] : [xStep, yStep];
  const lines = new ScanLines(bytes, resolution.index + resolution[0].length, lineLength);
  const data = sharedArray(Float32Array, 3 * width * height);
  for (let line = 0; line < lineCount; line++) {
    const rgbe = lines.next();
    for (let from = 0, to = first + line * lineStep; from < rgbe.length; from += 4, to += pixelStep) {
      for (let channel = 0; channel < 3; channel++) data[to + channel] = rgbe[from + channel] * SCALES[rgbe[from + 3]];
    }
  }
  return { width, height, channels: 3, data };
}

class ScanLines {
  private readonly rgbe: Uint8Array;

  constructor(
    private readonly bytes: Uint8Array,
    private offset: number,
    private readonly length: number,
  ) {
    this.rgbe = new Uint8Array(4 * length);
  }

  /** Four bytes for each pixel. They hold until the next call. */
  next(): Uint8Array {
    const { length } = this;
    const [red, green, high, low] = this.bytes.subarray(this.offset, this.offset + 4);
    if (length >= 8 && length < 0x8000 && red === 2 && green === 2 && high < 0x80) {
      if (256 * high + low !== length) throw new Error('wrong line length');
      this.offset += 4;
      for (let channel = 0; channel < 4; channel++) this.readRuns(channel);
    } else this.readPixels();
    return this.rgbe;
  }

  /** A count above 128 repeats one byte, and any other is followed by that many. */
  private readRuns(channel: number): void {
    const { rgbe } = this;
    for (let to = channel; to < rgbe.length; ) {
      const count = this.take();
      const repeated = count > 128 ? this.take() : -1;
      const end = to + 4 * (count > 128 ? count - 128 : count);
      if (count === 0 || end > rgbe.length + channel) throw new Error('bad run');
      for (; to < end; to += 4) rgbe[to] = repeated < 0 ? this.take() : repeated;
    }
  }

  /** In the oldest files, (1, 1, 1, n) repeats the last pixel. Several in a row are the digits of a count in base 256. */
  private readPixels(): void {
    const { rgbe } = this;
    for (let to = 0, unit = 1; to < rgbe.length; ) {
      for (let i = 0; i < 4; i++) rgbe[to + i] = this.take();
      const isRun = to > 0 && rgbe[to] === 1 && rgbe[to + 1] === 1 && rgbe[to + 2] === 1;
      const end = to + 4 * (isRun ? unit * rgbe[to + 3] : 1);
      if (!(end <= rgbe.length)) throw new Error('bad run');
      if (isRun) for (let i = to; i < end; i++) rgbe[i] = rgbe[i - 4];
      unit = isRun ? 256 * unit : 1;
      to = end;
    }
  }

  private take(): number {
    if (this.offset >= this.bytes.length) throw new Error('too few pixels');
    return this.bytes[this.offset++];
  }
}
