import type { Emitter } from '../../core/emitter.js';
import type { PluginTable } from '../../core/registry.js';
import { AreaLight } from './area.js';
import { ConstantEnvironment } from './constant.js';
import { DirectionalLight } from './directional.js';
import { EnvironmentMap } from './envmap.js';
import { PointLight } from './point.js';
import { Projector } from './projector.js';
import { SpotLight } from './spot.js';
import { SunSky } from './sunsky.js';

export const emitters: PluginTable<Emitter> = {
  area: AreaLight,
  constant: ConstantEnvironment,
  directional: DirectionalLight,
  envmap: EnvironmentMap,
  point: PointLight,
  projector: Projector,
  spot: SpotLight,
  sunsky: SunSky,
};
