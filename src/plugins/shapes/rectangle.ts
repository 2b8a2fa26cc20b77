import type { BuildContext } from '../../core/build-context.js';
import type { SurfaceHit } from '../../core/surface-hit.js';
import type { Vec2 } from '../../math/vector.js';
import { FacetedShape } from './faceted-shape.js';
import { type ShapeValues, shapeParameters } from './shape-parameters.js';

export class Rectangle extends FacetedShape {
  static readonly summary = 'The square from -1 to 1 in x and y, facing +z.';
  static readonly parameters = shapeParameters;

  constructor(values: ShapeValues, context: BuildContext) {
    super([{ centre: [0, 0, 0], u: [1, 0, 0], v: [0, 1, 0] }], values, context);
  }

  /** Lays the unit square over both triangles, which keeps samples better spread than choosing one of them would. */
  override samplePoint({ x, y }: Vec2, hit: SurfaceHit): void {
    const isFirst = x + y <= 1;
    hit.primitive = isFirst ? 0 : 1;
    hit.barycentrics.x = isFirst ? x : 1 - x;
    hit.barycentrics.y = isFirst ? y : 1 - y;
    this.triangles.describe(hit, this.isParametrized);
  }
}
