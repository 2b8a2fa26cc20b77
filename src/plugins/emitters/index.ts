import type { Emitter } from '../../core/emitter.js';
import type { PluginTable } from '../../core/registry.js';
import { AreaLight } from './area.js';
import { ConstantEnvironment } from './constant.js';
import { EnvironmentMap } from './envmap.js';

export const emitters: PluginTable<Emitter> = {
  area: AreaLight,
  constant: ConstantEnvironment,
  envmap: EnvironmentMap,
};
