// Kernel prediction (Bako et al. 2017) on a pyramid (Vogels et al. 2018): the network gives weights, never colours.
import { Layer } from './layer.js';
import { ALBEDO, ALBEDO_FLOOR, COLOR, squash } from './network-input.js';
import { DECODER_LEAD, historyFor } from './u-net.js';

/**
 * A scale's outputs: logits for its 3×3 pixels and 4 coarser ones, for 8 neighbours in a second step, and for pooling;
 * then the offset and the gain of the modulation.
 */
const COARSE = 9;
const SECOND_STEP = 13;
const POOL = 21;
const OFFSET = 22;
const GAIN = 23;
const OUTPUTS = 24;
/** The weight of a pixel itself in the second step. */
const CENTRE_WEIGHT = 16;

/** The denoised colour, from a `pixelLayer` and the U-Net's outputs. */
export function buildFilter(pixels: Layer, outputs: readonly Layer[]): Layer {
  const modulation = modulationLayer(pixels, outputs[0]);
  const lights = [combined(pixels, modulation, 'divide')];
  for (let scale = 1; scale < outputs.length; scale++)
    lights.push(pooled(lights[scale - 1], outputs[scale - 1], scale));
  let filtered: Layer | undefined;
  for (let scale = outputs.length - 1; scale >= 0; scale--)
    filtered = secondStep(firstStep(lights[scale], outputs[scale], filtered), outputs[scale]);
  return combined(filtered as Layer, modulation, 'multiply');
}

/**
 * What the colour is divided by while it is filtered, so that textures stay sharp: mostly the albedo. The network adds
 * an offset where the light does not follow the albedo, as in a highlight or in fog, and a gain for fine shading.
 */
function modulationLayer(pixels: Layer, output: Layer): Layer {
  const { workspace, width, height, channels } = pixels;
  return new Layer(
    workspace,
    { width, height, channels: 3, history: historyFor(DECODER_LEAD, 0) },
    {
      fetch: (y) => [output.row(y), pixels.row(y)],
      compute(floats, out, [logits, row]) {
        for (let x = 0; x < width; x++) {
          const offset = ALBEDO_FLOOR + Math.exp(6 * squash(floats[logits + x * OUTPUTS + OFFSET]) - 3);
          const gain = Math.exp(2 * squash(floats[logits + x * OUTPUTS + GAIN] / 2));
          for (let c = 0; c < 3; c++)
            floats[out + 3 * x + c] = (floats[row + x * channels + ALBEDO + c] + offset) * gain;
        }
      },
    },
  );
}

function combined(color: Layer, modulation: Layer, operation: 'divide' | 'multiply'): Layer {
  const { workspace, width, height, channels } = color;
  const divides = operation === 'divide';
  return new Layer(
    workspace,
    { width, height, channels: 3, history: historyFor(DECODER_LEAD, 0) },
    {
      fetch: (y) => [color.row(y) + COLOR, modulation.row(y)],
      compute(floats, out, [row, factors]) {
        for (let x = 0, i = 0; x < width; x++) {
          for (let at = row + x * channels; i < 3 * x + 3; at++, i++) {
            floats[out + i] = divides ? floats[at] / floats[factors + i] : floats[at] * floats[factors + i];
          }
        }
      },
    },
  );
}

/** A weighted mean of 2×2 pixels, so that edges and fireflies do not smear into the coarser scales. */
function pooled(light: Layer, output: Layer, scale: number): Layer {
  const { workspace } = light;
  const [width, height] = [light.width >> 1, light.height >> 1];
  const sum = new WeightedMean();
  return new Layer(
    workspace,
    { width, height, channels: 3, history: historyFor(DECODER_LEAD, scale) },
    {
      fetch: (y) => [light, output].flatMap((layer) => [layer.row(2 * y), layer.row(2 * y + 1)]),
      compute(floats, out, rows) {
        for (let x = 0; x < width; x++) {
          for (let tap = 0; tap < 4; tap++) {
            const column = 2 * x + (tap & 1);
            const logit = 12 * squash(floats[rows[2 + (tap >> 1)] + column * OUTPUTS + POOL] / 6);
            sum.add(Math.exp(logit), floats, rows[tap >> 1] + 3 * column);
          }
          sum.take(floats, out + 3 * x);
        }
      },
    },
  );
}

