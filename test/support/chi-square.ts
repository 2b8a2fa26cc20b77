import jStat from 'jstat';
import { spherical } from './random.js';

/** Small enough that the whole suite, with its fixed seeds, is unlikely to hold one false alarm. */
export const SIGNIFICANCE = 1e-5;

/** Pearson's p-value. Cells that expect fewer than five are pooled. */
export function chiSquare(observed, expected) {
  const cells = [];
  const pool = [0, 0];
  expected.forEach((count, i) => {
    if (count >= 5) cells.push([observed[i], count]);
    else [pool[0], pool[1]] = [pool[0] + observed[i], pool[1] + count];
  });
  // Too small a pool has no chi-square law, but must still be nearly empty.
  if (pool[1] >= 5) cells.push(pool);
  else if (pool[0] > 25) return 0;
  const statistic = cells.reduce((sum, [seen, wanted]) => sum + (seen - wanted) ** 2 / wanted, 0);
  return cells.length < 2 ? 1 : 1 - jStat.chisquare.cdf(statistic, cells.length - 1);
}

const [ROWS, COLUMNS] = [10, 20];

/** The p-value for `sample()`, which gives a direction or nothing, following `pdf(direction)`. */
export function sphericalChiSquare(sample, pdf, { samples = 30_000, steps = 12 } = {}) {
  // Rows are even in angle, not in cosine, so that quadrature also resolves a lobe at a pole. The last cell is "nothing".
  const observed = new Array(ROWS * COLUMNS + 1).fill(0);
  for (let i = 0; i < samples; i++) {
    const direction = sample();
    if (!direction) observed[ROWS * COLUMNS]++;
    else {
      const row = Math.min(Math.floor((Math.acos(direction.z) / Math.PI) * ROWS), ROWS - 1);
      const turns = (1 + Math.atan2(direction.y, direction.x) / (2 * Math.PI)) % 1;
      observed[row * COLUMNS + Math.floor(turns * COLUMNS)]++;
    }
  }
  const expected = new Array(ROWS * COLUMNS).fill(0);
  const step = Math.PI / ROWS / steps;
  for (let i = 0; i < ROWS * steps; i++) {
    const solidAngle = (Math.cos(i * step) - Math.cos((i + 1) * step)) * step;
    for (let j = 0; j < COLUMNS * steps; j++) {
      const density = pdf(spherical(Math.cos((i + 0.5) * step), (j + 0.5) * step));
      expected[Math.floor(i / steps) * COLUMNS + Math.floor(j / steps)] += samples * density * solidAngle;
    }
  }
  // What is left over carries the whole quadrature's error, so it counts only where it is well above that.
  const rest = samples - expected.reduce((sum, count) => sum + count);
  if (Math.abs(rest) < samples / 100 && observed.at(-1) < samples / 50) return chiSquare(observed, expected);
  return rest > 0 ? chiSquare(observed, [...expected, rest]) : 0;
}
