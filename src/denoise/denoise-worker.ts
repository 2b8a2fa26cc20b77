// What a thread runs to denoise tiles.

import type { Rectangle } from '../core/image-block.js';
import type { WorkProcessor } from '../scheduler/process.js';
import { buildFilter } from './filter-pyramid.js';
import type { NoisyImage } from './input.js';
import { shrinkTowards } from './james-stein.js';
import { type Layer, Workspace } from './layer.js';
import type { Model } from './model.js';
import { inputLayer, pixelLayer } from './network-input.js';
import { withApron } from './tiles.js';
import { buildUNet } from './u-net.js';

/** The image's arrays are in shared memory. */
export interface DenoiseJob {
  readonly model: Model;
  readonly image: NoisyImage;
  /** From `localLevels`. */
  readonly levels: Float32Array;
  /** The result's RGB. Each tile writes its own part. */
  readonly output: Float32Array;
}

export function createProcessor({ job }: { job: DenoiseJob }): WorkProcessor<Rectangle, void> {
  const workspace = new Workspace();
  return { process: (tile) => denoiseTile(job, tile, workspace) };
}

function denoiseTile({ model, image, levels, output }: DenoiseJob, tile: Rectangle, workspace: Workspace): void {
  const area = withApron(tile, image);
  workspace.reset();
  // The three stages are many rows apart, and reading the pixels again is cheaper than keeping them.
  const pixels = (): Layer => pixelLayer(workspace, image, levels, area);
  const filtered = buildFilter(pixels(), buildUNet(inputLayer(pixels()), model));
  const { colorError, spp } = image;
  const denoised = colorError && spp ? shrinkTowards(filtered, pixels()) : filtered;
  for (let y = tile.y; y < tile.y + tile.height; y++) {
    const start = denoised.row(y - area.y) + 3 * (tile.x - area.x);
    output.set(workspace.floats.subarray(start, start + 3 * tile.width), 3 * (y * image.width + tile.x));
  }
}
