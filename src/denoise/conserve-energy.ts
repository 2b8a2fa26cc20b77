// A filter that removes a firefly also loses its energy. This gives the energy back, near where it was lost.
import type { RgbImage } from '../formats/image/image.js';

/** The mean may differ this much from the raw image's, since the correction brings back some of the noise. */
const TOLERANCE = 0.005;
/** The gain is interpolated between the nodes of a grid. They are so many pixels apart that it cannot make blotches. */
const SPACING = 128;

const finite = (value: number): number => (Number.isFinite(value) ? value : 0);

/** Scales `denoised` by a smooth gain, just enough to bring each channel's mean within the tolerance. */
export function conserveEnergy(denoised: Float32Array, raw: RgbImage): void {
  for (let channel = 0; channel < 3; channel++) {
    let [rawSum, sum] = [0, 0];
    for (let i = channel; i < denoised.length; i += 3) {
      rawSum += finite(raw.data[i]);
      sum += denoised[i];
    }
    const strength = 1 - (TOLERANCE * Math.abs(rawSum)) / Math.abs(rawSum - sum);
    if (strength > 0) applyGain(denoised, raw, channel, strength);
  }
}

/** At a strength of 1 the sums agree exactly, since the same weights gather a node's sums and spread its gain. */
function applyGain(denoised: Float32Array, { width, height, data }: RgbImage, channel: number, strength: number): void {
  const columns = Math.ceil(width / SPACING) + 1;
  const rawSums = new Float64Array(columns * (Math.ceil(height / SPACING) + 1));
  const sums = new Float64Array(rawSums.length);
  const nodes = new Int32Array(4);
  const weights = new Float64Array(4);
  const forEachPixel = (visit: (at: number) => void): void => {
    for (let y = 0, at = channel; y < height; y++) {
      for (let x = 0; x < width; x++, at += 3) {
        setBilinear(x, y, columns, nodes, weights);
        visit(at);
      }
    }
  };
  forEachPixel((at) => {
    for (let i = 0; i < 4; i++) {
      rawSums[nodes[i]] += weights[i] * finite(data[at]);
      sums[nodes[i]] += weights[i] * denoised[at];
    }
  });
  const gains = sums.map((sum, node) => (sum > 0 ? 1 + strength * (Math.max(rawSums[node], 0) / sum - 1) : 1));
  forEachPixel((at) => {
    let gain = 0;
    for (let i = 0; i < 4; i++) gain += weights[i] * gains[nodes[i]];
    denoised[at] *= gain;
  });
}

/** The four nodes around a pixel, and their weights. */
function setBilinear(x: number, y: number, columns: number, nodes: Int32Array, weights: Float64Array): void {
  const s = ((x % SPACING) + 0.5) / SPACING;
  const t = ((y % SPACING) + 0.5) / SPACING;
  for (let i = 0; i < 4; i++) {
    nodes[i] = (Math.floor(y / SPACING) + (i >> 1)) * columns + Math.floor(x / SPACING) + (i & 1);
    weights[i] = (i & 1 ? s : 1 - s) * (i >> 1 ? t : 1 - t);
  }
}
