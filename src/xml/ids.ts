import { formatPosition, InputError, type SourcePosition, suggest } from '../errors.js';
import type { Draft } from './draft.js';
import { LIMITS, MOST_NAMES_COMPARED } from './limits.js';
import { quote } from './quote.js';

/** The ids of a scene and its includes. Each names an object, or is an alias of another id. */
export class Ids {
  private readonly entries = new Map<string, { target: Draft | string; position: SourcePosition }>();

  declare(id: string, target: Draft | string, position: SourcePosition): void {
    const earlier = this.entries.get(id);
    if (earlier) {
      throw new InputError(`The id ${quote(id)} is already used at ${formatPosition(earlier.position)}.`, position);
    }
    this.entries.set(id, { target, position });
  }

  /** Refuses a broken alias even if nothing refers to it. */
  checkAliases(): void {
    for (const { target, position } of this.entries.values()) this.resolve(target, position);
  }

  resolve(start: Draft | string, position: SourcePosition): Draft {
    const followed: string[] = [];
    let target = start;
    while (typeof target === 'string') {
      if (followed.includes(target)) throw new InputError(`The alias ${quote(target)} leads back to itself.`, position);
      if (followed.push(target) > LIMITS.depth) {
        throw new InputError(`Aliases form a chain longer than the limit of ${LIMITS.depth}.`, position);
      }
      target = this.entries.get(target)?.target ?? this.refuseUnknown(target, position);
    }
    return target;
  }

  private refuseUnknown(id: string, position: SourcePosition): never {
    const known = [...this.entries.keys()].filter((other) => other.length <= 256).slice(0, MOST_NAMES_COMPARED);
    throw new InputError(`No object has the id ${quote(id)}.${suggest(id, known)}`, position);
  }
}
