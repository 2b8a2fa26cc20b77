import { ClassType } from './class-type.js';
import type { ReconstructionFilter } from './filter.js';
import type { Rectangle } from './image-block.js';
import { SceneObject } from './scene-object.js';

/** The shape of the picture. The samples themselves are gathered in `ImageBlock`s. */
export abstract class Film extends SceneObject {
  get classType(): ClassType.Film {
    return ClassType.Film;
  }

  /** The whole film, which the camera's field of view spans. */
  abstract readonly width: number;
  abstract readonly height: number;
  /** The part of it that is rendered. */
  abstract readonly window: Rectangle;
  abstract readonly filter: ReconstructionFilter;
}
