import type { LightSample } from '../../core/emitter.js';
import type { Color } from '../../math/color.js';
import { type DistributionTable, pick, tabulate } from '../../math/distribution.js';
import type { Vec2, Vec3 } from '../../math/vector.js';
import { BilinearPatch } from '../../math/warp.js';
import { TexelCell, type Texels } from '../textures/texels.js';

/** How often each cell between four texels is sampled: by its luminance and its solid angle. */
export interface CellTables {
  readonly rows: DistributionTable;
  readonly columns: DistributionTable;
  /** For each row of cells, the sine of its middle's angle from the pole. */
  readonly sines: Float64Array;
}

/**
 * Radiance from a latitude-longitude image, sampled in proportion to its luminance. As in Mitsuba 3.9, +y is up, the
 * left edge faces -z and the centre +z; columns are centred on texels, but the first and last rows lie on the poles.
 */
export class LatLongMap {
  private readonly cell = new TexelCell();
  private readonly patch = new BilinearPatch();
  /** Rows of cells: one fewer than of texels. */
  private readonly rowCount: number;
  private readonly tables: CellTables;

  constructor(
    private readonly texels: Texels,
    share: (make: () => CellTables) => CellTables,
  ) {
    this.rowCount = Math.max(texels.height - 1, 1);
    this.tables = share(() => this.tabulateCells());
  }

  /** Sets `direction` in the map's own space, `radiance` and `pdf`. */
  sample(u: Vec2, light: LightSample): void {
    const { cell, tables } = this;
    const row = pick(tables.rows, 0, u);
    const column = pick(tables.columns, row, u.swap());
    this.loadCell(column, row);
    const { x, y } = this.patch.sample(u, cell.fraction);

    const azimuth = (2 * Math.PI * (column + x + 0.5)) / this.texels.width;
    const polar = (Math.PI * (row + y)) / this.rowCount;
    const sine = Math.sin(polar);
    light.direction.x = sine * Math.sin(azimuth);
    light.direction.y = Math.cos(polar);
    light.direction.z = -sine * Math.cos(azimuth);
    this.shine(light.direction, row, light);
  }

  /** Sets `radiance` and `pdf` for a unit direction in the map's own space. */
  evaluate(direction: Vec3, light: LightSample): void {
    const { width } = this.texels;
    // A whole turn is added to keep it positive.
    const x = (1 + Math.atan2(direction.x, -direction.z) / (2 * Math.PI)) * width - 0.5;
    const y = (Math.acos(Math.max(-1, Math.min(direction.y, 1))) / Math.PI) * this.rowCount;
    const row = Math.min(y | 0, this.rowCount - 1);
    this.loadCell((x | 0) % width, row);
    this.cell.fraction.x = x - (x | 0);
    this.cell.fraction.y = y - row;
    this.shine(direction, row, light);
  }

  private loadCell(column: number, row: number): void {
    const { texels, cell, patch } = this;
    texels.readCell(
      column,
      column + 1 < texels.width ? column + 1 : 0,
      row,
      Math.min(row + 1, texels.height - 1),
      cell,
    );
    patch.topLeft = weightOf(cell.topLeft);
    patch.topRight = weightOf(cell.topRight);
    patch.bottomLeft = weightOf(cell.bottomLeft);
    patch.bottomRight = weightOf(cell.bottomRight);
  }

  private shine({ x, z }: Vec3, row: number, light: LightSample): void {
    const { cell, tables } = this;
    cell.interpolate(light.radiance);
    const total = tables.rows.totals[0];
    const perCell = total > 0 ? (this.patch.weightAt(cell.fraction) * tables.sines[row]) / total : 0;
    const cellSolidAngle =
      (2 * Math.PI * Math.PI * Math.sqrt(x * x + z * z + 1e-30)) / (this.texels.width * this.rowCount);
    light.pdf = perCell / cellSolidAngle;
  }

  private tabulateCells(): CellTables {
    const { patch, rowCount } = this;
    const columns = tabulate(this.texels.width, rowCount, (column, row) => {
      this.loadCell(column, row);
      return (patch.topLeft + patch.topRight + patch.bottomLeft + patch.bottomRight) / 4;
    });
    const sines = Float64Array.from({ length: rowCount }, (_, row) => Math.sin((Math.PI * (row + 0.5)) / rowCount));
    return { columns, sines, rows: tabulate(rowCount, 1, (row) => columns.totals[row] * sines[row]) };
  }
}

/** A negative or broken texel must not spoil the sampling of the others. */
function weightOf({ luminance }: Color): number {
  return luminance > 0 && luminance < Number.POSITIVE_INFINITY ? luminance : 0;
}
