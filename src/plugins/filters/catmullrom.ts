import { ReconstructionFilter } from '../../core/filter.js';
import { cubic } from './mitchell.js';

export class CatmullRomFilter extends ReconstructionFilter {
  static readonly summary = 'The Mitchell filter with B = 0 and C = 1/2: sharper, with more ringing.';
  static readonly parameters = {};

  readonly radius = 2;

  eval(distance: number): number {
    return cubic(distance, 0, 0.5);
  }
}
