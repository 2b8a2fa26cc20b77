import { Bsdf } from '../../core/bsdf.js';
import type { SceneObject } from '../../core/scene-object.js';
import type { SurfaceHit } from '../../core/surface-hit.js';
import { InputError } from '../../errors.js';
import type { Color } from '../../math/color.js';
import type { Frame } from '../../math/frame.js';
import type { Vec3 } from '../../math/vector.js';

/** The base class of BSDFs that modify one nested BSDF. By default, its getters forward to the nested BSDF. */
export abstract class BsdfWrapper extends Bsdf {
  protected nested!: Bsdf;

  override addChild(child: SceneObject): void {
    if (child instanceof Bsdf) this.nested = this.atMostOne(child, this.nested);
    else super.addChild(child);
  }

  override activate(): void {
    if (!this.nested) throw new InputError(`The ${this} needs a <bsdf> inside it.`);
  }

  override get eta(): number {
    return this.nested.eta;
  }

  override getRoughness(hit: SurfaceHit, component: number): number {
    const { nested } = this;
    return component < nested.componentCount ? nested.getRoughness(hit, component) : super.getRoughness(hit, component);
  }

  override getDiffuseReflectance(hit: SurfaceHit, out: Color, wi?: Vec3): Color {
    return this.nested.getDiffuseReflectance(hit, out, wi);
  }

  override getSpecularReflectance(hit: SurfaceHit, out: Color, wi?: Vec3): Color {
    return this.nested.getSpecularReflectance(hit, out, wi);
  }

  override getDenoisingAlbedo(hit: SurfaceHit, out: Color, wi?: Vec3): Color {
    return this.nested.getDenoisingAlbedo(hit, out, wi);
  }

  override getFrame(hit: SurfaceHit, out: Frame): Frame {
    return this.nested.getFrame(hit, out);
  }
}
