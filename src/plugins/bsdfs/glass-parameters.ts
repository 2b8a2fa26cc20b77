import * as param from '../../core/parameters.js';
import { energyParameters } from './energy.js';
import { boundaryParameters } from './refractive-indices.js';

/** Shared by the smooth, the rough and the thin dielectric. */
export const glassParameters = {
  ...boundaryParameters('bk7'),
  specular_reflectance: param.texture('Tints the reflection.', { default: 1, min: 0 }),
  specular_transmittance: param.texture('Tints the light that passes.', { default: 1, min: 0 }),
  ...energyParameters,
};
