import { type Integral, integrateSquare } from './quadrature.js';
import { pearson, type Statistic } from './statistics.js';
import { Vec2, Vec3 } from './vector.js';

/** Counts over the sphere, row by row. Rows run from +z to −z, and columns from +x through +y. */
export interface Histograms {
  readonly rows: number;
  readonly columns: number;
  readonly observed: Float64Array;
  readonly expected: Float64Array;
}

export interface FitOptions {
  /** Cells that expect fewer samples are pooled. */
  readonly leastExpected?: number;
  /** How often each cell is quartered, at the least, to integrate the density. */
  readonly leastDepth?: number;
}

/** The quadrature's error in a cell, in standard deviations of its count. */
const TOLERANCE = 0.02;
/** The first samples show the quadrature where the lobes are. */
const HINT_COUNT = 8192;

/** Sampled directions, in cells that are even in both angles, so that a lobe at a pole also spans several. */
export class DirectionHistogram {
  private readonly columns: number;
  /** A cell's side, in radians. */
  private readonly side: number;
  /** The last cell holds the samples that gave no direction. */
  private readonly observed: Float64Array;
  private readonly hints: Vec2[][];
  private total = 0;

  constructor(private readonly rows: number) {
    this.columns = 2 * rows;
    this.side = Math.PI / rows;
    this.observed = new Float64Array(rows * this.columns + 1);
    this.hints = Array.from({ length: rows * this.columns }, () => []);
  }

  add({ x, y, z }: Vec3): void {
    const theta = Math.atan2(Math.sqrt(x * x + y * y), z);
    const phi = (Math.atan2(y, x) + 2 * Math.PI) % (2 * Math.PI);
    const row = Math.min(Math.floor(theta / this.side), this.rows - 1);
    const cell = row * this.columns + Math.min(Math.floor(phi / this.side), this.columns - 1);
    this.observed[cell]++;
    if (this.total++ < HINT_COUNT) this.hints[cell].push(new Vec2(phi, theta));
  }

  /** Counts a sample that the density does not cover. Their share must be what its integral leaves of 1. */
  addNothing(): void {
    this.observed[this.observed.length - 1]++;
    this.total++;
  }

  /** Compares the counts with a density by solid angle. */
  fit(pdf: (direction: Vec3) => number, options: FitOptions = {}): { statistic: Statistic; histograms: Histograms } {
    const { rows, columns, observed, total } = this;
    const cells = this.integrate(pdf, options.leastDepth ?? 1);
    const covered = cells.reduce((sum, { value }) => sum + value, 0);
    const error = cells.reduce((sum, { error }) => sum + error, 1e-6 * total);
    // The remainder carries the error of all cells, so it is given the benefit of that doubt.
    const rest = Math.min(Math.max(observed[cells.length], total - covered - error), total - covered + error);
    const expected = Float64Array.from([...cells.map(({ value }) => value), rest]);
    const histograms = { rows, columns, observed: observed.subarray(0, -1), expected: expected.subarray(0, -1) };

    const impossible = (reason: string) => ({ statistic: { kind: 'impossible', reason } as const, histograms });
    if (!Number.isFinite(covered)) return impossible('the density is negative or not finite in places');
    if (rest < -Math.sqrt(total)) return impossible(`the density integrates to ${(covered / total).toPrecision(4)}`);
    expected[cells.length] = Math.max(rest, 0);
    return { statistic: pearson(observed, expected, options.leastExpected), histograms };
  }

  /** The expected count of each cell. */
  private integrate(pdf: (direction: Vec3) => number, leastDepth: number): Integral[] {
    const { columns, side, observed, total } = this;
    const direction = new Vec3();
    const integrand = (phi: number, theta: number): number => {
      const sine = Math.sin(theta);
      const density = pdf(direction.set(sine * Math.cos(phi), sine * Math.sin(phi), Math.cos(theta)));
      return density >= 0 ? total * density * sine : Number.NaN;
    };
    return this.hints.map((hints, cell) => {
      const square = { x: (cell % columns) * side, y: Math.floor(cell / columns) * side, side };
      const tolerance = TOLERANCE * Math.sqrt(Math.max(observed[cell], 1));
      return integrateSquare(integrand, square, { tolerance, leastDepth, hints });
    });
  }
}
