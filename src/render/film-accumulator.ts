import { type FilterData, FilterTable, ImageBlock, type Rectangle, tabulateFilter } from '../core/image-block.js';
import type { Scene } from '../core/scene.js';
import type { Guides } from '../denoise/input.js';
import { type Display, makeGrey, type PixelFormat, type RgbImage } from '../formats/image/image.js';
import { sharedArray } from '../math/shared-arrays.js';
import type { BlockResult } from './block-renderer.js';
import { ALBEDO, DEPTH, FeatureBlock, NORMAL } from './feature-block.js';
import { SplatImage } from './splat-image.js';

/** All that it takes to turn sums into an image, as plain data. */
export interface FilmLayout {
  readonly filmPixels: number;
  readonly sampledArea: Rectangle;
  readonly window: Rectangle;
  readonly filter: FilterData;
  readonly aovCount: number;
  readonly aovNames: readonly string[];
  /** From `Integrator.splatLayers`. */
  readonly splatLayers?: readonly number[];
  readonly hasAlpha: boolean;
  readonly pixelFormat: PixelFormat;
  readonly display?: Display;
}

export interface FilmData<Layout = FilmLayout> {
  readonly layout: Layout;
  /** Samples over all pixels. */
  readonly paths: number;
  /** The sum of their sample weights. Where it is absent, each weight is 1. */
  readonly weight?: number;
  /** The `ImageBlock.sums` of the sampled area. */
  readonly sums: Float64Array;
  readonly splatSums?: Float64Array;
  /** The `FeatureBlock.sums` of the sampled area, and how many samples over all pixels they hold. */
  readonly features?: { readonly sums: Float32Array; readonly paths: number };
}

type BlockSums = Pick<BlockResult, 'sums' | 'splats' | 'sampleWeight' | 'features'>;

export function layoutOf(scene: Scene): FilmLayout {
  const { width, height, sampledArea, window, filter, hasAlpha, pixelFormat, display } = scene.camera.film;
  const { aovNames, splatLayers } = scene.integrator;
  const channels = { aovCount: scene.aovChannelCount, aovNames, splatLayers, hasAlpha };
  return {
    filmPixels: width * height,
    sampledArea,
    window,
    filter: tabulateFilter(filter),
    ...channels,
    pixelFormat,
    display,
  };
}

/** The sums of all the samples of a render so far. */
export class FilmAccumulator {
  paths = 0;
  featurePaths = 0;
  private weight = 0;
  private readonly filter: FilterTable;
  private readonly block: ImageBlock;
  private splats: SplatImage | undefined = undefined;
  private features: FeatureBlock | undefined = undefined;

  constructor(readonly layout: FilmLayout) {
    this.filter = new FilterTable(layout.filter);
    this.block = this.blockAt(layout.sampledArea);
  }

  get data(): FilmData {
    const { layout, paths, weight, featurePaths } = this;
    const features = this.features && { sums: this.features.sums, paths: featurePaths };
    return { layout, paths, weight, sums: this.block.sums, splatSums: this.splats?.sumsAt(weight), features };
  }

  get weightPerPixel(): number {
    const { width, height } = this.layout.sampledArea;
    return this.weight / (width * height);
  }

  /**
   * If only a share of the film's blocks takes part in the pass, their splats stand in for the others'. Camera samples
   * and splats then keep the same weights from pass to pass, as MIS weights that are learned need them to.
   */
  addBlock(area: Rectangle, sampleCount: number, result: BlockSums, activeShare = 1): void {
    const { sums, splats, features, sampleWeight = 1 } = result;
    const paths = area.width * area.height * sampleCount;
    this.block.add(this.blockAt(area, sums));
    if (splats?.length) this.splatImage.put(splats, 1 / activeShare);
    if (features) this.addFeatures(area, features, paths);
    this.paths += paths;
    this.weight += (paths * sampleWeight) / activeShare;
  }

