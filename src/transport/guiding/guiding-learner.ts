import type { Rectangle } from '../../core/image-block.js';
import { Learner } from '../../core/online-learning.js';
import type { RgbImage } from '../../formats/image/image.js';
import { type LearnerState, toStored } from './checkpoint-format.js';
import { buildErrorWeightMap } from './error-weights.js';
import { fitCellParameters, NEE_COST } from './fit-cell-parameters.js';
import { fitDirections, fitLights } from './fit-distributions.js';
import { type GuidingModel, trainsAfter } from './guiding-model.js';
import { buildSpatialTree, TreePoint } from './spatial-tree.js';
import type { TrainingSamples } from './training-samples.js';
import { accumulate, createStatistics, decay, type TrainingStatistics } from './training-statistics.js';

/** How many paths are recorded. These bound the main thread's work and a farm's traffic, whatever the film's size. */
export const PATHS_FOR_TREE = 2 ** 14;
export const MAX_PATHS_PER_ITERATION = 2 ** 19;
const MAX_CELLS = 4096;
/** The cost budget of a guided sample, as a multiple of the cost of an unguided one. */
const RELATIVE_COST_BUDGET = 1.8;

/** Builds the spatial tree after the first sample per pixel, and refits the cache whenever the count has doubled. */
export class GuidingLearner extends Learner<TrainingSamples, GuidingModel> {
  constructor(
    private readonly window: Rectangle,
    private readonly plannedSpp: number,
    private readonly lightBinWidths: readonly number[],
    private readonly data: LearnerState = { treePoints: [], treePathCount: 0, unguidedCost: 0 },
  ) {
    super();
  }

  get model(): GuidingModel | undefined {
    return this.data.model;
  }

  get state(): object {
    return toStored(this.data);
  }

  learnsAfter(spp: number): boolean {
    return trainsAfter(spp, this.plannedSpp);
  }

  addSamples(samples: TrainingSamples): void {
    const { data } = this;
    if (data.statistics) accumulate(data.statistics, samples, this.lightBinWidths);
    else {
      data.treePoints.push(samples.treePoints);
      data.treePathCount += samples.pathCount;
    }
  }

  learn(spp: number, develop: () => RgbImage): void {
    const { model, statistics } = this.data;
    if (model && statistics) this.fitCache(spp, model, statistics, develop());
    else this.buildTree(spp);
  }

  private buildTree(spp: number): void {
    const { data, window } = this;
    const points = new Float32Array(data.treePoints.reduce((sum, { length }) => sum + length, 0));
    let end = 0;
    for (const batch of data.treePoints.splice(0)) {
      points.set(batch, end);
      end += batch.length;
    }
    // Smaller cells resolve more, but get fewer samples each. The square root of the training paths balances the two.
    const trainingPaths = Math.min((window.width * window.height * this.plannedSpp) / 4, 4 * MAX_PATHS_PER_ITERATION);
    const tree = buildSpatialTree(points, Math.min(Math.sqrt(trainingPaths), MAX_CELLS));
    data.unguidedCost = ((1 + NEE_COST) * points.length) / TreePoint.Size / Math.max(data.treePathCount, 1);
    data.model = { spp, tree };
    data.statistics = createStatistics(tree.cellCount, this.lightBinWidths.length);
  }

  private fitCache(spp: number, previous: GuidingModel, statistics: TrainingStatistics, image: RgbImage): void {
    const { data } = this;
    const { tree } = previous;
    const errorWeights = buildErrorWeightMap(image, this.window, spp);
    const wasGuided = previous.cache !== undefined;
    const costBudget = RELATIVE_COST_BUDGET * data.unguidedCost;
    const cache = {
      errorWeights,
      ...fitCellParameters(tree, statistics, { costBudget, imageBrightness: errorWeights.brightness, wasGuided }),
      lights: fitLights(tree, statistics.lightHistograms, this.lightBinWidths),
      directions: fitDirections(tree, statistics.directionHistograms),
    };
    data.model = { spp, tree, cache };
    decay(statistics);
    // These samples had no learned distribution to be mixed with.
    if (!wasGuided) statistics.mixtureMoments.fill(0);
  }
}
