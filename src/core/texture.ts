import { Color } from '../math/color.js';
import type { Vec2 } from '../math/vector.js';
import { ClassType } from './class-type.js';
import { SceneObject } from './scene-object.js';
import type { SurfaceHit } from './surface-hit.js';

/** A colour that varies over a surface. Where a number is needed, its luminance is used. */
export abstract class Texture extends SceneObject {
  get classType(): ClassType.Texture {
    return ClassType.Texture;
  }

  /** The result is the texture's own record, and holds until its next lookup: read or copy it, but do not change it. */
  abstract eval(hit: SurfaceHit): Color;

  /** The derivatives of the luminance by u and v. The default suits a texture that is flat wherever it is smooth. */
  evalGradient(_hit: SurfaceHit, out: Vec2): Vec2 {
    return out.set(0, 0);
  }

  /** The luminance, averaged over the texture. It may be an estimate. */
  abstract get mean(): number;

  /** No channel is ever above this. */
  abstract get maximum(): number;

  /** In texels. A texture that has none counts as square. */
  get resolution(): { readonly width: number; readonly height: number } {
    return { width: 1, height: 1 };
  }

  get isConstant(): boolean {
    return false;
  }

  /** Whether it reads the hit's `duvdx` and `duvdy`. */
  get usesRayDifferentials(): boolean {
    return false;
  }
}

export class ConstantTexture extends Texture {
  constructor(private readonly color: Color) {
    super();
  }

  eval(): Color {
    return this.color;
  }

  get mean(): number {
    return this.color.luminance;
  }

  get maximum(): number {
    return this.color.maximum;
  }

  override get isConstant(): boolean {
    return true;
  }
}

/** Another texture times a positive number. */
export class ScaledTexture extends Texture {
  private readonly color = new Color();

  constructor(
    private readonly nested: Texture,
    private readonly factor: number,
  ) {
    super();
  }

  eval(hit: SurfaceHit): Color {
    return this.color.copy(this.nested.eval(hit)).scale(this.factor);
  }

  override evalGradient(hit: SurfaceHit, out: Vec2): Vec2 {
    this.nested.evalGradient(hit, out);
    return out.set(out.x * this.factor, out.y * this.factor);
  }

  get mean(): number {
    return this.nested.mean * this.factor;
  }

  get maximum(): number {
    return this.nested.maximum * this.factor;
  }

  override get isConstant(): boolean {
    return this.nested.isConstant;
  }

  override get usesRayDifferentials(): boolean {
    return this.nested.usesRayDifferentials;
  }
}
