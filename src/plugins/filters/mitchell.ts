import { ReconstructionFilter } from '../../core/filter.js';
import * as param from '../../core/parameters.js';

const parameters = {
  B: param.float('More of it blurs.', { default: 1 / 3 }),
  C: param.float('More of it rings.', { default: 1 / 3 }),
};

export class MitchellFilter extends ReconstructionFilter {
  static readonly summary = 'A cubic that trades blur against ringing.';
  static readonly parameters = parameters;

  readonly radius = 2;

  constructor(private readonly values: param.Values<typeof parameters>) {
    super();
  }

  eval(distance: number): number {
    return cubic(distance, this.values.B, this.values.C);
  }
}

/** Mitchell and Netravali 1988, equation 8. */
export function cubic(x: number, b: number, c: number): number {
  if (x < 1) return ((12 - 9 * b - 6 * c) * x ** 3 + (-18 + 12 * b + 6 * c) * x ** 2 + (6 - 2 * b)) / 6;
  return ((-b - 6 * c) * x ** 3 + (6 * b + 30 * c) * x ** 2 + (-12 * b - 48 * c) * x + (8 * b + 24 * c)) / 6;
}
