import type { PluginTable } from '../../core/registry.js';
import type { Sampler } from '../../core/sampler.js';
import { IndependentSampler } from './independent.js';
import { SobolSampler } from './sobol.js';

export const samplers: PluginTable<Sampler> = {
  independent: IndependentSampler,
  sobol: SobolSampler,
};
