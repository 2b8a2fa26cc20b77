import { Bsdf } from '../../core/bsdf.js';
import { ANY_COMPONENT, type BsdfQuery, BsdfType, type Measure } from '../../core/bsdf-query.js';
import type { SceneObject } from '../../core/scene-object.js';
import type { SurfaceHit } from '../../core/surface-hit.js';
import { Color } from '../../math/color.js';
import { sampleBernoulli } from '../../math/distribution.js';
import type { Frame } from '../../math/frame.js';
import type { Vec2, Vec3 } from '../../math/vector.js';

type AlbedoGetter = 'getDiffuseReflectance' | 'getSpecularReflectance' | 'getDenoisingAlbedo';

/** A nested BSDF, and the index of its first component among those of the sum. */
class Term {
  constructor(
    readonly bsdf: Bsdf,
    readonly firstComponent: number,
  ) {}

  owns(component: number): boolean {
    return component >= this.firstComponent && component < this.firstComponent + this.bsdf.componentCount;
  }

  /** Whether the query accepts any component of this BSDF. */
  isAcceptedBy({ wi, component, typeMask }: BsdfQuery): boolean {
    const { bsdf } = this;
    const hasSide = bsdf.hasComponent(wi.z < 0 ? BsdfType.BackSide : BsdfType.FrontSide);
    return hasSide && bsdf.hasComponent(typeMask) && (component === ANY_COMPONENT || this.owns(component));
  }
}

/** The base class of `blendbsdf` and `mixturebsdf`. Its components are those of the nested BSDFs, in order. */
export abstract class WeightedSum extends Bsdf {
  protected readonly terms: Term[] = [];
  private readonly probabilities: Float64Array;
  private readonly scratch = new Color();

  constructor(termCount: number) {
    super();
    this.probabilities = new Float64Array(termCount);
  }

  /** The weight of each term at the hit. The next call may overwrite the array. */
  protected abstract weightsAt(hit: SurfaceHit): Float64Array;

  override addChild(child: SceneObject): void {
    const last = this.terms.at(-1);
    const firstComponent = last ? last.firstComponent + last.bsdf.componentCount : 0;
    if (child instanceof Bsdf) this.terms.push(new Term(child, firstComponent));
    else super.addChild(child);
  }

  /** The flags of all the terms' components. */
  protected termComponents(): number[] {
    this.checkComponentCount(this.terms.reduce((count, { bsdf }) => count + bsdf.componentCount, 0));
    return this.terms.flatMap(({ bsdf }) => bsdf.components);
  }

  sample(query: BsdfQuery, u: Vec2): boolean {
    const weights = this.weightsAt(query.hit);
    const probabilities = this.selectionProbabilities(query, weights, this.probabilities);
    const chosen = sampleTerm(probabilities, u);
    if (probabilities[chosen] === 0) return false;
    const { bsdf, firstComponent } = this.terms[chosen];
    const { component } = query;
    if (component !== ANY_COMPONENT) query.component -= firstComponent;
    const didSample = bsdf.sample(query, u);
    query.component = component;
    if (!didSample) return false;
    query.sampledComponent += firstComponent;
    query.value.scale(query.pdf * weights[chosen]);
    query.pdf *= probabilities[chosen];
    // The other terms could have sampled this direction too. Adding them is one-sample MIS with the balance heuristic.
    const measure = Bsdf.getMeasure(query.sampledType);
    for (let i = 0; i < weights.length; i++) if (i !== chosen) this.addTerm(i, query, measure, weights, probabilities);
    return query.divideByPdf();
  }

  evaluate(query: BsdfQuery, measure: Measure): void {
    const weights = this.weightsAt(query.hit);
    const probabilities = this.selectionProbabilities(query, weights, this.probabilities);
    query.setZero();
    for (let i = 0; i < weights.length; i++) this.addTerm(i, query, measure, weights, probabilities);
  }

  /** The probability of sampling each term: proportional to its weight, among those that the query accepts. */
  private selectionProbabilities(query: BsdfQuery, weights: Float64Array, out: Float64Array): Float64Array {
    let total = 0;
    for (let i = 0; i < out.length; i++) {
      out[i] = this.terms[i].isAcceptedBy(query) ? weights[i] : 0;
      total += out[i];
    }
    if (total > 0) for (let i = 0; i < out.length; i++) out[i] /= total;
    return out;
  }

  /** Adds the weighted value and pdf of term `i` to the query's. */
  private addTerm(
    i: number,
    query: BsdfQuery,
    measure: Measure,
    weights: Float64Array,
    probabilities: Float64Array,
  ): void {
    if (probabilities[i] === 0) return;
    const { bsdf, firstComponent } = this.terms[i];
    const { component, pdf, value } = query;
    const sum = this.scratch.copy(value);
    if (component !== ANY_COMPONENT) query.component -= firstComponent;
    bsdf.evaluate(query, measure);
    query.component = component;
    value.scale(weights[i]).add(sum);
    query.pdf = pdf + probabilities[i] * query.pdf;
  }

  /** The relative index of refraction of the first BSDF that refracts. */
  override get eta(): number {
    for (const { bsdf } of this.terms) {
      const { eta } = bsdf;
      if (eta !== 1) return eta;
    }
    return 1;
  }

  override getRoughness(hit: SurfaceHit, component: number): number {
    const { terms } = this;
    let i = 0;
    while (i < terms.length - 1 && !terms[i].owns(component)) i++;
    return terms[i].bsdf.getRoughness(hit, component - terms[i].firstComponent);
  }

  override getDiffuseReflectance(hit: SurfaceHit, out: Color, wi?: Vec3): Color {
    return this.sumOf('getDiffuseReflectance', hit, out, wi);
  }

  override getSpecularReflectance(hit: SurfaceHit, out: Color, wi?: Vec3): Color {
    return this.sumOf('getSpecularReflectance', hit, out, wi);
  }

  override getDenoisingAlbedo(hit: SurfaceHit, out: Color, wi?: Vec3): Color {
    return this.sumOf('getDenoisingAlbedo', hit, out, wi);
  }

  private sumOf(getter: AlbedoGetter, hit: SurfaceHit, out: Color, wi?: Vec3): Color {
    const weights = this.weightsAt(hit);
    out.fill(0);
    for (let i = 0; i < weights.length; i++)
      out.addScaled(this.terms[i].bsdf[getter](hit, this.scratch, wi), weights[i]);
    return out;
  }

  /** The frame of the BSDF with the greatest weight. */
  override getFrame(hit: SurfaceHit, out: Frame): Frame {
    const weights = this.weightsAt(hit);
    let heaviest = 0;
    for (let i = 1; i < weights.length; i++) if (weights[i] > weights[heaviest]) heaviest = i;
    return this.terms[heaviest].bsdf.getFrame(hit, out);
  }
}

/** Returns the index of a term, and rescales `u` so that it can be used again. */
function sampleTerm(probabilities: Float64Array, u: Vec2): number {
  let remaining = 1;
  for (let i = 0; i < probabilities.length - 1; i++) {
    if (sampleBernoulli(probabilities[i] / remaining, u)) return i;
    remaining -= probabilities[i];
  }
  return probabilities.length - 1;
}
