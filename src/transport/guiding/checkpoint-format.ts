import type { GuidingModel } from './guiding-model.js';
import type { TrainingStatistics } from './training-statistics.js';

/** What `GuidingLearner` resumes from. A change to the stored keys or array layouts needs a new checkpoint version. */
export interface LearnerState {
  /** The first pass's batches of `TreePoint` rows, until the tree is built, and how many paths they came from. */
  treePoints: Float32Array[];
  treePathCount: number;
  /** The mean cost of a path without guiding. */
  unguidedCost: number;
  model?: GuidingModel;
  statistics?: TrainingStatistics;
}

/** The stored key of each property, with a table of its own for a nested object. The type ensures none is missing. */
type StoredKeys<T> = {
  readonly [K in keyof T]-?: NonNullable<T[K]> extends number | ArrayLike<unknown>
    ? string
    : readonly [string, StoredKeys<NonNullable<T[K]>>];
};

const CDF_TABLE = { cdfs: 'sums', stride: 'stride' };

const MODEL: StoredKeys<GuidingModel> = {
  spp: 'samples',
  tree: ['tree', { splitPositions: 'cuts', nodes: 'links', cellCount: 'cellCount' }],
  cache: [
    'cache',
    {
      errorWeights: [
        'importance',
        {
          left: 'left',
          top: 'top',
          tileSize: 'tile',
          columns: 'columns',
          rows: 'rows',
          weights: 'values',
          brightness: 'brightness',
        },
      ],
      cellParameters: 'summaries',
      lightPathsPerSample: 'lightPaths',
      lights: ['lights', CDF_TABLE],
      directions: ['directions', CDF_TABLE],
    },
  ],
};

const STATISTICS: StoredKeys<TrainingStatistics> = {
  pathCount: 'paths',
  caustics: ['caustics', { pathCount: 'paths', rayCount: 'rays', squaredError: 'squares' }],
  visitCounts: 'visits',
  errorWeightSums: 'importance',
  neeMoments: 'direct',
  scatteringMoments: 'scattered',
  mixtureMoments: 'shares',
  lightHistograms: 'lights',
  directionHistograms: 'directions',
};

const STATE: StoredKeys<LearnerState> = {
  treePoints: 'sites',
  treePathCount: 'sitePaths',
  unguidedCost: 'plainCost',
  model: ['knowledge', MODEL],
  statistics: ['tallies', STATISTICS],
};

export function toStored(state: LearnerState): object {
  return renameKeys(state, STATE, true);
}

export function fromStored(stored: object): LearnerState {
  return renameKeys(stored, STATE, false) as LearnerState;
}

interface KeyTable {
  readonly [key: string]: string | readonly [string, KeyTable];
}

/** The result shares its arrays with `source`. */
function renameKeys(source: object, table: KeyTable, isStoring: boolean): object {
  const result: Record<string, unknown> = {};
  for (const [key, entry] of Object.entries(table)) {
    const [storedKey, nested] = typeof entry === 'string' ? [entry] : entry;
    const value = Reflect.get(source, isStoring ? key : storedKey);
    if (value !== undefined)
      result[isStoring ? storedKey : key] = nested ? renameKeys(value, nested, isStoring) : value;
  }
  return result;
}
