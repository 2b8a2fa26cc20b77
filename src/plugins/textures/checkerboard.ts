import * as param from '../../core/parameters.js';
import type { SurfaceHit } from '../../core/surface-hit.js';
import { Texture } from '../../core/texture.js';
import type { Color } from '../../math/color.js';
import { Vec2 } from '../../math/vector.js';

const parameters = {
  color0: param.texture('The cell at the origin, and its diagonal partner.', { default: 0.4 }),
  color1: param.texture('The other two cells.', { default: 0.2 }),
  to_uv: param.transform('Applied to the texture coordinates first.'),
};

export class Checkerboard extends Texture {
  static readonly summary = 'Two by two cells in each unit square of uv.';
  static readonly parameters = parameters;

  private readonly uv = new Vec2();

  constructor(private readonly values: param.Values<typeof parameters>) {
    super();
  }

  eval(hit: SurfaceHit): Color {
    return this.cellAt(hit).eval(hit);
  }

  override evalGradient(hit: SurfaceHit, out: Vec2): Vec2 {
    return this.cellAt(hit).evalGradient(hit, out);
  }

  private cellAt(hit: SurfaceHit): Texture {
    const { color0, color1, to_uv } = this.values;
    const { x, y } = to_uv.applyToUv(hit.uv, this.uv);
    return (Math.floor(2 * x) + Math.floor(2 * y)) & 1 ? color1 : color0;
  }

  override get usesRayDifferentials(): boolean {
    return this.values.color0.usesRayDifferentials || this.values.color1.usesRayDifferentials;
  }

  get mean(): number {
    return (this.values.color0.mean + this.values.color1.mean) / 2;
  }

  get maximum(): number {
    return Math.max(this.values.color0.maximum, this.values.color1.maximum);
  }
}
