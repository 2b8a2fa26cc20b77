import { Bsdf } from '../../core/bsdf.js';
import { ANY_COMPONENT, type BsdfQuery, BsdfType, type Measure } from '../../core/bsdf-query.js';
import * as param from '../../core/parameters.js';
import type { SceneObject } from '../../core/scene-object.js';
import type { SurfaceHit } from '../../core/surface-hit.js';
import { InputError } from '../../errors.js';
import type { Color } from '../../math/color.js';
import type { Vec2, Vec3 } from '../../math/vector.js';
import { BsdfWrapper } from '../../shading/bsdf/wrapper.js';

const parameters = {
  allow_transmission: param.boolean(
    'Allows a nested BSDF that transmits light. Rays from either side then see the front of that BSDF.',
    false,
  ),
};

/** The components are those of the front BSDF, followed by those of the back BSDF. */
export class TwoSided extends BsdfWrapper {
  static readonly summary =
    'Applies a nested opaque `bsdf` to both sides of a surface. Of two nested `bsdf`s, the first is the front and the second the back.';
  static readonly parameters = parameters;

  private back!: Bsdf;
  private frontComponentCount = 0;

  constructor(private readonly options?: param.Values<typeof parameters>) {
    super();
  }

  override addChild(child: SceneObject): void {
    if (child instanceof Bsdf && child.hasComponent(BsdfType.Transmission) && !this.options?.allow_transmission) {
      throw new InputError(`The ${child} lets light through, so it has two sides already. Move it out of the ${this}.`);
    }
    if (child instanceof Bsdf && this.nested) this.back = this.atMostOne(child, this.back);
    else super.addChild(child);
  }

  override activate(): void {
    super.activate();
    this.back ??= this.nested;
    this.frontComponentCount = this.nested.componentCount;
    const onSide = (bsdf: Bsdf, side: BsdfType): number[] =>
      bsdf.components.map((type) => (type & ~(BsdfType.FrontSide | BsdfType.BackSide)) | side);
    this.setComponents([...onSide(this.nested, BsdfType.FrontSide), ...onSide(this.back, BsdfType.BackSide)]);
  }

  // Both sides run the same code. A branch for the back would be so rare that V8 would at first compile it out.

  sample(query: BsdfQuery, u: Vec2): boolean {
    const { component } = query;
    const side = sideOf(query.wi);
    const didSample = this.toNestedQuery(side, query) && this.bsdfOn(side).sample(query, u);
    restoreQuery(side, query, component);
    query.sampledComponent += side * this.frontComponentCount;
    return didSample;
  }

  evaluate(query: BsdfQuery, measure: Measure): void {
    const { component } = query;
    const side = sideOf(query.wi);
    if (this.toNestedQuery(side, query)) this.bsdfOn(side).evaluate(query, measure);
    else query.setZero();
    restoreQuery(side, query, component);
  }

  /** Rewrites the query for that side's BSDF. Returns false if `wi` is behind but a front component is requested. */
  private toNestedQuery(side: number, query: BsdfQuery): boolean {
    flipIfBack(side, query);
    if (query.component === ANY_COMPONENT) return true;
    query.component -= side * this.frontComponentCount;
    return query.component >= 0;
  }

  override getRoughness(hit: SurfaceHit, component: number): number {
    const { frontComponentCount } = this;
    return component < frontComponentCount
      ? super.getRoughness(hit, component)
      : this.back.getRoughness(hit, component - frontComponentCount);
  }

  override getDiffuseReflectance(hit: SurfaceHit, out: Color, wi?: Vec3): Color {
    return this.bsdfFacing(wi).getDiffuseReflectance(hit, out);
  }

  override getSpecularReflectance(hit: SurfaceHit, out: Color, wi?: Vec3): Color {
    return this.bsdfFacing(wi).getSpecularReflectance(hit, out);
  }

  override getDenoisingAlbedo(hit: SurfaceHit, out: Color, wi?: Vec3): Color {
    return this.bsdfFacing(wi).getDenoisingAlbedo(hit, out);
  }

  private bsdfFacing(wi: Vec3 | undefined): Bsdf {
    return this.bsdfOn(wi === undefined ? 0 : sideOf(wi));
  }

  private bsdfOn(side: number): Bsdf {
    const { nested, back } = this;
    return side === 0 ? nested : back;
  }
}

/** 0 for the front, and 1 for the back. */
function sideOf(wi: Vec3): number {
  return wi.z < 0 ? 1 : 0;
}

function restoreQuery(side: number, query: BsdfQuery, component: number): void {
  flipIfBack(side, query);
  query.component = component;
}

function flipIfBack(side: number, { wi, wo }: BsdfQuery): void {
  wi.z *= 1 - 2 * side;
  wo.z *= 1 - 2 * side;
}
