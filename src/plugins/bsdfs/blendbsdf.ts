import { Bsdf, variationOf } from '../../core/bsdf.js';
import { ANY_COMPONENT, type BsdfQuery, BsdfType, type Measure } from '../../core/bsdf-query.js';
import * as param from '../../core/parameters.js';
import type { SceneObject } from '../../core/scene-object.js';
import type { SurfaceHit } from '../../core/surface-hit.js';
import type { Texture } from '../../core/texture.js';
import { InputError } from '../../errors.js';
import { Color } from '../../math/color.js';
import { decide } from '../../math/distribution.js';
import type { Frame } from '../../math/frame.js';
import type { Vec2, Vec3 } from '../../math/vector.js';

const parameters = {
  weight: param.texture('0 gives the first BSDF, and 1 the second.', { default: 0.5 }),
};

/** One of the two BSDFs. */
class Part {
  /** Both are set for each query: its share of the value, and of the samples. */
  weight = Number.NaN;
  probability = Number.NaN;

  constructor(
    readonly bsdf: Bsdf,
    readonly firstComponent: number,
  ) {}

  owns(component: number): boolean {
    return component >= this.firstComponent && component < this.firstComponent + this.bsdf.componentCount;
  }

  canAnswer({ wi, component, typeMask }: BsdfQuery): boolean {
    const { bsdf } = this;
    const hasSide = bsdf.hasComponent(wi.z < 0 ? BsdfType.BackSide : BsdfType.FrontSide);
    return hasSide && bsdf.hasComponent(typeMask) && (component === ANY_COMPONENT || this.owns(component));
  }
}

/** Its components are the first BSDF's, then the second's. */
export class BlendBsdf extends Bsdf {
  static readonly summary = 'Mixes the two `bsdf`s inside it.';
  static readonly parameters = parameters;

  private readonly weight: Texture;
  private first!: Part;
  private second!: Part;
  private readonly sum = new Color();

  constructor(values: param.Values<typeof parameters>) {
    super();
    this.weight = values.weight;
  }

  override addChild(child: SceneObject): void {
    if (!(child instanceof Bsdf)) super.addChild(child);
    else if (!this.first) this.first = new Part(child, 0);
    else if (!this.second) this.second = new Part(child, this.first.bsdf.componentCount);
    else throw new InputError(`The ${this} already has two <bsdf>s. To mix three, nest one blend in another.`);
  }

  override activate(): void {
    if (!this.second) throw new InputError(`The ${this} needs two <bsdf>s inside it.`);
    const types = [...this.first.bsdf.components, ...this.second.bsdf.components];
    this.setComponents(types.map((type) => type | variationOf(this.weight)));
  }

  sample(query: BsdfQuery, u: Vec2): boolean {
    const { first, second } = this;
    this.share(query);
    const chosen = decide(first.probability, u) ? first : second;
    if (chosen.probability === 0) return false;
    const { component } = query;
    if (component !== ANY_COMPONENT) query.component -= chosen.firstComponent;
    const didSample = chosen.bsdf.sample(query, u);
    query.component = component;
    if (!didSample) return false;
    query.sampledComponent += chosen.firstComponent;
    query.value.scale(query.pdf * chosen.weight);
    query.pdf *= chosen.probability;
    // The other might have chosen this direction too. Counting it in is the balance heuristic.
    this.add(chosen === first ? second : first, query, Bsdf.getMeasure(query.sampledType));
    return query.divideByPdf();
  }

  evaluate(query: BsdfQuery, measure: Measure): void {
    this.share(query);
    query.setZero();
    this.add(this.first, query, measure);
    this.add(this.second, query, measure);
  }

  private weigh(hit: SurfaceHit): void {
    this.second.weight = Math.max(0, Math.min(this.weight.eval(hit).luminance, 1));
    this.first.weight = 1 - this.second.weight;
  }

  private share(query: BsdfQuery): void {
    const { first, second } = this;
    this.weigh(query.hit);
    const a = first.canAnswer(query) ? first.weight : 0;
    const b = second.canAnswer(query) ? second.weight : 0;
    first.probability = a > 0 ? a / (a + b) : 0;
    second.probability = b > 0 ? b / (a + b) : 0;
  }

  /** Adds a part's value and density to those in the query. */
  private add(part: Part, query: BsdfQuery, measure: Measure): void {
    if (part.probability === 0) return;
    const { component, pdf, value } = query;
    this.sum.copy(value);
    if (component !== ANY_COMPONENT) query.component -= part.firstComponent;
    part.bsdf.evaluate(query, measure);
    query.component = component;
    value.scale(part.weight).add(this.sum);
    query.pdf = pdf + part.probability * query.pdf;
  }

  /** That of the first BSDF that refracts. */
  override get eta(): number {
    return this.first.bsdf.eta === 1 ? this.second.bsdf.eta : this.first.bsdf.eta;
  }

  override getRoughness(hit: SurfaceHit, component: number): number {
    const part = this.first.owns(component) ? this.first : this.second;
    return part.bsdf.getRoughness(hit, component - part.firstComponent);
  }

  override getDiffuseReflectance(hit: SurfaceHit, out: Color, wi?: Vec3): Color {
    const { first, second } = this;
    this.weigh(hit);
    first.bsdf.getDiffuseReflectance(hit, out, wi).scale(first.weight);
    return out.addScaled(second.bsdf.getDiffuseReflectance(hit, this.sum, wi), second.weight);
  }

  override getSpecularReflectance(hit: SurfaceHit, out: Color, wi?: Vec3): Color {
    const { first, second } = this;
    this.weigh(hit);
    first.bsdf.getSpecularReflectance(hit, out, wi).scale(first.weight);
    return out.addScaled(second.bsdf.getSpecularReflectance(hit, this.sum, wi), second.weight);
  }

  /** That of the BSDF with the greater weight. */
  override getFrame(hit: SurfaceHit, out: Frame): Frame {
    this.weigh(hit);
    return (this.second.weight > 0.5 ? this.second : this.first).bsdf.getFrame(hit, out);
  }
}
