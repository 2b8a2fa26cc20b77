import type { Bsdf } from '../../core/bsdf.js';
import type { PluginTable } from '../../core/registry.js';
import { BumpMap } from './bumpmap.js';
import { Conductor } from './conductor.js';
import { Dielectric } from './dielectric.js';
import { Diffuse } from './diffuse.js';
import { Mask } from './mask.js';
import { RoughConductor } from './roughconductor.js';
import { RoughPlastic } from './roughplastic.js';
import { TwoSided } from './twosided.js';

export const bsdfs: PluginTable<Bsdf> = {
  bumpmap: BumpMap,
  conductor: Conductor,
  dielectric: Dielectric,
  diffuse: Diffuse,
  mask: Mask,
  roughconductor: RoughConductor,
  roughplastic: RoughPlastic,
  twosided: TwoSided,
};
