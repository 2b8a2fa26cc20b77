import type { Dice } from './dice.js';
import { ASSET_COUNTS } from './random-assets.js';

type Property = number | string | readonly number[];

/** An XML element. A property that is a list is a colour, and one that starts with "<" is a nested texture. */
export function element(
  tag: string,
  type: string,
  properties: Record<string, Property> = {},
  ...children: string[]
): string {
  const lines = Object.entries(properties).map(([name, value]) => {
    if (typeof value === 'number') return `<float name="${name}" value="${value}"/>`;
    if (typeof value !== 'string') return `<rgb name="${name}" value="${value.join(' ')}"/>`;
    return value.startsWith('<') ? value.replace(' ', ` name="${name}" `) : `<string name="${name}" value="${value}"/>`;
  });
  return `<${tag} type="${type}">${[...lines, ...children].join('')}</${tag}>\n`;
}

function texture(dice: Dice): string {
  const toUv = `<transform name="to_uv"><scale value="${dice.logUniform(0.4, 8)}"/></transform>`;
  if (dice.chance(0.08))
    return element('texture', 'checkerboard', { color0: dice.albedo(), color1: dice.albedo() }, toUv);
  return element('texture', 'bitmap', { filename: `texture-${dice.integer(0, ASSET_COUNTS.texture - 1)}.pfm` }, toUv);
}

const colorOf = (dice: Dice): Property => (dice.chance(0.4) ? texture(dice) : dice.albedo());
const roughnessOf = (dice: Dice): Record<string, Property> => ({
  distribution: dice.pick(['ggx', 'beckmann']),
  alpha: dice.chance(0.08) ? texture(dice) : dice.logUniform(0.01, 0.4),
});
const metalOf = (dice: Dice): Record<string, Property> =>
  dice.chance(0.5) ? { material: dice.pick(['Au', 'Cu', 'Al', 'Cr']) } : { specular_reflectance: colorOf(dice) };

export const diffuse = (dice: Dice): string => element('bsdf', 'diffuse', { reflectance: colorOf(dice) });
const plastic = (dice: Dice): string => element('bsdf', 'plastic', { diffuse_reflectance: colorOf(dice) });
const roughPlastic = (dice: Dice): string =>
  element('bsdf', 'roughplastic', {
    diffuse_reflectance: colorOf(dice),
    alpha: dice.logUniform(0.03, 0.3),
    distribution: 'ggx',
  });
const mirror = (dice: Dice): string => element('bsdf', 'conductor', metalOf(dice));
const roughMetal = (dice: Dice): string =>
  element('bsdf', 'roughconductor', { ...metalOf(dice), ...roughnessOf(dice) });
const principled = (dice: Dice): string =>
  element('bsdf', 'principled', {
    base_color: colorOf(dice),
    roughness: dice.uniform(0.1, 0.7),
    metallic: dice.uniform(0, 1),
  });

export const twoSided = (bsdf: string): string => element('bsdf', 'twosided', {}, bsdf);

function opaque(dice: Dice, kinds: readonly ((dice: Dice) => string)[]): string {
  const bsdf = twoSided(dice.pick(kinds)(dice));
  return dice.chance(0.07)
    ? element('bsdf', 'bumpmap', { scale: dice.logUniform(0.002, 0.03) }, bsdf, texture(dice))
    : bsdf;
}

export function wallMaterial(dice: Dice): string {
  if (dice.chance(0.55)) return twoSided(element('bsdf', 'diffuse', { reflectance: dice.albedo() }));
  return opaque(dice, [diffuse, diffuse, diffuse, diffuse, roughPlastic, roughPlastic, plastic, roughMetal]);
}

export const floorMaterial = (dice: Dice): string =>
  opaque(dice, [diffuse, diffuse, diffuse, roughPlastic, roughPlastic, plastic, roughMetal]);
export const glossyMaterial = (dice: Dice): string =>
  opaque(dice, [roughMetal, roughMetal, roughMetal, roughPlastic, mirror]);

/** For a closed shape, which may be glass. */
export function objectMaterial(dice: Dice): string {
  if (dice.chance(0.09)) return element('bsdf', 'dielectric', { specular_transmittance: dice.lightColor() });
  if (dice.chance(0.03)) return element('bsdf', 'roughdielectric', roughnessOf(dice));
  if (dice.chance(0.03)) return element('bsdf', 'mask', { opacity: texture(dice) }, twoSided(diffuse(dice)));
  return opaque(dice, [
    diffuse,
    diffuse,
    diffuse,
    diffuse,
    diffuse,
    plastic,
    roughPlastic,
    roughPlastic,
    mirror,
    roughMetal,
    roughMetal,
    principled,
  ]);
}
