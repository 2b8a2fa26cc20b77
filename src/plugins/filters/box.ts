import { ReconstructionFilter } from '../../core/filter.js';

export class BoxFilter extends ReconstructionFilter {
  static readonly summary = 'Gives each sample to its own pixel alone. Sharp, but the noisiest and the most aliased.';
  static readonly parameters = {};

  readonly radius = 0.5;

  eval(): number {
    return 1;
  }
}
