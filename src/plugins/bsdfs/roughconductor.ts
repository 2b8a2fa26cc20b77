import { Bsdf } from '../../core/bsdf.js';
import { type BsdfQuery, BsdfType, Measure } from '../../core/bsdf-query.js';
import type { BuildContext } from '../../core/build-context.js';
import type * as param from '../../core/parameters.js';
import type { SurfaceHit } from '../../core/surface-hit.js';
import type { Color } from '../../math/color.js';
import { LOCAL_NORMAL, type Vec2, Vec3 } from '../../math/vector.js';
import { ConductorFresnel, conductorParameters } from '../../shading/bsdf/conductor-fresnel.js';
import { MicrofacetTerms } from '../../shading/microfacet.js';
import { Roughness, roughnessParameters } from '../../shading/roughness.js';

const parameters = { ...roughnessParameters, ...conductorParameters };

/** The microfacet (Cook-Torrance) BRDF, F D G / (4 cos θi cos θo): Walter et al. 2007, equation 20. */
export class RoughConductor extends Bsdf {
  static readonly summary =
    'A microfacet conductor, such as a rough or brushed metal. It is one-sided: black from behind.';
  static readonly parameters = parameters;

  private readonly fresnel: ConductorFresnel;
  private readonly roughness: Roughness;
  private readonly halfVector = new Vec3();
  private readonly terms = new MicrofacetTerms();

  constructor(values: param.Values<typeof parameters>, context: BuildContext) {
    super();
    this.fresnel = new ConductorFresnel(values, context);
    this.roughness = new Roughness(values, context);
    this.setComponents([BsdfType.GlossyReflection | BsdfType.FrontSide | this.fresnel.flags | this.roughness.flags]);
  }

  sample(query: BsdfQuery, u: Vec2): boolean {
    const { hit, wi, wo } = query;
    if (wi.z <= 0) return false;
    wo.setReflection(wi, this.roughness.at(hit).sample(wi, u, this.halfVector));
    query.setSampled(BsdfType.GlossyReflection, 0);
    this.evaluate(query, Measure.SolidAngle);
    return query.divideByPdf();
  }

  evaluate(query: BsdfQuery, measure: Measure): void {
    if (measure !== Measure.SolidAngle || !query.isInFront || !query.accepts(BsdfType.GlossyReflection, 0)) {
      query.setZero();
      return;
    }
    const { hit, wi, wo } = query;
    const halfVector = this.halfVector.setHalfway(wi, wo);
    const { D, G, pdf } = this.roughness.at(hit).evaluate(wi, wo, halfVector, this.terms);
    query.pdf = pdf / (4 * wi.dot(halfVector));
    this.fresnel.evaluate(hit, wi, halfVector, query.value).scale((D * G) / (4 * wi.z));
  }

  override getRoughness(hit: SurfaceHit): number {
    return this.roughness.at(hit).meanAlpha;
  }

  override getSpecularReflectance(hit: SurfaceHit, out: Color): Color {
    return out.copy(this.fresnel.specularReflectance.eval(hit));
  }

  override getDenoisingAlbedo(hit: SurfaceHit, out: Color): Color {
    return this.fresnel.evaluate(hit, LOCAL_NORMAL, LOCAL_NORMAL, out);
  }
}
