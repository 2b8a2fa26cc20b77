import { ClassType } from '../core/class-type.js';
import type { PropertyValue } from '../core/description.js';
import { InputError } from '../errors.js';
import type { Draft } from './draft.js';
import type { Ids } from './ids.js';
import type { WrittenObject } from './members.js';
import type { Tag, ValueReader } from './tag.js';

/** The spectra that have an id. A <ref> to one becomes a colour, which depends on the parameter that it fills. */
export class SharedSpectra {
  private readonly readers = new Map<Draft, (owner: ClassType, name: string) => PropertyValue>();

  constructor(private readonly ids: Ids) {}

  /** Returns false for a value tag that is not such a spectrum. */
  declare(tag: Tag, read: ValueReader): boolean {
    const id = tag.name === 'spectrum' && tag.has('type') && tag.optional('id');
    if (!id) return false;
    const standIn: Draft = {
      classType: ClassType.Texture,
      type: 'spectrum',
      properties: new Map(),
      children: [],
      unknownProperties: 'error',
    };
    this.ids.declare(id, standIn, tag.position);
    const colors = new Map<string, PropertyValue>();
    this.readers.set(standIn, (owner, name) => {
      const use = `${owner} ${name}`;
      const color = colors.get(use) ?? read(tag, owner, name);
      colors.set(use, color);
      return color;
    });
    return true;
  }

  /** The object, with a colour in place of each reference to a spectrum. */
  fillIn(object: WrittenObject): WrittenObject {
    if (this.readers.size === 0) return object;
    const members = object.members.map((member) => {
      if (!('target' in member)) return member;
      const { name, target, position } = member;
      const read = this.readers.get(this.ids.resolve(target, position));
      if (!read) return member;
      if (!name) throw new InputError('A <ref> to a spectrum needs the name of the parameter that it fills.', position);
      return { name, position, ...read(object.draft.classType, name) };
    });
    return { ...object, members };
  }
}
