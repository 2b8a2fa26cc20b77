import type { Histograms } from '../math/direction-histogram.js';
import type { Statistic } from '../math/statistics.js';
import { ClassType } from './class-type.js';
import * as param from './parameters.js';
import type { Sampler } from './sampler.js';
import { SceneObject } from './scene-object.js';

export const testParameters = {
  significance_level: param.float('The chance that a correct subject fails any of the sub-tests.', {
    default: 0.01,
    min: 1e-9,
    below: 1,
  }),
};

/** A bound for `sample_count` that keeps a sample's index within 31 bits. */
export const MOST_TEST_SAMPLES = 1e9;

export interface SubTest {
  /** What is tested, such as a BSDF and an angle. */
  readonly label: string;
  /** The sampler gives independent numbers, and stands at its first sample. */
  run(sampler: Sampler): Measurement;
}

export interface Measurement {
  readonly statistic: Statistic;
  /** What was measured, in words. */
  readonly detail?: string;
  readonly histograms?: Histograms;
}

/** A statistical test of the plugins that it holds. It only measures: the runner finds the p-values, and judges. */
export abstract class Test extends SceneObject {
  readonly significanceLevel: number;

  constructor(values: param.Values<typeof testParameters>) {
    super();
    this.significanceLevel = values.significance_level;
  }

  get classType(): ClassType.Test {
    return ClassType.Test;
  }

  abstract subTests(): SubTest[];
}
