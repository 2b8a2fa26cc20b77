// A checkpoint is a line that names the format and its version, the SHA-256 of the rest, and then `packData`'s bytes.

import { InputError } from '../errors.js';
import { host } from '../platform/index.js';
import { areEqualBytes, latin1 } from '../util/bytes.js';
import { packData, unpackData } from '../util/plain-data.js';
import type { FilmLayout } from './film-accumulator.js';
import type { RenderData } from './render-state.js';

export interface Checkpoint<Layout = FilmLayout> {
  /** From `sceneFingerprint`. */
  readonly fingerprint: string;
  readonly seed: number;
  /** The count that the sampler was set up for. It stays when the render is extended. */
  readonly plannedSamples: number;
  /** From `Engine.name`. */
  readonly engine: string;
  readonly render: RenderData<Layout>;
}

/** Version 2 only adds optional keys: the features, the noise estimate and the schedule of adaptive sampling. */
const VERSION = 2;
const SIGNATURE = /^Shiso checkpoint (\d{1,6})\n/;
const HASH_BYTES = 32;

export function encodeCheckpoint(checkpoint: Checkpoint): Uint8Array[] {
  const body = packData(toStored(checkpoint));
  return [new TextEncoder().encode(`Shiso checkpoint ${VERSION}\n`), host.sha256([body]), body];
}

/** Undefined if there is no such file. */
export async function readCheckpoint(file: string): Promise<Checkpoint | undefined> {
  const bytes = await host.files.readLarge(file).catch(({ message }: Error) => {
    throw new InputError(`Cannot read this checkpoint: ${message}.`, { file });
  });
  if (!bytes) return undefined;
  const [signature, version] = SIGNATURE.exec(latin1(bytes, 0, 32)) ?? [];
  if (!signature) throw new InputError('This is not a Shiso checkpoint, and is left as it is.', { file });
  if (Number(version) > VERSION) {
    throw new InputError(`This checkpoint has version ${version}, from a newer Shiso. Upgrade to read it.`, { file });
  }
  const body = bytes.subarray(signature.length + HASH_BYTES);
  if (!areEqualBytes(host.sha256([body]), bytes.subarray(signature.length, signature.length + HASH_BYTES))) {
    throw new InputError('This checkpoint is damaged or cut off. Restore a copy, or remove it to start again.', {
      file,
    });
  }
  return fromStored(unpackData(body) as Checkpoint<StoredLayout>);
}

/** The format's own names for the AOV channels. */
type StoredLayout = Omit<FilmLayout, 'aovCount' | 'aovNames'> & { extraCount: number; extraNames: readonly string[] };

function toStored(checkpoint: Checkpoint): Checkpoint<StoredLayout> {
  const { aovCount, aovNames, ...rest } = checkpoint.render.film.layout;
  return withLayout(checkpoint, { ...rest, extraCount: aovCount, extraNames: aovNames });
}

function fromStored(stored: Checkpoint<StoredLayout>): Checkpoint {
  const { extraCount, extraNames, ...rest } = stored.render.film.layout;
  return withLayout(stored, { ...rest, aovCount: extraCount, aovNames: extraNames });
}

function withLayout<Layout>({ render, ...header }: Checkpoint<unknown>, layout: Layout): Checkpoint<Layout> {
  return { ...header, render: { ...render, film: { ...render.film, layout } } };
}
