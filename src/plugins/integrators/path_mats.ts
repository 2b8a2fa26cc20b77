import type { BuildContext } from '../../core/build-context.js';
import { TextbookPathTracer, type TextbookPathValues } from '../../transport/textbook-integrator.js';

export class PathMats extends TextbookPathTracer {
  static readonly summary =
    "Nori's path tracer with BSDF sampling alone. It cannot find delta emitters, such as point lights. Russian roulette is as in `path_mis`.";

  constructor(values: TextbookPathValues, context: BuildContext) {
    super('mats', values, context);
  }
}
