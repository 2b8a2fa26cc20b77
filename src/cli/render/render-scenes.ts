// What `shiso render` does: check the outputs, then load, render and write each scene.
import { parse, resolve } from 'node:path';
import { InputError, type WarningHandler } from '../../errors.js';
import { parseAddress } from '../../farm/address.js';
import type { RgbImage } from '../../formats/image/image.js';
import { host } from '../../platform/index.js';
import { checkCanWrite, refuseOverwriting, writeAtomically } from '../../platform/node/output-files.js';
import { CheckpointError, type RenderOptions, type RenderResult, render } from '../../render/render.js';
import { checkToneOptions, clippedFraction } from '../../render/tone-map.js';
import { checkWritable, lostLayersWarning, writeImage } from '../../render/write-image.js';
import { loadScene } from '../../scene/load-scene.js';
import type { LoadedScene } from '../../scene/loaded-scene.js';
import { attemptEach } from '../../util/attempt-each.js';
import { failLater, interruptibly } from '../exit-status.js';
import { describeOutputs, loadOptions, type OutputFlags, type SceneFlags } from '../flags.js';
import { formatDuration, ProgressBar } from '../progress-bar.js';

export interface RenderFlags extends SceneFlags, OutputFlags {
  /** The time limit for each scene, in seconds. */
  readonly time?: number;
  readonly denoise?: boolean;
  readonly noiseThreshold?: number;
  readonly checkpoint?: string;
  readonly stats?: string;
  /** A Redis URL, or `true` for the one in SHISO_FARM. */
  readonly farm?: string | true;
}

export interface RenderJob {
  readonly scene: string;
  readonly outputs: readonly string[];
}

interface JobOptions extends RenderOptions {
  /** Gets every warning that is printed, including those from loading. */
  readonly onWarning?: WarningHandler;
  readonly onLoad?: (scene: LoadedScene) => void;
  /** Called for a scene that was rendered, even if its images could not be written. */
  readonly saveStats: (stats: Stats) => Promise<void>;
}

type Renderer = typeof render;

/** What `--stats` writes for a scene. */
interface Stats extends Omit<RenderResult, 'image'> {
  readonly scene: string;
  readonly width: number;
  readonly height: number;
  readonly requestedSpp: number;
  readonly loadSeconds: number;
  readonly renderSeconds: number;
  readonly totalSeconds: number;
  readonly peakMemoryBytes: number;
}

export async function renderScenes(scenes: readonly string[], flags: RenderFlags): Promise<void> {
  const jobs = await planRenders(scenes, flags);
  const stats: Stats[] = [];
  const saveStats = (latest: Stats): Promise<void> => {
    stats.push(latest);
    return writeStats(flags, jobs.length === 1 ? latest : stats);
  };
  await interruptibly(async (stopSignal) => {
    for (const [index, job] of jobs.entries()) {
      await renderScene(job, flags, { stopSignal, saveStats }).catch((error) => {
        // A scene that has statistics was rendered, and only its files failed, so go on to the next one.
        if (error instanceof InputError && stats.length > index) failLater(error);
        else throw error;
      });
      stopSignal.throwIfAborted();
    }
  });
}

