import type { BuildContext } from '../../core/build-context.js';
import type { Camera } from '../../core/camera.js';
import { Integrator } from '../../core/integrator.js';
import * as param from '../../core/parameters.js';
import type { Sampler } from '../../core/sampler.js';
import { SplatList } from '../../core/splats.js';
import type { World } from '../../core/world.js';
import type { Color } from '../../math/color.js';
import type { Ray } from '../../math/ray.js';
import { BidirectionalTracer, type Strategies } from '../../transport/bidirectional/bidirectional-tracer.js';
import { ChainScheduler } from '../../transport/metropolis/chain-scheduler.js';
import { pathParameters } from '../../transport/path-parameters.js';
import { PathIntegrator } from './path.js';

const parameters = {
  ...pathParameters,
  bidirectional: param.boolean('Builds paths by bidirectional path tracing. Otherwise it uses path tracing.', true),
  direct_samples: param.integer(
    'At -1, the Markov chains render direct light too. At any other value, each sample of a pixel estimates it once.',
    { default: 16, min: -1 },
  ),
  luminance_samples: param.integer(
    'The minimum number of bootstrap paths: the independent paths of the first pass, which seed the first chains.',
    { default: 100000, min: 0, max: 1e9 },
  ),
  p_large: param.float('The probability of a large step, which proposes an independent path.', {
    default: 0.3,
    above: 0,
    max: 1,
  }),
  kelemen_style_weights: param.boolean('Also counts large steps as independent samples, which helps dark areas.', true),
  kelemen_style_mutation: param.boolean(
    'Small steps are log-uniform between `mutation_size_low` and `mutation_size_high`. Otherwise they are Gaussian.',
    true,
  ),
  mutation_size_low: param.float('The minimum size of a small step.', { default: 1 / 1024, above: 0, max: 1 }),
  mutation_size_high: param.float('The maximum size of a small step.', { default: 1 / 64, above: 0, max: 1 }),
  two_stage: param.ignored(param.boolean('In Mitsuba it changes only the noise.', false)),
  first_stage_size_reduction: param.ignored(param.integer('It only configures `two_stage`, which has no effect.')),
  direct_sampling: param.ignored(param.boolean('Next-event estimation is always on, which is less noisy.', true)),
  work_units: param.ignored(param.integer("The number of work units follows from the film's size.")),
};

export class MetropolisIntegrator extends Integrator {
  static readonly summary =
    'Primary sample space Metropolis light transport: Markov chains mutate paths, and stay near those that carry light.';
  static readonly parameters = parameters;

  override readonly splats = new SplatList();
  override readonly isPerPixel = false;
  /** Paths of up to this many segments are path traced pixel by pixel. The Markov chains render the longer ones. */
  private readonly directDepth: number;
  private readonly directIntegrator: PathIntegrator;
  private chains!: ChainScheduler;

  constructor(
    private readonly values: param.Values<typeof parameters>,
    private readonly context: BuildContext,
  ) {
    super();
    if (values.mutation_size_low > values.mutation_size_high) {
      throw context.error('"mutation_size_low" must not be above "mutation_size_high".', 'mutation_size_low');
    }
    this.directDepth = values.direct_samples < 0 ? 1 : 2;
    const max_depth = values.max_depth < 0 ? this.directDepth : Math.min(values.max_depth, this.directDepth);
    this.directIntegrator = new PathIntegrator({ ...values, max_depth });
  }

  override prepare(world: World, camera: Camera): void {
    const { values } = this;
    const strategies: Strategies = {
      method: values.bidirectional ? 'bidirectional' : 'path tracing',
      hasLightImage: values.bidirectional,
      minDepth: this.directDepth + 1,
    };
    const tracer = new BidirectionalTracer(world, camera, values, strategies, this.context);
    const { kelemen_style_mutation: isExponential, mutation_size_low: min, mutation_size_high: max } = values;
    this.chains = new ChainScheduler(tracer, camera, this.splats, {
      minBootstrapPaths: values.luminance_samples,
      largeStepProbability: values.p_large,
      smallStepSize: { isExponential, min, max },
      usesKelemenWeights: values.kelemen_style_weights,
    });
    this.onlineLearning = this.chains;
  }

  override configureSampler({ seed }: Sampler): void {
    this.chains.setRandomSeed(seed);
  }

  addRadiance(world: World, sampler: Sampler, ray: Ray, out: Color): boolean {
    return this.directIntegrator.addRadiance(world, sampler, ray, out);
  }
}
