import type { BuildContext } from '../../core/build-context.js';
import * as param from '../../core/parameters.js';
import type { SurfaceHit } from '../../core/surface-hit.js';
import { Texture } from '../../core/texture.js';
import { Color } from '../../math/color.js';
import type { Transform } from '../../math/transform.js';
import { Vec2 } from '../../math/vector.js';
import { TexelCell, Texels } from './texels.js';

const parameters = {
  filename: param.file('A PNG, JPEG, EXR or PFM image. Its top row is at v = 0, and its alpha is not used.', 'image'),
  filter_type: param.choice('How to read between texels.', ['bilinear', 'nearest'], { default: 'bilinear' }),
  wrap_mode: param.choice('What lies outside the unit square.', ['repeat', 'mirror', 'clamp'], { default: 'repeat' }),
  raw: param.boolean('Takes integer values as they are, not as sRGB. For data such as heights.', false),
  to_uv: param.transform('Applied to the texture coordinates first.'),
};

type Values = param.Values<typeof parameters>;

export class Bitmap extends Texture {
  static readonly summary = 'A texture from an image file.';
  static readonly parameters = parameters;

  private readonly texels: Texels;
  private readonly toUv: Transform;
  private readonly isNearest: boolean;
  private readonly wrapMode: Values['wrap_mode'];

  /** The last lookup. A hit asks for its texture several times, and only the first one costs. */
  private readonly lastUv = new Vec2(Number.NaN, Number.NaN);
  private readonly cell = new TexelCell();
  private readonly color = new Color();

  constructor(
    values: Values,
    private readonly context: BuildContext,
  ) {
    super();
    this.texels = new Texels(
      values.filename.load((image) => image),
      values.raw,
    );
    this.toUv = values.to_uv;
    this.isNearest = values.filter_type === 'nearest';
    this.wrapMode = values.wrap_mode;
  }

  eval({ uv }: SurfaceHit): Color {
    if (uv.x !== this.lastUv.x || uv.y !== this.lastUv.y) this.lookUp(uv);
    return this.color;
  }

  private lookUp(uv: Vec2): void {
    const { texels, cell } = this;
    const { width, height } = texels;
    const position = this.toUv.applyToUv(this.lastUv.copy(uv), cell.fraction);
    // Bilinear filtering counts from the centre of the first texel.
    const shift = this.isNearest ? 0 : 0.5;
    const x = position.x * width - shift;
    const y = position.y * height - shift;
    const column = Math.floor(x) | 0;
    const row = Math.floor(y) | 0;
    const left = this.wrap(column, width);
    const top = this.wrap(row, height);
    if (this.isNearest) {
      texels.read(left, top, this.color);
      return;
    }
    cell.fraction.x = x - Math.floor(x);
    cell.fraction.y = y - Math.floor(y);
    texels.readCell(left, this.wrap(column + 1, width), top, this.wrap(row + 1, height), cell);
    cell.interpolate(this.color);
  }

  private wrap(index: number, size: number): number {
    if (index >= 0 && index < size) return index;
    if (this.wrapMode === 'clamp') return index < 0 ? 0 : size - 1;
    const period = this.wrapMode === 'mirror' ? 2 * size : size;
    const inPeriod = index < 0 ? period - 1 - (~index % period) : index % period;
    return inPeriod < size ? inPeriod : period - 1 - inPeriod;
  }

  override evalGradient(hit: SurfaceHit, out: Vec2): Vec2 {
    if (this.isNearest) return out.set(0, 0);
    this.eval(hit);
    const { topLeft, topRight, bottomLeft, bottomRight, fraction } = this.cell;
    const across = topRight.luminance - topLeft.luminance;
    const down = bottomLeft.luminance - topLeft.luminance;
    const twist = bottomRight.luminance - bottomLeft.luminance - across;
    out.x = (across + fraction.y * twist) * this.texels.width;
    out.y = (down + fraction.x * twist) * this.texels.height;
    return this.toUv.pullBackGradient(out);
  }

  override get resolution(): Texture['resolution'] {
    return this.texels;
  }

  get mean(): number {
    return this.statistics.mean;
  }

  get maximum(): number {
    return this.texels.isNormalized ? 1 : this.statistics.maximum;
  }

  /** Reading every texel takes time, so it waits until a plugin asks while it is being built. */
  private get statistics(): ReturnType<Texels['measure']> {
    return this.context.share('statistics', () => this.texels.measure());
  }
}
