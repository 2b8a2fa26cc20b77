import { ClassType } from '../core/class-type.js';
import { InputError } from '../errors.js';
import type { XmlElement } from './document.js';
import { quote } from './quote.js';
import type { Dialect } from './tag.js';
import { dropHarmlessProperties, upgradeMitsuba0 } from './upgrades.js';
import { MITSUBA_0_VALUES, MITSUBA_3_VALUES } from './values.js';

const table = <T>(entries: Record<string, T>): ReadonlyMap<string, T> => new Map(Object.entries(entries));

const MITSUBA_OBJECTS = table({
  shape: ClassType.Mesh,
  bsdf: ClassType.Bsdf,
  texture: ClassType.Texture,
  emitter: ClassType.Emitter,
  sensor: ClassType.Camera,
  film: ClassType.Film,
  rfilter: ClassType.ReconstructionFilter,
  sampler: ClassType.Sampler,
  integrator: ClassType.Integrator,
  medium: ClassType.Medium,
  phase: ClassType.PhaseFunction,
  volume: ClassType.Volume,
});

const UNSUPPORTED_TAGS = {
  animation: 'Give one <transform> instead.',
  subsurface: 'Give the shape a <bsdf> instead.',
  null: 'Remove it.',
};

const MITSUBA_3: Dialect = {
  slips: 'error',
  objectTags: MITSUBA_OBJECTS,
  valueTags: table(MITSUBA_3_VALUES),
  refusedTags: table({
    ...UNSUPPORTED_TAGS,
    blackbody: 'Only Mitsuba 0.x files have it. Use <spectrum type="blackbody">.',
    srgb: 'Only Mitsuba 0.x files have it. Give linear values in <rgb>.',
  }),
  normalizesRotationAxis: false,
  typeName: (written) => written,
  parameterName: (written) => written,
  upgrade: dropHarmlessProperties,
};

export const MITSUBA_0: Dialect = {
  slips: 'warning',
  objectTags: MITSUBA_OBJECTS,
  valueTags: table(MITSUBA_0_VALUES),
  refusedTags: table(UNSUPPORTED_TAGS),
  normalizesRotationAxis: true,
  typeName: (written) => written.toLowerCase(),
  parameterName(written, ownerType) {
    // A run of capitals is one word (intIOR), and a capital on its own stays (the B and C of mitchell).
    const name = written.replace(/(?<=[a-z])[A-Z]+/g, (word) => `_${word.toLowerCase()}`);
    return ownerType === 'diffuse' && name === 'diffuse_reflectance' ? 'reflectance' : name;
  },
  upgrade: upgradeMitsuba0,
};

const NORI_TAGS = ['test', 'camera', 'mesh', 'color'];

/** Tells a file's dialect from its root tag. */
export function detectDialect(root: XmlElement): Dialect {
  const version = root.attributes.get('version');
  if (version !== undefined && /^\d+(\.\d+){0,2}$/.test(version)) {
    return Number.parseInt(version, 10) < 2 ? MITSUBA_0 : MITSUBA_3;
  }
  if (version === undefined && hasNoriTags(root)) {
    throw new InputError('This looks like a Nori file. Nori files are not supported.', root.position);
  }
  const problem = version === undefined ? `<${root.name}> has no version` : `${quote(version)} is not a version`;
  const remedy = 'Write version="3.0.0" for names like to_world, or version="0.6.0" for names like toWorld.';
  throw new InputError(`${problem}. ${remedy}`, root.position);
}

function hasNoriTags(element: XmlElement): boolean {
  return NORI_TAGS.includes(element.name) || element.children.some(hasNoriTags);
}