/** A softmax over each pixel's 3×3 neighbours and the 4 nearest pixels of the coarser scale's result. */
function firstStep(light: Layer, output: Layer, coarse: Layer | undefined): Layer {
  const { workspace, width, height } = light;
  const sum = new WeightedMean();
  return new Layer(
    workspace,
    { width, height, channels: 3 },
    {
      fetch: (y) => {
        const coarseRows = coarse ? [coarse.row((y - 1) >> 1), coarse.row((y + 1) >> 1)] : [];
        return [light.row(y - 1), light.row(y), light.row(y + 1), output.row(y), ...coarseRows];
      },
      compute(floats, out, rows, y) {
        for (let x = 0, logits = rows[3]; x < width; x++, logits += OUTPUTS) {
          for (let dy = -1, tap = logits; dy <= 1; dy++) {
            for (let dx = -1; dx <= 1; dx++, tap++) {
              if (light.contains(x + dx, y + dy))
                sum.add(softmaxTerm(floats[tap]), floats, rows[dy + 1] + 3 * (x + dx));
            }
          }
          for (let tap = 0; coarse && tap < 4; tap++) {
            const isRight = tap & 1;
            const isBelow = tap >> 1;
            const column = x + 2 * isRight - 1;
            if (!light.contains(column, y + 2 * isBelow - 1)) continue;
            const bilinear = (1 + 2 * ((x & 1) ^ isRight)) * (1 + 2 * ((y & 1) ^ isBelow));
            sum.add(
              bilinear * softmaxTerm(floats[logits + COARSE + tap]),
              floats,
              rows[4 + isBelow] + 3 * (column >> 1),
            );
          }
          sum.take(floats, out + 3 * x);
        }
      },
    },
  );
}

/** Another 3×3 kernel, which smooths along edges, where the coarser scales have little to give. */
function secondStep(light: Layer, output: Layer): Layer {
  const { workspace, width, height } = light;
  const sum = new WeightedMean();
  return new Layer(
    workspace,
    { width, height, channels: 3 },
    {
      fetch: (y) => [light.row(y - 1), light.row(y), light.row(y + 1), output.row(y)],
      compute(floats, out, rows, y) {
        for (let x = 0, logits = rows[3]; x < width; x++, logits += OUTPUTS) {
          for (let dy = -1, tap = logits + SECOND_STEP; dy <= 1; dy++) {
            for (let dx = -1; dx <= 1; dx++) {
              const weight = dx === 0 && dy === 0 ? CENTRE_WEIGHT : softmaxTerm(floats[tap++]);
              if (light.contains(x + dx, y + dy)) sum.add(weight, floats, rows[dy + 1] + 3 * (x + dx));
            }
          }
          sum.take(floats, out + 3 * x);
        }
      },
    },
  );
}

/** Double precision has the range to do without subtracting the largest logit. */
function softmaxTerm(logit: number): number {
  return Math.exp(2 * Math.max(Math.min(logit, 250), -250));
}

class WeightedMean {
  private readonly sums = new Float64Array(4);

  add(weight: number, rgb: Float32Array, at: number): void {
    const { sums } = this;
    sums[0] += weight * rgb[at];
    sums[1] += weight * rgb[at + 1];
    sums[2] += weight * rgb[at + 2];
    sums[3] += weight;
  }

  /** Writes the mean, and starts the next. */
  take(rgb: Float32Array, at: number): void {
    const { sums } = this;
    for (let c = 0; c < 3; c++) rgb[at + c] = sums[c] / sums[3];
    sums[0] = sums[1] = sums[2] = sums[3] = 0;
  }
}
