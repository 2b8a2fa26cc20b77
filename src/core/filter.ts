import { ClassType } from './class-type.js';
import { SceneObject } from './scene-object.js';

/** Spreads a sample over the pixels around it. The weight in the plane is the product of one for each axis. */
export abstract class ReconstructionFilter extends SceneObject {
  get classType(): ClassType.ReconstructionFilter {
    return ClassType.ReconstructionFilter;
  }

  /** In pixels. */
  abstract readonly radius: number;

  /** The weight at a distance from 0 to the radius. Its scale does not matter: pixels are divided by their weight. */
  abstract eval(distance: number): number;
}
