import { ClassType } from '../core/class-type.js';
import { MITSUBA_0 } from './dialects.js';
import type { XmlElement } from './document.js';
import { readTriple } from './numbers.js';
import type { Dialect, ValueReader } from './tag.js';

const SCALAR_TAGS = ['boolean', 'integer', 'float', 'string'];

const readColor: ValueReader = (tag) => {
  tag.expectLeaf('name', 'value');
  return { type: 'color', value: readTriple(tag, 'value', [3]) };
};

/** As much of Nori's format as its tests of BSDFs need. Names are camelCase, as in Mitsuba 0.x. */
export const NORI: Dialect = {
  ...MITSUBA_0,
  objectTags: new Map([['bsdf', ClassType.Bsdf]]),
  valueTags: new Map([
    ...[...MITSUBA_0.valueTags].filter(([name]) => SCALAR_TAGS.includes(name)),
    ['color', readColor],
  ]),
  refusedTags: new Map([
    ['scene', 'A <test> without a version is a Nori file. For a Mitsuba scene, give the <test> version="3.0.0".'],
  ]),
  // A conductor with no parameters is Nori's mirror.
  typeName: (written) => (written === 'mirror' ? 'conductor' : written),
  parameterName: (written, ownerType) =>
    ownerType === 'diffuse' && written === 'albedo' ? 'reflectance' : MITSUBA_0.parameterName(written, ownerType),
  upgrade() {},
};

export function isNoriTest({ name, attributes }: XmlElement): boolean {
  return name === 'test' && !attributes.has('version');
}
