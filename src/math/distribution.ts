import { sharedArray } from './shared-arrays.js';
import type { Vec2 } from './vector.js';

const BELOW_ONE = 1 - 2 ** -53;

/** One or more discrete distributions of equal size, a row each, as plain data in shared memory. */
export interface DistributionTable {
  readonly size: number;
  /** For each row, `size + 1` running sums from 0 to 1. */
  readonly sums: Float64Array;
  /** For each row and each of `size` equal parts of [0, 1), the first entry that reaches into it (Chen and Asau 1974). */
  readonly guide: Uint32Array;
  /** The sum of each row's weights. A row whose sum is zero is sampled uniformly. */
  readonly totals: Float64Array;
}

export function tabulate(
  size: number,
  rows: number,
  weightOf: (index: number, row: number) => number,
): DistributionTable {
  const table = {
    size,
    sums: sharedArray(Float64Array, rows * (size + 1)),
    guide: sharedArray(Uint32Array, rows * size),
    totals: sharedArray(Float64Array, rows),
  };
  for (let row = 0; row < rows; row++) {
    const sums = table.sums.subarray(row * (size + 1), (row + 1) * (size + 1));
    for (let i = 0; i < size; i++) sums[i + 1] = sums[i] + weightOf(i, row);
    const total = sums[size];
    table.totals[row] = total;
    for (let i = 1; i <= size; i++) sums[i] = total > 0 ? sums[i] / total : i / size;
    for (let part = 0, index = 0; part < size; part++) {
      while (Math.floor(sums[index + 1] * size) < part) index++;
      table.guide[row * size + part] = index;
    }
  }
  return table;
}

/**
 * Picks an entry of a row by `u.x`, in constant expected time, and stretches what is left of `u.x` back over [0, 1),
 * so that one sample can both choose a part and then a point in it.
 */
export function pick({ size, sums, guide }: DistributionTable, row: number, u: Vec2): number {
  const start = row * (size + 1);
  const x = u.x;
  let at = start + guide[row * size + ((x * size) | 0)];
  while (sums[at + 1] <= x) at++;
  u.x = Math.min((x - sums[at]) / (sums[at + 1] - sums[at]), BELOW_ONE);
  return at - start;
}

/** Like `pick`, for a yes with the given probability. */
export function decide(probability: number, u: Vec2): boolean {
  const x = u.x;
  const yes = x < probability;
  u.x = Math.min(yes ? x / probability : (x - probability) / (1 - probability), BELOW_ONE);
  return yes;
}
