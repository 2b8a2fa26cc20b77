import type { BuildContext } from '../../core/build-context.js';
import { TextbookPathTracer, type TextbookPathValues } from '../../transport/textbook-integrator.js';

export class PathMis extends TextbookPathTracer {
  static readonly summary =
    "Nori's path tracer with next-event estimation and BSDF sampling, combined by the balance heuristic. Russian roulette starts at the third bounce; the survival probability is the largest throughput channel times η², at most 0.99.";

  constructor(values: TextbookPathValues, context: BuildContext) {
    super('mis', values, context);
  }
}
