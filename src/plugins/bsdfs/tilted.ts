import { variationOf } from '../../core/bsdf.js';
import { type BsdfQuery, BsdfType, type Measure, TransportMode } from '../../core/bsdf-query.js';
import * as param from '../../core/parameters.js';
import type { SurfaceHit } from '../../core/surface-hit.js';
import type { Texture } from '../../core/texture.js';
import { Frame } from '../../math/frame.js';
import { type Vec2, Vec3 } from '../../math/vector.js';
import { BsdfWrapper } from './wrapper.js';

export const tiltParameters = {
  flip_invalid_normals: param.boolean('Mirrors a normal that faces away from the viewer, which would be black.', true),
  use_shadowing_function: param.boolean('Softens the edge between light and shadow, as real bumps would.', true),
};

/** A BSDF that shades the one inside it in a tilted frame. */
export abstract class TiltedBsdf extends BsdfWrapper {
  /** The tilted frame, and the untilted directions, in the hit's shading frame. */
  private readonly frame = new Frame();
  private readonly wi = new Vec3();
  private readonly wo = new Vec3();
  private readonly tangent = new Vec3();

  constructor(private readonly options: param.Values<typeof tiltParameters>) {
    super();
  }

  /** Gives the tilted unit normal, and a direction for its tangent, in the hit's shading frame. */
  protected abstract tilt(hit: SurfaceHit, normal: Vec3, tangent: Vec3): void;

  protected setTiltedComponents(map: Texture): void {
    // A tilt singles out a direction in the surface, and is not the same for the path and its reverse.
    const flags = variationOf(map) | BsdfType.Anisotropic | BsdfType.NonSymmetric;
    this.setComponents(this.nested.components.map((type) => type | flags));
  }

  sample(query: BsdfQuery, u: Vec2): boolean {
    this.enter(query);
    const didSample = this.nested.sample(query, u);
    this.frame.toWorld(query.wo, this.wo);
    return this.leave(query) && didSample;
  }

  evaluate(query: BsdfQuery, measure: Measure): void {
    this.enter(query);
    this.frame.toLocal(this.wo.copy(query.wo), query.wo);
    this.nested.evaluate(query, measure);
    if (!this.leave(query)) query.setZero();
  }

  /** Puts `wi` into the tilted frame. */
  private enter({ hit, wi }: BsdfQuery): void {
    const { normal } = this.frame;
    this.tilt(hit, normal, this.tangent);
    if (this.options.flip_invalid_normals && wi.z * wi.dot(normal) <= 0) {
      normal.x = -normal.x;
      normal.y = -normal.y;
    }
    this.frame.completeAlong(this.tangent).toLocal(this.wi.copy(wi), wi);
  }

  /** Puts both directions back. Returns false if the two frames disagree about a side, which would leak light. */
  private leave(query: BsdfQuery): boolean {
    const { wi, wo } = this;
    const incomingTilt = query.wi.z / wi.z;
    const outgoingTilt = query.wo.z / wo.z;
    query.wi.copy(wi);
    query.wo.copy(wo);
    if (!(incomingTilt > 0 && outgoingTilt > 0)) return false;
    // In the adjoint, light comes along `wi`, and the tilted cosine belongs to that (Veach 1997, section 5.3).
    const isAdjoint = query.mode === TransportMode.Importance;
    query.value.scale(isAdjoint ? (this.shadowing(wi) * incomingTilt) / outgoingTilt : this.shadowing(wo));
    return true;
  }

  /** Estevez et al. 2019: GGX shadowing, for the roughness that makes this tilt likely. */
  private shadowing({ z }: Vec3): number {
    if (!this.options.use_shadowing_function) return 1;
    const cos2 = this.frame.normal.z * this.frame.normal.z;
    const alpha2 = Math.min((1 - cos2) / (8 * cos2), 1);
    return 2 / (1 + Math.sqrt(1 + (alpha2 * (1 - z * z)) / (z * z)));
  }

  override getFrame(hit: SurfaceHit, out: Frame): Frame {
    this.tilt(hit, out.normal, this.tangent);
    hit.frame.toWorld(out.normal, out.normal);
    return out.completeAlong(hit.frame.toWorld(this.tangent, this.tangent));
  }
}
