// Times scenes in Shiso and in Mitsuba 3's scalar variant, in one run. docs/performance.md gives the method.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { Command } from 'commander';
import { type LoadedScene, loadScene, type Progress, render } from 'shiso';
import { parseInteger } from '../../src/cli/arguments.js';
import { type Job, timeMitsuba } from './mitsuba.js';

interface Flags {
  readonly pixels: number;
  readonly seconds: number;
  readonly rounds: number;
  readonly mitsuba: string;
  readonly twin?: string;
}

/** Paths a second. */
interface Speeds {
  readonly oneThread: number;
  readonly allThreads: number;
  readonly peer: number;
}

const THREADS = availableParallelism();
const PILOT_SAMPLES = 16;

async function measure(file: string, { pixels, seconds, rounds, mitsuba, twin }: Flags): Promise<Speeds> {
  const { width, height } = await loadScene(file);
  const scale = Math.sqrt(pixels / (width * height));
  const size = { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
  const spp = await samplesFor(seconds, await loadScene(file, { size, spp: PILOT_SAMPLES }));
  const job: Job = { ...size, spp };
  const paths = job.width * job.height * spp;

  const scene = await loadScene(file, { size, spp });
  const peerFile = twin && existsSync(join(dirname(file), twin)) ? join(dirname(file), twin) : file;
  // The contestants take turns, and each keeps its best time, so that a busy minute on the machine hurts none of them.
  const times: number[][] = [[], [], []];
  for (let round = 0; round < rounds; round++) {
    times[0].push(await timeShiso(scene, 1));
    times[1].push(await timeShiso(scene, THREADS));
    times[2].push((await timeMitsuba(mitsuba, peerFile, job)) ?? Number.NaN);
  }
  const [oneThread, allThreads, peer] = times.map((each) => paths / Math.min(...each));
  return { oneThread, allThreads, peer };
}

/** The sample count that takes all threads about this long, judged by the second half of a short render. */
async function samplesFor(seconds: number, pilot: LoadedScene): Promise<number> {
  let halfway = 0;
  const onProgress = ({ done, total }: Progress): void => {
    if (2 * done <= total) halfway = performance.now();
  };
  await render(pilot, { onProgress });
  return Math.ceil((1000 * seconds * (pilot.spp / 2)) / (performance.now() - halfway));
}

/** Includes starting the threads and V8's warming up. */
async function timeShiso(scene: LoadedScene, threads: number): Promise<number> {
  const start = performance.now();
  await render(scene, { threads });
  return (performance.now() - start) / 1000;
}

function printRow(name: string, { oneThread, allThreads, peer }: Speeds): void {
  const cells = [oneThread / 1e6, allThreads / 1e6, allThreads / oneThread, peer / 1e6, allThreads / peer];
  console.log(`| ${name} | ${cells.map((cell) => (Number.isNaN(cell) ? '-' : cell.toFixed(2))).join(' | ')} |`);
}

async function bench(files: string[], flags: Flags): Promise<void> {
  console.log(`Million paths a second, at about ${flags.pixels} pixels and ${flags.seconds} s a render.\n`);
  console.log(`| scene | 1 thread | ${THREADS} threads | speed-up | Mitsuba scalar | Shiso / Mitsuba |`);
  console.log('|---|---|---|---|---|---|');
  const rows: Speeds[] = [];
  for (const file of files) {
    // npm runs scripts from the package's root, but the paths are the caller's.
    const speeds = await measure(resolve(process.env.INIT_CWD ?? '.', file), flags);
    rows.push(speeds);
    printRow(file, speeds);
  }
  const mean = (key: keyof Speeds): number => rows.reduce((product, row) => product * row[key] ** (1 / rows.length), 1);
  printRow('geometric mean', { oneThread: mean('oneThread'), allThreads: mean('allThreads'), peer: mean('peer') });
  if (Number.isNaN(mean('peer')))
    console.log(`\nThere is no "${flags.mitsuba}" command. "pip install mitsuba" gives one.`);
}

await new Command('npm run bench --')
  .argument('[scene...]', 'scene files', [join(import.meta.dirname, '../../scenes/still-life/scene.xml')])
  .option('--pixels <n>', 'scale each film to about this many pixels', parseInteger, 65536)
  .option('--seconds <n>', 'take as many samples as Shiso needs this long for', parseInteger, 15)
  .option('--rounds <n>', 'time everything this often, and keep the best', parseInteger, 2)
  .option('--mitsuba <command>', 'the command that starts Mitsuba 3', 'mitsuba')
  .option('--twin <name>', "where a scene's folder has a file of this name, Mitsuba renders that one")
  .action(bench)
  .parseAsync();
