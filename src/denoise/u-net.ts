// A U-Net (Ronneberger et al. 2015) with additive skip connections, and an output at every scale.
import { Layer, type LayerShape } from './layer.js';
import type { Model } from './model.js';

export const SCALES = 5;
/** The finer scales are padded with zeros, as they were in training. */
const FIRST_CLAMPED_SCALE = 2;

/** The encoder runs this many rows of the finest scale ahead of the decoder, and the decoder ahead of the filter. */
const ENCODER_LEAD = 128;
export const DECODER_LEAD = 112;

/** How many rows a layer must keep, for two readers that are up to `lead` rows of the finest scale apart. */
export function historyFor(lead: number, scale: number): number {
  return (lead >> scale) + 4;
}

/** Gives each scale's outputs, finest first. */
export function buildUNet(input: Layer, model: Model): Layer[] {
  const convolve = (source: Layer, scale: number, name: string, history?: number): Layer =>
    convolution(source, model, `${scale}.${name}`, { history, isClamped: scale >= FIRST_CLAMPED_SCALE });

  const skips: Layer[] = [];
  for (let scale = 0; scale < SCALES; scale++) {
    const source = scale === 0 ? input : averagePooled(skips[scale - 1], scale >= FIRST_CLAMPED_SCALE);
    skips.push(convolve(convolve(source, scale, 'down1'), scale, 'down2', historyFor(ENCODER_LEAD, scale)));
  }
  const decoderHistory = (scale: number): number | undefined =>
    scale > 0 ? historyFor(DECODER_LEAD, scale) : undefined;
  const decoded = [convolve(skips[SCALES - 1], SCALES - 1, 'up1', decoderHistory(SCALES - 1))];
  for (let scale = SCALES - 2; scale >= 0; scale--) {
    const joined = plusUpsampled(skips[scale], convolve(decoded[0], scale, 'lift'));
    decoded.unshift(convolve(convolve(joined, scale, 'up1'), scale, 'up2', decoderHistory(scale)));
  }
  return decoded.map((layer, scale) => convolve(layer, scale, 'head', historyFor(DECODER_LEAD, scale)));
}

/** All but the `lift` and `head` convolutions end in a ReLU. */
function convolution(source: Layer, model: Model, name: string, options: Partial<LayerShape>): Layer {
  const { workspace, width, height, channels } = source;
  const { size, outputs, values } = model[name];
  const floor = /lift|head/.test(name) ? Number.NEGATIVE_INFINITY : 0;
  const [rows, weights] = [workspace.allocate(size), workspace.allocate(values.length)];
  workspace.floats.set(values, weights);
  const radius = size >> 1;
  return new Layer(
    workspace,
    { width, height, channels: outputs, ...options },
    {
      fetch: (y) => Array.from({ length: size }, (_, i) => source.row(y + i - radius) - radius * channels),
      compute(_floats, out, starts) {
        for (let i = 0; i < size; i++) workspace.words[rows + i] = 4 * starts[i];
        workspace.convolve(4 * out, 4 * rows, 4 * weights, width, size, channels, outputs, floor);
      },
    },
  );
}

function averagePooled(source: Layer, isClamped: boolean): Layer {
  const { workspace, channels } = source;
  const [width, height] = [source.width >> 1, source.height >> 1];
  return new Layer(
    workspace,
    { width, height, channels, isClamped },
    {
      fetch: (y) => [source.row(2 * y), source.row(2 * y + 1)],
      compute(floats, out, [top, bottom]) {
        for (let x = 0, to = out; x < width; x++) {
          for (let i = 2 * x * channels, end = i + channels; i < end; i++) {
            const upper = floats[top + i] + floats[top + i + channels];
            floats[to++] = 0.25 * (upper + floats[bottom + i] + floats[bottom + i + channels]);
          }
        }
      },
    },
  );
}

function plusUpsampled(skip: Layer, coarse: Layer): Layer {
  const { workspace, width, height, channels, isClamped } = skip;
  return new Layer(
    workspace,
    { width, height, channels, isClamped },
    {
      fetch: (y) => [coarse.row(y >> 1), skip.row(y)],
      compute(floats, out, [coarseRow, skipRow]) {
        for (let x = 0, i = 0; x < width; x++) {
          for (let at = coarseRow + (x >> 1) * channels, end = at + channels; at < end; at++, i++) {
            floats[out + i] = floats[skipRow + i] + floats[at];
          }
        }
      },
    },
  );
}
