import type { Bsdf } from '../../core/bsdf.js';
import type { PluginTable } from '../../core/registry.js';
import { BlendBsdf } from './blendbsdf.js';
import { BumpMap } from './bumpmap.js';
import { Conductor } from './conductor.js';
import { Dielectric } from './dielectric.js';
import { Diffuse } from './diffuse.js';
import { Mask } from './mask.js';
import { NormalMap } from './normalmap.js';
import { NullBsdf } from './null.js';
import { Plastic } from './plastic.js';
import { Principled } from './principled.js';
import { PrincipledThin } from './principledthin.js';
import { RoughConductor } from './roughconductor.js';
import { RoughDielectric } from './roughdielectric.js';
import { RoughPlastic } from './roughplastic.js';
import { ThinDielectric } from './thindielectric.js';
import { TwoSided } from './twosided.js';

export const bsdfs: PluginTable<Bsdf> = {
  blendbsdf: BlendBsdf,
  bumpmap: BumpMap,
  conductor: Conductor,
  dielectric: Dielectric,
  diffuse: Diffuse,
  mask: Mask,
  normalmap: NormalMap,
  null: NullBsdf,
  plastic: Plastic,
  principled: Principled,
  principledthin: PrincipledThin,
  roughconductor: RoughConductor,
  roughdielectric: RoughDielectric,
  roughplastic: RoughPlastic,
  thindielectric: ThinDielectric,
  twosided: TwoSided,
};
