// The network's bias does not vanish as fast as the noise does. Shrinking the raw image towards the network's, as James
// and Stein's estimator does (Gu et al. 2022), makes the result converge to the raw image.
import { Layer } from './layer.js';
import { IS_BACKGROUND, RAW, RAW_ERROR, SPP } from './network-input.js';

const RADIUS = 2;
/** An estimated error cannot see the paths that no sample found. This allows for one that is so many times the mean. */
const UNSEEN_SAMPLE = 10;
/** A background with a smaller relative error than this lies behind no medium, and so hides no such paths. */
const CLEAR_SKY_ERROR = 0.01;

/**
 * The raw image comes in where the squared difference is over this many times its variance. At 2, that is where the bias
 * exceeds the noise; any less would let visible noise back in by chance.
 */
const MARGIN = 2;
/**
 * Between these relative errors the margin falls to 0, which gives the raw image. Such noise is hardly visible, and is
 * overestimated where the samples are stratified.
 */
const VISIBLE_ERROR = 0.06;
const INVISIBLE_ERROR = 0.012;

export function shrinkTowards(denoised: Layer, pixels: Layer): Layer {
  const { workspace, width, height, channels } = pixels;
  const moments = momentLayer(denoised, pixels);
  return new Layer(
    workspace,
    { width, height, channels: 3 },
    {
      fetch: (y) => {
        const window = Array.from({ length: 2 * RADIUS + 1 }, (_, i) =>
          moments.row(Math.max(Math.min(y + i - RADIUS, height - 1), 0)),
        );
        return [denoised.row(y), pixels.row(y) + RAW, ...window];
      },
      compute(floats, out, [row, raw, ...rows]) {
        for (let x = 0; x < width; x++) {
          const share = rawShare(floats, rows, Math.max(x - RADIUS, 0), Math.min(x + RADIUS + 1, width));
          for (let c = 0; c < 3; c++) {
            floats[out + 3 * x + c] = (1 - share) * floats[row + 3 * x + c] + share * floats[raw + channels * x + c];
          }
        }
      },
    },
  );
}

/** For each pixel, the difference between the two images, the raw one's standard error, and the brightness. */
function momentLayer(denoised: Layer, pixels: Layer): Layer {
  const { workspace, width, height, channels } = pixels;
  return new Layer(
    workspace,
    { width, height, channels: 3 },
    {
      fetch: (y) => [denoised.row(y), pixels.row(y)],
      compute(floats, out, [row, raw]) {
        for (let x = 0, at = raw; x < width; x++, at += channels) {
          const mean = (floats[row + 3 * x] + floats[row + 3 * x + 1] + floats[row + 3 * x + 2]) / 3;
          const rawMean = (floats[at + RAW] + floats[at + RAW + 1] + floats[at + RAW + 2]) / 3;
          const spp = Math.max(floats[at + SPP], 1);
          const isClearSky = floats[at + IS_BACKGROUND] && floats[at + RAW_ERROR] < CLEAR_SKY_ERROR * rawMean;
          const unseen = isClearSky ? 0 : (UNSEEN_SAMPLE * mean) / spp;
          const error = Math.sqrt(floats[at + RAW_ERROR] ** 2 + unseen ** 2);
          floats[out + 3 * x] = rawMean - mean;
          floats[out + 3 * x + 1] = error;
          floats[out + 3 * x + 2] = mean;
        }
      },
    },
  );
}

function rawShare(floats: Float32Array, rows: readonly number[], from: number, to: number): number {
  let squaredDifference = 0;
  let variance = 0;
  let errors = 0;
  let brightness = 0;
  for (let i = 0; i < rows.length; i++) {
    for (let at = rows[i] + 3 * from; at < rows[i] + 3 * to; at += 3) {
      squaredDifference += floats[at] * floats[at];
      variance += floats[at + 1] * floats[at + 1];
      errors += floats[at + 1];
      brightness += floats[at + 2];
    }
  }
  const excess = errors - INVISIBLE_ERROR * brightness;
  const visibility = excess > 0 ? Math.min(excess / ((VISIBLE_ERROR - INVISIBLE_ERROR) * brightness), 1) : 0;
  const explained = MARGIN * visibility ** 2 * variance;
  return squaredDifference > explained ? 1 - explained / squaredDifference : 0;
}
