import type { Integrator } from '../../core/integrator.js';
import type { PluginTable } from '../../core/registry.js';
import { AovIntegrator } from './aov.js';
import { DepthIntegrator } from './depth.js';
import { DirectIntegrator } from './direct.js';
import { MomentIntegrator } from './moment.js';
import { PathIntegrator } from './path.js';

export const integrators: PluginTable<Integrator> = {
  aov: AovIntegrator,
  depth: DepthIntegrator,
  direct: DirectIntegrator,
  moment: MomentIntegrator,
  path: PathIntegrator,
};
