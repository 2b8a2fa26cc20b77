import type { Film } from '../../core/film.js';
import type { PluginTable } from '../../core/registry.js';
import { HdrFilm } from './hdrfilm.js';
import { LdrFilm } from './ldrfilm.js';

export const films: PluginTable<Film> = {
  hdrfilm: HdrFilm,
  ldrfilm: LdrFilm,
};
