// The denoiser beside Open Image Denoise, and adaptive sampling beside uniform. docs/denoising.md gives the method.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { Option, program } from 'commander';
import {
  type LoadOptions,
  loadSceneText,
  type RenderOptions,
  type RenderResult,
  type RgbImage,
  render,
  writeImage,
} from 'shiso';
import { parseInteger, parseNumber } from '../../src/cli/arguments.js';
import { decodePfm } from '../../src/formats/image/pfm.js';
import { printTable, SHISO, sizeOf } from './common.js';

interface Flags {
  readonly table: keyof typeof TABLES;
  readonly pixels: number;
  readonly spp: number;
  readonly referenceSpp: number;
  readonly threshold: number;
  readonly denoise?: boolean;
  readonly folder: string;
  readonly python: string;
}

const FULL_HD = '1920x1080';
const readPfm = (file: string): Float32Array => decodePfm(readFileSync(file), file).data as Float32Array;
const sumOf = (values: Float32Array | Float64Array): number =>
  Float64Array.from(values).reduce((sum, value) => sum + value, 0);

/** With a box filter, since Open Image Denoise is not trained for noise that neighbours share. */
async function renderBoxed(
  file: string,
  { pixels }: Flags,
  load: LoadOptions,
  options?: RenderOptions,
): Promise<RenderResult> {
  const xml = readFileSync(file, 'utf8').replace(/<rfilter[^>]*\/>/, '<rfilter type="box"/>');
  return render(
    await loadSceneText(xml, { file, size: await sizeOf(file, pixels), sampler: 'sobol', ...load }),
    options,
  );
}

async function referencesOf(file: string, flags: Flags): Promise<Float32Array[]> {
  const references: Float32Array[] = [];
  for (const seed of [101, 102]) {
    const kept = join(
      flags.folder,
      `${basename(dirname(file))}-${basename(file)}-${flags.pixels}-${flags.referenceSpp}-${seed}.pfm`,
    );
    if (!existsSync(kept))
      await writeImage(kept, (await renderBoxed(file, flags, { spp: flags.referenceSpp, seed })).image);
    references.push(readPfm(kept));
  }
  return references;
}

/** The product of the differences from two independent references leaves out their noise. */
function errorOf(data: Float32Array, [a, b]: readonly Float32Array[]): number {
  const errors = Float64Array.from(
    data,
    (x, i) => ((x - a[i]) * (x - b[i])) / (((a[i] + b[i]) / 2) ** 2 + 0.01),
  ).sort();
  const cut = Math.floor(errors.length / 1000);
  return sumOf(errors.subarray(cut, -cut)) / (errors.length - 2 * cut);
}

function layerOf({ width, height, layers = {} }: RgbImage, name: string, channels = 'RGB'): RgbImage {
  const data = new Float32Array(3 * width * height).map(
    (_, i) => layers[`${name}.${channels[i % 3]}`][Math.floor(i / 3)],
  );
  return { width, height, channels: 3, data };
}

async function runOidn(image: RgbImage, { folder, python }: Flags): Promise<{ data: Float32Array; seconds: number }> {
  const files = ['raw', 'albedo', 'normal', 'oidn'].map((name) => join(folder, `${name}.pfm`));
  const inputs = [layerOf(image, 'raw'), layerOf(image, 'albedo'), layerOf(image, 'normal', 'XYZ')];
  for (const [index, input] of inputs.entries()) await writeImage(files[index], input);
  const seconds = Number(execFileSync(python, [join(import.meta.dirname, 'oidn.py'), ...files], { encoding: 'utf8' }));
  return { data: readPfm(files[3]), seconds };
}

async function measureError(file: string, flags: Flags): Promise<number[]> {
  const references = await referencesOf(file, flags);
  const { image } = await renderBoxed(file, flags, { spp: flags.spp }, { denoise: true });
  const raw = layerOf(image, 'raw').data;
  const [rawError, ours, theirs] = [raw, image.data, (await runOidn(image, flags)).data].map((data) =>
    errorOf(data, references),
  );
  return [rawError / ours, rawError / theirs, ours / theirs, (100 * sumOf(image.data)) / sumOf(raw)];
}

/** The uniform render gets as many samples as the adaptive one took. */
async function measureAdaptive(file: string, flags: Flags): Promise<number[]> {
  const { spp, threshold: noiseThreshold, denoise } = flags;
  const references = await referencesOf(file, flags);
  const { image, paths } = await renderBoxed(file, flags, { spp }, { noiseThreshold, denoise });
  const meanSpp = paths / (image.width * image.height);
  const uniform = await renderBoxed(file, flags, { spp: Math.round(meanSpp) }, { denoise });
  const gain = (errorOf(uniform.image.data, references) * uniform.paths) / (errorOf(image.data, references) * paths);
  return [meanSpp, gain, (200 * sumOf(image.data)) / (sumOf(references[0]) + sumOf(references[1]))];
}

/** Each render is a process of its own, as a user's is. Resuming a finished checkpoint only denoises. */
async function measureTime(file: string, flags: Flags): Promise<number[]> {
  const [checkpoint, stats, output] = ['time.ckpt', 'stats.json', 'time.pfm'].map((name) => join(flags.folder, name));
  const secondsFor = (...more: string[]): number => {
    execFileSync(process.execPath, [
      SHISO,
      'render',
      file,
      '--size',
      FULL_HD,
      '--spp',
      '3',
      '--stats',
      stats,
      '-o',
      output,
      ...more,
    ]);
    return JSON.parse(readFileSync(stats, 'utf8')).renderSeconds;
  };
  rmSync(checkpoint, { force: true });
  const rendering = secondsFor();
  secondsFor('--denoise', '--checkpoint', checkpoint);
  const denoising = secondsFor('--denoise', '--checkpoint', checkpoint);
  const scene = await loadSceneText(readFileSync(file, 'utf8'), { file, size: { width: 1920, height: 1080 }, spp: 3 });
  const { seconds } = await runOidn((await render(scene, { denoise: true, checkpoint })).image, flags);
  return [rendering / 3, denoising, seconds, denoising / seconds];
}

const TABLES = {
  error: { headings: ['raw / Shiso', 'raw / OIDN', 'Shiso / OIDN', 'mean, % of raw'], measure: measureError },
  adaptive: { headings: ['mean spp', 'gain', 'mean, % of reference'], measure: measureAdaptive },
  time: { headings: ['one spp, s', 'Shiso, s', 'OIDN, s', 'Shiso / OIDN'], measure: measureTime },
};

await program
  .name('npx tsx tools/bench/denoiser.ts')
  .argument('<scene...>', 'scene files')
  .addOption(new Option('--table <name>', 'what to measure').choices(Object.keys(TABLES)).default('error'))
  .option('--pixels <n>', 'scale each film to about this many pixels', parseInteger, 32768)
  .option('--spp <n>', 'samples per pixel; for adaptive, the most', parseInteger, 16)
  .option('--reference-spp <n>', 'samples per pixel of each of the two references', parseInteger, 256)
  .option('--threshold <x>', 'for adaptive: the noise threshold', parseNumber, 0.1)
  .option('--denoise', 'for adaptive: compare the denoised images')
  .option('--folder <path>', 'where the references are kept', join(tmpdir(), 'shiso-denoiser-bench'))
  .option('--python <command>', 'a Python that has pyoidn', 'python3')
  .action((files: string[], flags: Flags) => {
    const { headings, measure } = TABLES[flags.table];
    mkdirSync(flags.folder, { recursive: true });
    return printTable(headings, files, (file) => measure(file, flags));
  })
  .parseAsync();
