import { ClassType } from '../core/class-type.js';
import type { Property } from '../core/description.js';
import { InputError } from '../errors.js';
import type { Draft, Upgrade } from './draft.js';

/** By plugin type: what would silently differ if a Mitsuba 0.x plugin were read by Mitsuba 3's rules. */
const MITSUBA_0_UPGRADES = new Map<string, readonly Upgrade[]>([
  ['scene', [keepLastSensor, defaultToDirect]],
  ['sphere', [unscaleCenter]],
  ['diffuse', [conserveEnergy]],
  ['conductor', [conserveEnergy, defaultToCopperInAir]],
  ['roughconductor', [conserveEnergy, defaultToCopperInAir]],
  ['dielectric', [conserveEnergy]],
  ['roughdielectric', [conserveEnergy]],
  ['thindielectric', [conserveEnergy]],
  ['plastic', [conserveEnergy]],
  ['roughplastic', [conserveEnergy]],
  ['sunsky', [refuseSunSky]],
  ['bitmap', [foldUvTransform, gammaToRaw]],
  ['checkerboard', [foldUvTransform]],
]);

/** Strings that 0.x reads in any letter case. */
const KEYWORDS = [
  'distribution',
  'fov_axis',
  'filter_type',
  'wrap_mode',
  'file_format',
  'pixel_format',
  'int_ior',
  'ext_ior',
  'ext_eta',
];

export function upgradeMitsuba0(draft: Draft): void {
  dropHarmlessProperties(draft);
  lowerCaseKeywords(draft);
  for (const upgrade of MITSUBA_0_UPGRADES.get(draft.type) ?? []) upgrade(draft);
}

/** Exporters write these into files of every version. */
export function dropHarmlessProperties({ classType, properties }: Draft): void {
  if (classType !== ClassType.Film) return;
  for (const name of ['banner', 'high_quality_edges', 'highQualityEdges']) properties.delete(name);
}

function lowerCaseKeywords(draft: Draft): void {
  for (const name of KEYWORDS) {
    const keyword = draft.properties.get(name);
    if (keyword?.type !== 'string') continue;
    put(draft, { ...keyword, value: keyword.value.toLowerCase().replace('luminancealpha', 'luminance_alpha') });
  }
}

/** It has Mitsuba 3's name, but another up axis and other defaults. */
function refuseSunSky({ position }: Draft): void {
  throw new InputError('The "sunsky" of Mitsuba 0.x is not supported. Include one from a version 3 file.', position);
}

function keepLastSensor(scene: Draft): void {
  const last = scene.children.findLast(({ target }) => target.classType === ClassType.Camera);
  scene.children = scene.children.filter((link) => link === last || link.target.classType !== ClassType.Camera);
}

function defaultToDirect({ children }: Draft): void {
  const classType = ClassType.Integrator;
  if (children.some(({ target }) => target.classType === classType)) return;
  children.push({
    target: { classType, type: 'direct', properties: new Map(), children: [], unknownProperties: 'warning' },
  });
}

/** In 0.x the scale of `to_world` acts on the radius only. Mitsuba 3 applies it to the centre too. */
function unscaleCenter(sphere: Draft): void {
  const center = sphere.properties.get('center');
  const toWorld = sphere.properties.get('to_world');
  if (center?.type !== 'vector' || toWorld?.type !== 'transform') return;
  const scale = Math.hypot(...toWorld.value.slice(0, 3));
  const [x, y, z] = center.value;
  if (scale > 0) put(sphere, { ...center, value: [x / scale, y / scale, z / scale] });
}

/** 0.x scales a reflectance above 1 down, unless it is told not to. */
function conserveEnergy(bsdf: Draft): void {
  const name = 'ensure_energy_conservation';
  if (!bsdf.properties.has(name)) put(bsdf, { name, type: 'boolean', value: true, position: bsdf.position });
}

function defaultToCopperInAir(conductor: Draft): void {
  const { properties, children, position } = conductor;
  const has = (name: string): boolean => properties.has(name) || children.some((child) => child.name === name);
  const isSpecified = has('material') || (has('eta') && has('k'));
  if (!isSpecified) put(conductor, { name: 'material', type: 'string', value: 'Cu', position });
  if (!has('ext_eta')) put(conductor, { name: 'ext_eta', type: 'string', value: 'air', position });
}

/** 0.x scales uv first, then adds the offset. */
function foldUvTransform(texture: Draft): void {
  const given = ['uvscale', 'uscale', 'vscale', 'uoffset', 'voffset'].map((name) => takeNumber(texture, name));
  if (given.every((value) => value === undefined)) return;
  const toUv = texture.properties.get('to_uv');
  if (toUv) throw new InputError('Give either "to_uv" or the uv scales and offsets, not both.', toUv.position);
  const [scale = 1, uScale = scale, vScale = scale, uOffset = 0, vOffset = 0] = given;
  const value = [uScale, 0, 0, 0, 0, vScale, 0, 0, 0, 0, 1, 0, uOffset, vOffset, 0, 1];
  put(texture, { name: 'to_uv', type: 'transform', value, position: texture.position });
}

/** A gamma of 1 is linear, -1 is sRGB and 0 is the format's own. Any other stays, to be reported as unread. */
function gammaToRaw(bitmap: Draft): void {
  const gamma = bitmap.properties.get('gamma');
  if (gamma?.value === 1) put(bitmap, { name: 'raw', type: 'boolean', value: true, position: gamma.position });
  if (gamma?.value === 1 || gamma?.value === 0 || gamma?.value === -1) bitmap.properties.delete('gamma');
}

function put(draft: Draft, property: Property): void {
  draft.properties.set(property.name, property);
}

function takeNumber({ properties }: Draft, name: string): number | undefined {
  const property = properties.get(name);
  if (property === undefined) return undefined;
  if (typeof property.value !== 'number') throw new InputError(`"${name}" must be a <float>.`, property.position);
  properties.delete(name);
  return property.value;
}
