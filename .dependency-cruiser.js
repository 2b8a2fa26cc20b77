/** The layers of docs/architecture.md, lowest first. A folder may import from earlier rows and from errors.ts. */
const RENDERER = [
  ['math', 'platform', 'vendor'],
  ['util'],
  ['formats', 'accel'],
  ['core'],
  ['points'],
  ['shading', 'geometry'],
  ['transport'],
  ['plugins'],
  ['import', 'scheduler'],
  ['scene', 'denoise'],
  ['render'],
];
/** These may use Node directly. */
const TOOLS = [['farm', 'preview', 'analysis'], ['training'], ['cli']];
const LAYERS = [...RENDERER, ...TOOLS];

const PORTABLE = RENDERER.flat().filter((folder) => folder !== 'platform');
/** A plugin names the files that it needs, and the loader hands it their decoded contents. */
const WITHOUT_HOST = ['math', 'accel', 'core', 'points', 'shading', 'geometry', 'transport', 'plugins'];

/** Only users who have vitest import this. */
const VITEST_ENTRY = '^src/vitest\\.ts$';
const COMPAT = '^src/compat\\.ts$';

const inAny = (folders) => `^src/(${folders.join('|')})/`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const layerRules = LAYERS.flatMap((row, index) =>
  row.map((folder) => {
    const allowed = [inAny([folder, ...LAYERS.slice(0, index).flat()]), '^src/errors\\.ts$', COMPAT];
    return forbid(`layer-${folder}`, { path: inAny([folder]) }, { path: '^src/', pathNot: allowed });
  }),
);

export default {
  forbidden: [
    ...layerRules,
    forbid('errors-import-nothing', { path: '^src/errors\\.ts$' }, {}),
    forbid('folder-without-a-layer', {}, { path: '^src/[^/]+/', pathNot: inAny(LAYERS.flat()) }),
    forbid('renderer-without-node', { path: inAny(PORTABLE) }, { dependencyTypes: ['core'] }),
    forbid('platform-through-host', { path: inAny(PORTABLE) }, { path: '^src/platform/[^/]+/' }),
    forbid('plugins-without-host', { path: inAny(WITHOUT_HOST) }, { path: inAny(['platform']) }),
    forbid(
      'compat-at-the-api',
      { pathNot: ['^src/scene/user-plugins/', '^src/scheduler/scheduler\\.ts$'] },
      { path: COMPAT },
    ),
    // Every render thread loads the plugins, and would pay for this library at each start.
    forbid('statistics-library-in-analysis', { path: '^src/', pathNot: inAny(['analysis']) }, { path: '/jstat/' }),
    forbid(
      'no-development-dependency',
      { path: '^src/', pathNot: [VITEST_ENTRY, inAny(['vendor'])] },
      { dependencyTypes: ['npm-dev'] },
    ),
    forbid('unresolved', {}, { couldNotResolve: true }),
    forbid('no-cycles', { pathNot: inAny(['core']) }, { circular: true }),
    // The interfaces name each other's types: a hit has a shape, and a shape fills a hit.
    forbid(
      'no-cycles-at-run-time',
      { path: inAny(['core']) },
      { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default'],
      mainFields: ['main'],
    },
  },
};
