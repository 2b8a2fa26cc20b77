import { InputError } from '../errors.js';
import { decodeSafetensors, type NamedArrays } from '../formats/tensor/safetensors.js';
import { host } from '../platform/index.js';

const FORMAT = 'shiso-denoiser';
const VERSION = '1';
const SHIPPED_MODEL = new URL('../../models/denoiser.safetensors', import.meta.url);

/** The kernel computes this many output channels at a time. */
const GROUP = 8;

interface ConvolutionWeights {
  /** The kernel's width and height. */
  readonly size: number;
  readonly outputs: number;
  /** In the order that `convolve` reads them. */
  readonly values: Float32Array;
}

/** The U-Net's convolutions, by names such as `2.down1`, which start with the scale. */
export type Model = Readonly<Record<string, ConvolutionWeights>>;

export function decodeModel(bytes: Uint8Array, file: string): Model {
  const { arrays, metadata } = decodeSafetensors(bytes, file);
  if (metadata.format !== FORMAT || metadata.version !== VERSION) {
    throw new InputError(`This is not a denoiser model of version ${VERSION}.`, { file });
  }
  const names = [...arrays.keys()]
    .filter((name) => name.endsWith('.weight'))
    .map((name) => name.replace('.weight', ''));
  return Object.fromEntries(names.map((name) => [name, pack(arrays, name, file)]));
}

/** A file's weights are indexed by output channel, kernel row, kernel column and input channel. */
function pack(arrays: NamedArrays, name: string, file: string): ConvolutionWeights {
  const [weight, bias] = [arrays.get(`${name}.weight`), arrays.get(`${name}.bias`)];
  if (!weight || !bias) throw new InputError(`The layer "${name}" has no bias.`, { file });
  const [outputs, size] = weight.shape;
  const taps = weight.values.length / outputs;
  const values = new Float32Array(outputs * (taps + 1));
  for (let output = 0; output < outputs; output++) {
    const start = (output - (output % GROUP)) * (taps + 1) + (output % GROUP);
    values[start] = bias.values[output];
    for (let tap = 0; tap < taps; tap++) values[start + GROUP * (tap + 1)] = weight.values[output * taps + tap];
  }
  return { size, outputs, values };
}

let shipped: Model | undefined;

export async function shippedModel(): Promise<Model> {
  if (shipped) return shipped;
  const file = host.path.fromUrl(SHIPPED_MODEL);
  const bytes = await host.files.readLarge(file);
  if (!bytes) throw new InputError("The denoiser's model is missing. Install Shiso again.", { file });
  shipped = decodeModel(bytes, file);
  return shipped;
}
