import type { Integrator } from '../../core/integrator.js';
import type { PluginTable } from '../../core/registry.js';
import { DirectIntegrator } from './direct.js';
import { PathIntegrator } from './path.js';

export const integrators: PluginTable<Integrator> = {
  direct: DirectIntegrator,
  path: PathIntegrator,
};
