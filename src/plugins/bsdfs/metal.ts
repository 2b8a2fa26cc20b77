import { variationOf } from '../../core/bsdf.js';
import type { BsdfType } from '../../core/bsdf-query.js';
import type { BuildContext } from '../../core/build-context.js';
import * as param from '../../core/parameters.js';
import type { SurfaceHit } from '../../core/surface-hit.js';
import { ConstantTexture, type Texture } from '../../core/texture.js';
import { Color } from '../../math/color.js';
import type { Vec3 } from '../../math/vector.js';
import { CONDUCTORS } from './conductor-table.js';
import { conserveEnergy, energyParameters } from './energy.js';
import { refractiveIndex } from './refractive-indices.js';

export const metalParameters = {
  material: param.choice('A measured conductor. "none" is an ideal mirror.', Object.keys(CONDUCTORS), {
    default: 'none',
  }),
  eta: param.texture('In place of `material`: the real part of the index of refraction.', { min: 0 }),
  k: param.texture('And its imaginary part.', { min: 0 }),
  ext_eta: refractiveIndex('The index of refraction in front of the surface.', 'vacuum'),
  specular_reflectance: param.texture('Tints the reflection.', { default: 1, min: 0 }),
  ...energyParameters,
};

/** How much a smooth patch of a conductor reflects. */
export class Metal {
  readonly tint: Texture;
  readonly variation: BsdfType;
  private readonly eta: Texture;
  private readonly k: Texture;
  private readonly outsideEta: number;
  private readonly index = { real: new Color(), imaginary: new Color() };

  constructor(values: param.Values<typeof metalParameters>, context: BuildContext) {
    const measured = CONDUCTORS[values.material];
    if (values.material !== 'none' && values.eta && values.k) {
      context.warn('"eta" and "k" replace all of "material".', 'material');
    }
    this.eta = values.eta ?? new ConstantTexture(new Color(...measured.eta));
    this.k = values.k ?? new ConstantTexture(new Color(...measured.k));
    this.outsideEta = values.ext_eta;
    this.tint = conserveEnergy(values, 'specular_reflectance', context);
    this.variation = variationOf(this.eta, this.k, this.tint);
  }

  reflectance(hit: SurfaceHit, direction: Vec3, normal: Vec3, out: Color): Color {
    const { real, imaginary } = this.index;
    real.copy(this.eta.eval(hit)).scale(1 / this.outsideEta);
    imaginary.copy(this.k.eval(hit)).scale(1 / this.outsideEta);
    return fresnelColor(direction, normal, real, imaginary, out).multiply(this.tint.eval(hit));
  }
}

function fresnelColor(direction: Vec3, normal: Vec3, eta: Color, k: Color, out: Color): Color {
  const cosine = direction.dot(normal);
  out.r = fresnel(cosine, eta.r, k.r);
  out.g = fresnel(cosine, eta.g, k.g);
  out.b = fresnel(cosine, eta.b, k.b);
  return out;
}

/** Fresnel's equations for a complex index, in real numbers: a + ib is the square root of (eta + ik)² - sin²θ. */
function fresnel(cosine: number, eta: number, k: number): number {
  const cos2 = cosine * cosine;
  const sin2 = 1 - cos2;
  const real = eta * eta - k * k - sin2;
  const modulus = Math.sqrt(real * real + 4 * eta * eta * k * k);
  const cross = cosine * Math.sqrt(2 * Math.abs(modulus + real));
  const perpendicular = (modulus + cos2 - cross) / (modulus + cos2 + cross);
  // The mean of 1 and the ratio of the parallel reflectance to the perpendicular one.
  const sum = cos2 * modulus + sin2 * sin2 + Number.MIN_VALUE;
  return (perpendicular * sum) / (sum + cross * sin2);
}
