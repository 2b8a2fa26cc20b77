import type { CdfTable } from './cdf-table.js';
import type { ErrorWeightMap } from './error-weights.js';
import type { SpatialTree } from './spatial-tree.js';

/** What a training iteration has learned. It is plain data, and does not change during a pass. */
export interface GuidingModel {
  /** The samples per pixel after which it was trained. */
  readonly spp: number;
  readonly tree: SpatialTree;
  /** Undefined after the first iteration, which only builds the tree. */
  readonly cache?: GuidingCache;
}

export interface GuidingCache {
  /** A row of `CellParameter`s for each cell of the tree. */
  readonly cellParameters: Float32Array;
  /** For each cell, a distribution over the direction bins, and one over the light bins. */
  readonly directions: CdfTable;
  readonly lights: CdfTable;
  readonly errorWeights: ErrorWeightMap;
  /** How many light subpaths to trace for caustics, for each camera sample. */
  readonly lightPathsPerSample: number;
}

/**
 * Offsets in a cell's row. Reflected radiance is the sum of two terms: that of next-event estimation (NEE), and that of
 * the scattered ray. Their statistics are RGB, and are divided by the albedo, so that textures add no variance.
 * Checkpoints store this layout.
 */
export const enum CellParameter {
  NeeMean = 0,
  ScatteringMean = 3,
  /** A term's variance over its cost, times the one factor that keeps the splitting of all paths within the budget. */
  NeeVariancePerCost = 6,
  ScatteringVariancePerCost = 9,
  /** The probability of sampling a direction from the cell's distribution rather than from the BSDF. */
  GuidingProbability = 12,
  /** One cache line. */
  Size = 16,
}

/** The most samples that a term takes at one vertex. */
export const MAX_SPLITTING_FACTOR = 16;

/** How many training iterations have led to this model. */
export function iterationCount(model: GuidingModel | undefined): number {
  return 32 - Math.clz32(model?.spp ?? 0);
}

/** Training iterations follow 1, 2, 4, … samples per pixel, until a quarter of the render is done. */
export function trainsAfter(spp: number, plannedSpp: number): boolean {
  return 4 * spp <= plannedSpp;
}