/** Pairs scenes with their outputs, and checks before rendering that every output can be written. */
export async function planRenders(scenes: readonly string[], flags: RenderFlags): Promise<RenderJob[]> {
  if (scenes.some((scene) => /^rediss?:\/\//i.test(scene))) throw new InputError("Put --farm before the farm's URL.");
  checkToneOptions(flags);
  const { checkpoint, stats } = flags;
  const outputs = flags.output ?? scenes.map((scene) => `${parse(scene).name}.png`);
  if (scenes.length > 1 && outputs.length !== scenes.length) {
    throw new InputError(`${scenes.length} scenes need one -o each, or none, but ${outputs.length} are given.`);
  }
  if (scenes.length > 1 && checkpoint !== undefined)
    throw new InputError('A checkpoint holds one scene. Give only one.');
  const written = [...outputs, checkpoint ?? [], stats ?? []].flat();
  await refuseOverwriting([...scenes, ...(flags.plugin ?? [])], written);
  refuseDuplicates(written);
  await attemptEach([
    ...outputs.map((output) => () => checkWritable(output)),
    () => stats !== undefined && checkCanWrite(stats),
  ]);
  // One scene takes every output; several take one each.
  return scenes.map((scene, index) => ({ scene, outputs: scenes.length === 1 ? outputs : [outputs[index]] }));
}

function refuseDuplicates(files: readonly string[]): void {
  const written = new Set<string>();
  for (const file of files) {
    if (written.has(resolve(file)))
      throw new InputError(`"${file}" would be written twice. Give each image its own -o.`);
    written.add(resolve(file));
  }
}

export async function writeStats({ stats: file }: RenderFlags, stats: Stats | readonly Stats[]): Promise<void> {
  if (file !== undefined) await writeAtomically(file, `${JSON.stringify(stats, undefined, 2)}\n`);
}

/** Writes every output that can be written, and the statistics, before it throws for those that cannot. */
export async function renderScene(
  { scene: file, outputs }: RenderJob,
  flags: RenderFlags,
  options: JobOptions,
): Promise<Stats> {
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  const renderer = flags.farm === undefined ? render : await farmRenderer(flags.farm, options.stopSignal);
  const bar = new ProgressBar(flags.time && flags.time - elapsed());
  const onWarning: WarningHandler = (warning) => {
    bar.warn(warning);
    options.onWarning?.(warning);
  };
  const onProgress: RenderOptions['onProgress'] = (progress, develop) => {
    if (!flags.quiet) bar.update(progress);
    options.onProgress?.(progress, develop);
  };
  const scene = await loadScene(file, loadOptions(flags, onWarning));
  options.onLoad?.(scene);
  // Warn now, rather than in `writeImage` after a long render.
  for (const output of outputs) {
    const warning = lostLayersWarning(output, scene.root.integrator.aovNames);
    if (warning) onWarning(warning);
  }
  // Return the garbage from parsing a large scene to the system, before the threads allocate their memory.
  await host.engine.shrinkHeap();

  const loadSeconds = elapsed();
  const seconds = flags.time && Math.max(flags.time - loadSeconds, Number.MIN_VALUE);
  const { threads, checkpoint, denoise, noiseThreshold } = flags;
  const settings = { seconds, threads, checkpoint, denoise, noiseThreshold };
  const rendering = renderer(scene, { ...options, ...settings, onProgress, onWarning });
  const { image, ...counts } = await rendering.catch(resultSoFar).finally(() => bar.stop());
  const renderSeconds = elapsed() - loadSeconds;

  // Until the first pass ends, part of the image is black, and it must not replace an earlier one.
  const isWorthWriting = (output: string): boolean => counts.spp > 0 || (counts.paths > 0 && !host.files.stat(output));
  for (const output of outputs.filter((each) => !isWorthWriting(each))) {
    onWarning({
      reason: 'The render stopped before its first pass ended, so no image was written.',
      position: { file: output },
    });
  }
  const written: string[] = [];
  const write = async (output: string): Promise<void> => {
    await writeImage(output, image, flags);
    written.push(output);
  };
  const summarize = (): void => {
    if (flags.quiet || written.length === 0) return;
    const { sampledArea } = scene.root.camera.film;
    const meanSpp = counts.paths / (sampledArea.width * sampledArea.height);
    const adaptive = noiseThreshold === undefined ? '' : ` at most, ${meanSpp.toFixed(1)} on average`;
    const method = adaptive + (denoise && counts.spp > 0 ? ', denoised' : '');
    const summary = `${describeOutputs(written, image, counts.spp)}${method}, ${formatDuration(elapsed())}`;
    console.log(summary + clippingNote(image, written, flags));
  };
  const { width, height, root } = scene;
  const requestedSpp = root.camera.sampler.requestedSampleCount;
  const stats = (): Stats => {
    const peakMemoryBytes = 1024 * process.resourceUsage().maxRSS;
    const costs = { loadSeconds, renderSeconds, totalSeconds: elapsed(), peakMemoryBytes };
    return { scene: file, width, height, requestedSpp, ...counts, ...costs };
  };
  await attemptEach([
    // This is where a failure of the checkpoint is reported.
    () => rendering,
    ...outputs.filter(isWorthWriting).map((output) => () => write(output)),
    summarize,
    () => options.saveStats(stats()),
  ]);
  return stats();
}

function resultSoFar(error: unknown): RenderResult {
  if (error instanceof CheckpointError) return error.result;
  throw error;
}

async function farmRenderer(url: string | true, signal?: AbortSignal): Promise<Renderer> {
  const address = parseAddress(url);
  const { farmSettings } = await import('../../farm/settings.js');
  const { checkFarm, renderOnFarm } = await import('../../farm/coordinator.js');
  const settings = farmSettings(address);
  await checkFarm(settings, signal);
  return (scene, options) => renderOnFarm(scene, settings, options);
}

/** Visible emitters always clip, so a clipped fraction below this gets no note. */
const MIN_CLIPPED_FRACTION = 0.05;

function clippingNote(image: RgbImage, outputs: readonly string[], flags: OutputFlags): string {
  const fraction = outputs.some((file) => /\.png$/i.test(file)) ? clippedFraction(image, flags) : 0;
  if (fraction < MIN_CLIPPED_FRACTION) return '';
  return `; ${Math.round(100 * fraction)}% of the pixels are clipped (see --exposure and --tonemap)`;
}
