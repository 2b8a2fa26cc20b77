import { Bsdf } from '../../core/bsdf.js';
import { type BsdfQuery, BsdfType, Measure } from '../../core/bsdf-query.js';
import type { BuildContext } from '../../core/build-context.js';
import type * as param from '../../core/parameters.js';
import type { SurfaceHit } from '../../core/surface-hit.js';
import type { Color } from '../../math/color.js';
import { LOCAL_NORMAL } from '../../math/vector.js';
import { ConductorFresnel, conductorParameters } from '../../shading/bsdf/conductor-fresnel.js';
import { isSpecularReflection, setSpecularReflection } from '../../shading/bsdf/delta.js';

export class Conductor extends Bsdf {
  static readonly summary =
    'A smooth conductor, such as a polished metal or a mirror. It is one-sided: black from behind.';
  static readonly parameters = conductorParameters;

  private readonly fresnel: ConductorFresnel;

  constructor(values: param.Values<typeof conductorParameters>, context: BuildContext) {
    super();
    this.fresnel = new ConductorFresnel(values, context);
    this.setComponents([BsdfType.DeltaReflection | BsdfType.FrontSide | this.fresnel.flags]);
  }

  sample(query: BsdfQuery): boolean {
    setSpecularReflection(query);
    query.setSampled(BsdfType.DeltaReflection, 0);
    this.evaluate(query, Measure.Discrete);
    return query.pdf > 0;
  }

  evaluate(query: BsdfQuery, measure: Measure): void {
    const isAccepted = measure === Measure.Discrete && query.accepts(BsdfType.DeltaReflection, 0);
    if (isAccepted && query.isInFront && isSpecularReflection(query)) {
      this.fresnel.evaluate(query.hit, query.wi, LOCAL_NORMAL, query.value);
      query.pdf = 1;
    } else query.setZero();
  }

  override getSpecularReflectance(hit: SurfaceHit, out: Color): Color {
    return out.copy(this.fresnel.specularReflectance.eval(hit));
  }

  override getDenoisingAlbedo(hit: SurfaceHit, out: Color): Color {
    return this.fresnel.evaluate(hit, LOCAL_NORMAL, LOCAL_NORMAL, out);
  }
}
