import type { DenoiseOptions } from '../denoise/infer.js';
import { InputError, type WarningHandler } from '../errors.js';
import type { RgbImage } from '../formats/image/image.js';
import { BlockSchedule } from './block-schedule.js';
import { readCheckpoint } from './checkpoint-file.js';
import { denoiseFilm } from './denoise-film.js';
import { FilmAccumulator } from './film-accumulator.js';
import { errorsOf } from './pass-variance.js';

interface MergeOptions extends DenoiseOptions {
  readonly denoise?: boolean;
  readonly onWarning?: WarningHandler;
}

const NO_FEATURES =
  'These checkpoints hold no albedo or normals, so fine detail may be lost. To add them, resume one with "shiso render --denoise".';

interface Merged {
  readonly image: RgbImage;
  readonly spp: number;
  /** The scene's own layers. */
  readonly aovNames: readonly string[];
}

/** The standard error of a weighted mean of independent renders. One that has no estimate counts as like the others. */
class MergedError {
  private sums: Float64Array | undefined = undefined;
  private knownWeight = 0;

  add(errors: Float32Array | undefined, weight: number): void {
    if (!errors) return;
    this.sums ??= new Float64Array(errors.length);
    for (let i = 0; i < errors.length; i++) this.sums[i] += (weight * errors[i]) ** 2;
    this.knownWeight += weight;
  }

  at(totalWeight: number): Float32Array | undefined {
    return this.sums && new Float32Array(this.sums.map((sum) => Math.sqrt(sum / (this.knownWeight * totalWeight))));
  }
}

/** The image from all the samples of some checkpoints of one scene, and how many that is for each pixel. */
export async function mergeCheckpoints(files: readonly string[], options: MergeOptions = {}): Promise<Merged> {
  const bySeed = new Map<number, string>();
  let merged: { readonly film: FilmAccumulator; readonly fingerprint: string } | undefined;
  let spp = 0;
  let weight = 0;
  let counts: Float32Array | undefined;
  const [colorError, albedoError] = [new MergedError(), new MergedError()];
  for (const file of files) {
    const checkpoint = await readCheckpoint(file);
    if (!checkpoint) throw new InputError('There is no such file.', { file });
    const { fingerprint, seed, render } = checkpoint;
    merged ??= { film: new FilmAccumulator(render.film.layout), fingerprint };
    if (fingerprint !== merged.fingerprint) {
      throw new InputError(`This checkpoint is from another scene or other settings than "${files[0]}".`, { file });
    }
    if (bySeed.has(seed)) {
      const reason = `This checkpoint has seed ${seed}, like "${bySeed.get(seed)}", so it holds the same samples.`;
      throw new InputError(`${reason} Render each with a --seed of its own.`, { file });
    }
    bySeed.set(seed, file);
    merged.film.addFilm(render.film);
    spp += render.cursor.samples;
    if (!options.denoise) continue;
    const ownCounts = new BlockSchedule(render.film.layout, render.schedule).sampleCounts(render.cursor);
    counts = counts?.map((count, i) => count + ownCounts[i]) ?? ownCounts;
    const ownWeight = render.film.weight ?? render.film.paths;
    colorError.add(errorsOf(render.noise?.color), ownWeight);
    albedoError.add(errorsOf(render.noise?.albedo), ownWeight);
    weight += ownWeight;
  }
  if (!merged) throw new InputError('There is no checkpoint to merge.');
  const { film } = merged;
  if (options.denoise && film.featurePaths === 0) options.onWarning?.({ reason: NO_FEATURES });
  const noise = { colorError: colorError.at(weight), albedoError: albedoError.at(weight), spp: counts };
  const image = options.denoise ? await denoiseFilm(film, noise, { ...options, isFinal: true }) : film.develop();
  return { image, spp, aovNames: film.layout.aovNames };
}
