import { ReconstructionFilter } from '../../core/filter.js';
import * as param from '../../core/parameters.js';

const parameters = {
  stddev: param.float('The standard deviation, in pixels. The radius is four times this.', {
    default: 0.5,
    min: 0.125,
    max: 4,
  }),
};

const DEVIATIONS = 4;

export class GaussianFilter extends ReconstructionFilter {
  static readonly summary = 'A bell curve: slightly soft, and free of ringing. The default filter.';
  static readonly parameters = parameters;

  readonly radius: number;

  constructor(values: param.Values<typeof parameters>) {
    super();
    this.radius = DEVIATIONS * values.stddev;
  }

  eval(distance: number): number {
    // Lowered so that it ends at zero.
    return bell((DEVIATIONS * distance) / this.radius) - bell(DEVIATIONS);
  }
}

function bell(deviations: number): number {
  return Math.exp(-0.5 * deviations * deviations);
}
