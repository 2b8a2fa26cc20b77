import { BsdfQuery } from '../../core/bsdf-query.js';
import { SurfaceHit } from '../../core/surface-hit.js';
import { Color } from '../../math/color.js';
import { Ray } from '../../math/ray.js';
import { CausticPdfRatio } from './caustic-mis.js';
import { type BinnedDirection, NO_BIN } from './direction-bins.js';
import type { GuidingCache } from './guiding-model.js';
import { SampleStream, Splitting } from './sample-stream.js';

/** The cell of a vertex that is not guided: on a mirror, glass or a mask, or anywhere before the tree is built. */
export const NO_CELL = -1;

/** The radiance that arrives along a ray. */
export class RadianceEstimate {
  /** The unbiased estimate. */
  readonly radiance = new Color();
  /** The same, with a cell's mean in place of all that follows the first vertex that has one. Training uses it. */
  readonly cachedRadiance = new Color();
}

/** The solid angle pdfs of one direction at a vertex. That of the BSDF is in the vertex's query. */
export class DirectionPdfs implements BinnedDirection {
  bin = NO_BIN;
  cosinePdf = Number.NaN;
  /** In the cell's learned distribution. */
  guidingPdf = Number.NaN;
  /** In the mixture of that and the BSDF, from which directions are sampled. */
  mixturePdf = Number.NaN;
}

/** A vertex of a camera path. There is one record for each depth, which the branches of a split path use in turn. */
export class GuidedVertex {
  readonly query = new BsdfQuery(new SurfaceHit());
  next: GuidedVertex | undefined = undefined;

  // The state of the path that arrives here, set by the previous vertex.
  readonly throughput = new Color();
  /** For Russian roulette: cancels the factors of splitting and refraction (1/η²) in the throughput. */
  rrScale = Number.NaN;
  /** The number of segments since the first diffuse or glossy bounce. */
  smoothDepth = 0;
  readonly causticPdfRatio = new CausticPdfRatio();

  // How to sample here, set by `GuidedPathTracer.planSampling`.
  cell = NO_CELL;
  /** Undefined if there is no cell, or if the cells are not trained yet. */
  cache: GuidingCache | undefined = undefined;
  /** The axis of the direction bins, from `nearestPole`. */
  pole = 0;
  /** An estimate of the albedo, which is never zero. */
  readonly albedo = new Color();
  /** The relative error in the pixel for a unit of error in the cell's terms: throughput × pixel's weight × albedo. */
  readonly errorWeight = new Color();
  /** Whether the cell's mean and variance hold here. On a glossy surface they depend too much on the direction. */
  hasCachedMean = false;
  guidingProbability = Number.NaN;
  readonly neeSplitting = new Splitting();
  readonly scatteringSplitting = new Splitting();

  // The scattered ray that is being traced, and its result.
  readonly ray = new Ray();
  readonly rayPdfs = new DirectionPdfs();
  readonly incident = new RadianceEstimate();

  // The random numbers of this depth, for all paths of the pixel.
  readonly neeStream = new SampleStream();
  readonly scatteringStream = new SampleStream();

  constructor(
    readonly depth: number,
    readonly previous?: GuidedVertex,
  ) {}
}
