import type { ReconstructionFilter } from '../../core/filter.js';
import type { PluginTable } from '../../core/registry.js';
import { BoxFilter } from './box.js';
import { CatmullRomFilter } from './catmullrom.js';
import { GaussianFilter } from './gaussian.js';
import { LanczosFilter } from './lanczos.js';
import { MitchellFilter } from './mitchell.js';
import { TentFilter } from './tent.js';

export const filters: PluginTable<ReconstructionFilter> = {
  box: BoxFilter,
  catmullrom: CatmullRomFilter,
  gaussian: GaussianFilter,
  lanczos: LanczosFilter,
  mitchell: MitchellFilter,
  tent: TentFilter,
};
