import type { BuildContext } from '../../core/build-context.js';
import { TextbookPathTracer, type TextbookPathValues } from '../../transport/textbook-integrator.js';

export class PathEms extends TextbookPathTracer {
  static readonly summary =
    "Nori's path tracer with next-event estimation alone. An emitter that a BSDF sample hits counts only after a specular bounce. Russian roulette is as in `path_mis`.";

  constructor(values: TextbookPathValues, context: BuildContext) {
    super('ems', values, context);
  }
}
