import { InputError, suggest, type WarningHandler } from '../errors.js';
import { type ExrLayers, openExrLayers } from '../formats/image/exr-layers.js';
import { type Image, linearRgb, planeOf, type RgbImage } from '../formats/image/image.js';
import { readImage, reportingDamage } from '../formats/image/read-image.js';
import { readFileBytes } from '../import/files.js';
import { latin1 } from '../util/bytes.js';
import { type ColorLayer, colorLayersOf, findLayer, type Role } from './find-layers.js';
import type { Guides, Planes } from './input.js';

/** For each role, the name of one of the file's layers, or another image file. By default the layers' names decide. */
export type Sources = { readonly [role in Role]?: string };

export interface NoisyFile {
  readonly image: RgbImage;
  readonly guides: Guides;
}

const IMAGE_FILE = /\.(exr|pfm|hdr|png|jpe?g|tga|bmp|ppm)$/i;

/** Reads an image from any renderer, with the albedo and the normals if they can be found. */
export async function readNoisy(file: string, sources: Sources, onWarning?: WarningHandler): Promise<NoisyFile> {
  const main = await NoisyReader.open(file);
  const guide = async (role: Role): Promise<Planes | undefined> => {
    const source = sources[role];
    const isFile = source !== undefined && IMAGE_FILE.test(source);
    const data = isFile ? await main.readOther(source, role) : await main.readRole(role, source);
    return data && [planeOf(data, 0), planeOf(data, 1), planeOf(data, 2)];
  };
  const image = await main.readColor(sources.color);
  const invalid = image.data.reduce((count, value) => count + Number(!Number.isFinite(value)), 0);
  if (invalid > 0)
    onWarning?.({ reason: `${invalid} of its values are NaN or infinite, and count as 0.`, position: { file } });
  if (main.image.warning) onWarning?.({ reason: main.image.warning, position: { file } });
  return { image, guides: { albedo: await guide('albedo'), normal: await guide('normal') } };
}

class NoisyReader {
  private readonly layers: readonly ColorLayer[];

  private constructor(
    private readonly file: string,
    readonly image: Image,
    private readonly exr: ExrLayers | undefined,
  ) {
    this.layers = colorLayersOf(exr?.channelNames ?? []);
  }

  static async open(file: string): Promise<NoisyReader> {
    const bytes = readFileBytes(file);
    const image = await readImage(bytes, file);
    const isExr = latin1(bytes, 0, 3) === 'v/1';
    return new NoisyReader(
      file,
      image,
      isExr ? await reportingDamage('EXR', file, () => openExrLayers(bytes, file)) : undefined,
    );
  }

  async readColor(name: string | undefined): Promise<RgbImage> {
    const layer = this.layerFor('color', name);
    const main = linearRgb(this.image, true);
    // `readImage` has converted the main image to Rec. 709.
    const image = layer?.name ? { ...main, data: await this.read(layer.channels) } : main;
    const alphaName = layer?.alpha ?? this.exr?.channelNames.find((each) => /^((.*\.)?Combined\.)?A$/.test(each));
    return alphaName ? { ...image, alpha: await this.read([alphaName]) } : withAlphaOf(this.image, image);
  }

  async readRole(role: Role, name?: string): Promise<Float32Array | undefined> {
    const layer = this.layerFor(role, name);
    return layer && this.read(layer.channels);
  }

  /** An integer image holds an albedo as sRGB, and normals from -1 at black to 1 at white. */
  async readOther(file: string, role: Role): Promise<Float32Array> {
    const other = await NoisyReader.open(file);
    const [size, expected] = [other.image, this.image].map(({ width, height }) => `${width}x${height}`);
    if (size !== expected) throw new InputError(`This image is ${size}, but "${this.file}" is ${expected}.`, { file });
    const named = (await other.readRole(role)) ?? (await other.readRole('color'));
    return named ?? linearRgb(other.image, true, role === 'normal' ? (value) => 2 * value - 1 : undefined).data;
  }

  private layerFor(role: Role, name: string | undefined): ColorLayer | undefined {
    if (name === undefined) return findLayer(this.layers, role);
    const layer = this.layers.find((each) => each.name === name);
    if (layer) return layer;
    const names = this.layers.map((each) => each.name).filter(Boolean);
    const advice = names.length > 0 ? suggest(name, names) : ' It has no layers.';
    throw new InputError(`There is no layer "${name}" with three channels.${advice}`, { file: this.file });
  }

  private read(channels: readonly string[]): Promise<Float32Array> {
    return reportingDamage('EXR', this.file, () => (this.exr as ExrLayers).read(channels));
  }
}

/** An integer image's alpha is straight, and a render's is premultiplied. */
function withAlphaOf({ channels, data: stored }: Image, image: RgbImage): RgbImage {
  if (channels % 2 === 1) return image;
  const opaque = stored instanceof Float32Array ? 1 : 256 ** stored.BYTES_PER_ELEMENT - 1;
  const alpha = new Float32Array(stored.length / channels).map((_, i) => stored[channels * (i + 1) - 1] / opaque);
  return { ...image, alpha, data: image.data.map((value, i) => value * alpha[Math.floor(i / 3)]) };
}