  /** Adds the `FeatureBlock.sums` of that many samples. */
  addFeatures(area: Rectangle, sums: Float32Array, paths: number): void {
    this.features ??= new FeatureBlock(this.layout.sampledArea, this.filter);
    this.features.add(new FeatureBlock(area, this.filter, sums));
    this.featurePaths += paths;
  }

  dropFeatures(): void {
    this.features = undefined;
    this.featurePaths = 0;
  }

  /** From here on, these areas keep the light that the splats have given them. */
  holdSplats(areas: readonly Rectangle[]): void {
    this.splats?.hold(areas, this.weight);
  }

  /** Adds another render of the same layout. */
  addFilm({ paths, weight = paths, sums, splatSums, features }: FilmData): this {
    this.block.add(this.blockAt(this.layout.sampledArea, sums));
    if (splatSums) this.splatImage.add(splatSums);
    if (features) this.addFeatures(this.layout.sampledArea, features.sums, features.paths);
    this.paths += paths;
    this.weight += weight;
    return this;
  }

  /** The image in the film's crop window, in `data` if that is given. A plain RGB film gives none of the optional members. */
  develop(data?: Float32Array): RgbImage {
    const { window, aovNames, pixelFormat, hasAlpha, display } = this.layout;
    const { block } = this;
    const image = this.developColor(window, data);
    if (pixelFormat === 'luminance') makeGrey(image.data);
    const planes = aovNames.map((_, index) => block.developAov(index, window));
    this.addSplatsToLayers(planes);
    const layers = Object.fromEntries(aovNames.map((name, index) => [name, planes[index]]));
    return {
      ...image,
      ...(hasAlpha && { alpha: block.developAov(aovNames.length, window) }),
      ...(aovNames.length > 0 && { layers }),
      ...(pixelFormat !== 'rgb' && { pixelFormat }),
      ...(display && { display }),
    };
  }

  /** The denoiser's features in the crop window, in shared memory. There are none unless they were gathered. */
  developFeatures(): Pick<Guides, 'albedo' | 'normal' | 'depth'> {
    const { features } = this;
    const { window } = this.layout;
    if (!features) return {};
    const plane = (channel: number): Float32Array =>
      features.develop(window, channel, 1, sharedArray(Float32Array, window.width * window.height));
    return {
      albedo: [plane(ALBEDO), plane(ALBEDO + 1), plane(ALBEDO + 2)],
      normal: [plane(NORMAL), plane(NORMAL + 1), plane(NORMAL + 2)],
      depth: plane(DEPTH),
    };
  }

  /** The mean of the albedo's red, green and blue, in a part of the crop window. */
  developGreyAlbedo(area: Rectangle): Float32Array {
    const grey = new Float32Array(area.width * area.height);
    return this.features?.develop(area, ALBEDO, 3, grey) ?? grey;
  }

  /** The colours in a part of the crop window. */
  developColor(area: Rectangle, data?: Float32Array): RgbImage {
    const image = this.block.develop(area, data);
    this.splats?.developInto(image.data, area, this.layout.filmPixels, this.weight);
    return image;
  }

  /** A layer with the integrator's own image must have its splats too. */
  private addSplatsToLayers(planes: readonly Float32Array[]): void {
    const { window, filmPixels, splatLayers = [] } = this.layout;
    if (!this.splats || splatLayers.length === 0) return;
    const data = new Float32Array(3 * window.width * window.height);
    this.splats.developInto(data, window, filmPixels, this.weight);
    for (const red of splatLayers) {
      for (let i = 0; i < data.length; i++) planes[red + (i % 3)][Math.floor(i / 3)] += data[i];
    }
  }

  private get splatImage(): SplatImage {
    this.splats ??= new SplatImage(this.layout.sampledArea, this.filter);
    return this.splats;
  }

  private blockAt(area: Rectangle, sums?: Float64Array): ImageBlock {
    return new ImageBlock(area, this.filter, sums, this.layout.aovCount);
  }
}
