import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCheckpoint } from '../../../src/render/checkpoint-file.js';
import { fromStored, toStored } from '../../../src/transport/guiding/checkpoint-format.js';

const CHECKPOINT = join(import.meta.dirname, '../../render/fixtures/ball-guided-version-1.checkpoint');

test('the guiding state in a checkpoint of version 1 is read, and written back with every key that is in use', async () => {
  const { learner: stored } = (await readCheckpoint(CHECKPOINT)).render;
  const state = fromStored(stored);
  expect(state.model.cache.directions.cdfs).toBe(stored.knowledge.cache.directions.sums);
  // Version 1 also has the per-pixel sample counts that guiding then chose.
  const knowledge = { ...stored.knowledge, cache: { ...stored.knowledge.cache, repeats: undefined } };
  expect(toStored(state)).toEqual({ ...stored, knowledge, pixels: undefined });
});
