// The messages between a coordinator and its workers, and their schemas. `Manifest.version` and `WorkerStatus` must
// keep their keys and values in every release, so that any two versions can report their mismatch. The rest may change.

import { borderOf, type Rectangle } from '../core/image-block.js';
import type { WorkUnit } from '../core/online-learning.js';
import { SPLAT_SIZE } from '../core/splats.js';
import type { BlockResult, DroppedSamples } from '../render/block-renderer.js';
import { FEATURE_CHANNELS } from '../render/feature-block.js';
import type { FilmLayout } from '../render/film-accumulator.js';
import { either, type FieldType, integerIn, listOf, oneOf, STRING } from '../util/json-fields.js';
import { optional, record, schema } from './schema.js';

/** Identifies a blob: bytes that are sent separately from the jobs, and only when a worker requests them. */
export interface BlobRef {
  /** From `contentHash`. */
  readonly hash: string;
  readonly size: number;
}

/** Describes a render. A worker accepts or refuses it before taking any job. */
export interface Manifest {
  readonly version: string;
  readonly engine: string;
  /** From `packScene`. */
  readonly scene: BlobRef;
  /** The hashes of the user's plugins. Their code is never sent: a worker must have been started with that code. */
  readonly plugins: readonly string[];
}

/** The data of a BullMQ job, which must be JSON. */
export interface Job {
  readonly units: readonly WorkUnit[];
  readonly model?: BlobRef;
}

/** A worker's heartbeat, which it also sends whenever its state changes. */
export interface WorkerStatus {
  readonly kind: 'status';
  readonly worker: string;
  readonly state: 'loading' | 'ready' | 'refusing' | 'gone';
  readonly threads: number;
  readonly engine: string;
  /** Why the worker refuses the render. */
  readonly reason?: string;
}

interface BlobRequest {
  readonly kind: 'request';
  readonly hash: string;
}

interface JobResults {
  readonly kind: 'results';
  readonly job: string;
  /** One for each of the job's units. */
  readonly results: readonly unknown[];
}

export type WorkerMessage = WorkerStatus | BlobRequest | JobResults;

export const MAX_UNITS_PER_JOB = 64;

const COUNT = integerIn(0, Number.MAX_SAFE_INTEGER);
const INTEGER = integerIn(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
const ANYTHING = schema<unknown>('anything', () => true);
const FLAG = optional(schema<boolean>('true or false', (value) => typeof value === 'boolean'));
const HASH = schema<string>('a hash', (value) => typeof value === 'string' && /^[0-9a-f]{64}$/.test(value));

export const BLOB_REF = record<BlobRef>('a blob reference', { hash: HASH, size: integerIn(0, 2 ** 31) });
export const VERSIONED = record<Pick<Manifest, 'version'>>('a manifest', { version: STRING });
export const MANIFEST = record<Manifest>('a manifest', {
  version: STRING,
  engine: STRING,
  scene: BLOB_REF,
  plugins: listOf(HASH),
});

const WORKER_STATUS = record<WorkerStatus>('a status', {
  kind: oneOf('status'),
  worker: STRING,
  state: oneOf('loading', 'ready', 'refusing', 'gone'),
  threads: integerIn(1, 1024),
  engine: STRING,
  reason: optional(STRING),
});
const BLOB_REQUEST = record<BlobRequest>('a request', { kind: oneOf('request'), hash: HASH });
const JOB_RESULTS = record<JobResults>('results', { kind: oneOf('results'), job: STRING, results: listOf(ANYTHING) });
export const WORKER_MESSAGE: FieldType<WorkerMessage> = either(JOB_RESULTS, either(WORKER_STATUS, BLOB_REQUEST));

/** The schema of a job whose units all lie inside the film's sampled area. */
export function jobSchema(film: Rectangle): FieldType<Job> {
  const length = integerIn(1, 2 ** 16);
  const rectangle = record<Rectangle>('an area', { x: INTEGER, y: INTEGER, width: length, height: length });
  const isInside = ({ x, y, width, height }: Rectangle): boolean =>
    x >= film.x && y >= film.y && x + width <= film.x + film.width && y + height <= film.y + film.height;
  const area = schema<Rectangle>('an area of the film', (value) => rectangle.accepts(value) && isInside(value));
  const unit = record<WorkUnit>('a unit', {
    area,
    firstSample: COUNT,
    sampleCount: length,
    gathersFeatures: FLAG,
    skipsRadiance: FLAG,
  });
  return record<Job>('a job for this film', { units: listOf(unit), model: optional(BLOB_REF) });
}

const BLOCK_RESULT = record<BlockResult>('the result of a unit', {
  sampleWeight: optional(schema('a weight', (value) => typeof value === 'number' && value > 0 && value <= 1)),
  sums: schema('sums', (value) => value instanceof Float64Array),
  features: optional(schema('features', (value) => value instanceof Float32Array)),
  splats: optional(schema('splats', (value) => value instanceof Float32Array && value.length % SPLAT_SIZE === 0)),
  // Only the integrator's learner knows their structure.
  trainingSamples: ANYTHING as FieldType<object | undefined>,
  rays: COUNT,
  truncatedPaths: optional(COUNT),
  dropped: optional(
    record<DroppedSamples>('dropped samples', {
      count: COUNT,
      first: record('a sample', { x: INTEGER, y: INTEGER, sample: COUNT }),
    }),
  ),
});

/** Whether a worker's result is well formed, and its block has the size that the unit and the film imply. */
export function isResultOf(
  { area, gathersFeatures }: WorkUnit,
  result: unknown,
  { filter, aovCount }: FilmLayout,
): boolean {
  const margin = 2 * borderOf(filter);
  const pixels = (area.width + margin) * (area.height + margin);
  if (!BLOCK_RESULT.accepts(result) || result.sums.length !== (4 + aovCount) * pixels) return false;
  return result.features?.length === (gathersFeatures ? FEATURE_CHANNELS * pixels : undefined);
}
