import { makeImage } from '../support/scenes.js';

export const files = {
  ramp: makeImage(4, 4, (x, y) => 0.2 + 0.1 * x + 0.05 * y * y),
};

export const float = (name, value) => `<float name="${name}" value="${value}"/>`;
const string = (name, value) => `<string name="${name}" value="${value}"/>`;
export const flag = (name, value) => `<boolean name="${name}" value="${value}"/>`;
export const bsdf = (type, ...body) => `<bsdf type="${type}">${body.join('')}</bsdf>`;
export const bitmap = (name, file = 'ramp') =>
  `<texture type="bitmap" name="${name}">${string('filename', file)}</texture>`;

const GGX = string('distribution', 'ggx');
const WHITE = bsdf('diffuse', float('reflectance', 1));
const BRUSHED = float('alpha_u', 0.2) + float('alpha_v', 0.5);

/**
 * The materials that every check runs on. `lossless` ones must pass the white furnace exactly; the others may only lose.
 */
export const BSDF_TABLE = {
  diffuse: [{ xml: WHITE, lossless: true }, { xml: bsdf('diffuse', bitmap('reflectance')) }],
  conductor: [{ xml: bsdf('conductor'), lossless: true }, { xml: bsdf('conductor', string('material', 'Au')) }],
  dielectric: [
    { xml: bsdf('dielectric'), lossless: true },
    { xml: bsdf('dielectric', string('int_ior', 'air'), string('ext_ior', 'water'), bitmap('specular_transmittance')) },
  ],
  roughconductor: [
    { xml: bsdf('roughconductor', float('alpha', 0.3)) },
    { xml: bsdf('roughconductor', BRUSHED, string('material', 'Cu')) },
    { xml: bsdf('roughconductor', GGX, bitmap('alpha')) },
    { xml: bsdf('roughconductor', GGX, BRUSHED) },
    { xml: bsdf('roughconductor', BRUSHED, flag('sample_visible', false)) },
    { xml: bsdf('roughconductor', GGX, BRUSHED, flag('sample_visible', false)) },
  ],
  roughplastic: [
    { xml: bsdf('roughplastic', float('alpha', 0.25), float('diffuse_reflectance', 1)) },
    { xml: bsdf('roughplastic', GGX, float('alpha', 0.3), bitmap('diffuse_reflectance'), flag('nonlinear', true)) },
  ],
  twosided: [
    { xml: bsdf('twosided', WHITE), lossless: true },
    { xml: bsdf('twosided', bsdf('conductor'), bsdf('roughplastic', float('alpha', 0.3))) },
  ],
  mask: [
    { xml: bsdf('mask', bitmap('opacity'), bsdf('twosided', WHITE)), lossless: true },
    { xml: bsdf('mask', float('opacity', 0.7), bsdf('dielectric')), lossless: true },
  ],
  bumpmap: [
    { xml: bsdf('bumpmap', float('scale', 0.3), bitmap('map'), WHITE) },
    { xml: bsdf('bumpmap', float('scale', 0.2), bitmap('map'), bsdf('roughconductor', GGX, BRUSHED)) },
  ],
};
