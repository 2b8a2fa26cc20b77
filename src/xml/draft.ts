import type { ClassType } from '../core/class-type.js';
import type { Property } from '../core/description.js';
import type { SourcePosition } from '../errors.js';

/** A plugin whose references are resolved, open to change until it goes into the description. */
export interface Draft {
  readonly classType: ClassType;
  readonly type: string;
  readonly id?: string;
  readonly properties: Map<string, Property>;
  children: DraftLink[];
  readonly unknownProperties: 'error' | 'warning';
  readonly position?: SourcePosition;
}

export interface DraftLink {
  readonly name?: string;
  readonly target: Draft;
  readonly position?: SourcePosition;
}

/** Rewrites a plugin so that Mitsuba 3's rules give it the meaning that it has in its own dialect. */
export type Upgrade = (draft: Draft) => void;
