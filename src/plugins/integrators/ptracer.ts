import type { BuildContext } from '../../core/build-context.js';
import * as param from '../../core/parameters.js';
import { SubpathIntegrator } from '../../transport/bidirectional/subpath-integrator.js';
import { pathParameters } from '../../transport/path-parameters.js';

const parameters = {
  ...pathParameters,
  granularity: param.ignored(param.integer("The size of a work unit follows from the film's.")),
  brute_force: param.ignored(param.boolean('Light subpaths are always connected to the camera.', false)),
};

export class ParticleTracer extends SubpathIntegrator {
  static readonly summary =
    'Particle tracing (light tracing): connects light subpaths to the camera. Mirrors, glass and direct light from distant emitters are path traced.';
  static readonly parameters = parameters;

  override readonly isPerPixel = false;

  constructor(values: param.Values<typeof parameters>, context: BuildContext) {
    super(values, { method: 'particle tracing', hasLightImage: true }, context);
  }
}
