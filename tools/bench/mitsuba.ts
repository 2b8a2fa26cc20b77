import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { decodeText } from '../../src/formats/text.js';

export interface Job {
  readonly width: number;
  readonly height: number;
  readonly spp: number;
}

const SECONDS: Readonly<Record<string, number>> = { us: 1e-6, ms: 1e-3, s: 1, m: 60, h: 3600 };

/**
 * Mitsuba's own figure for the time that it took to render, loading left out, on all cores.
 * Undefined where the command is not installed.
 */
export async function timeMitsuba(command: string, scene: string, job: Job): Promise<number | undefined> {
  const folder = mkdtempSync(join(tmpdir(), 'shiso-bench-'));
  try {
    const copy = join(folder, 'scene.xml');
    writeFileSync(copy, resized(scene, job));
    return await run(command, ['-m', 'scalar_rgb', '-o', join(folder, 'out.exr'), copy]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Mitsuba has no flags for size and sample count, so it gets an edited copy of the scene. */
function resized(scene: string, { width, height, spp }: Job): string {
  let text = decodeText(readFileSync(scene), scene).replace(/<\?xml.*?\?>|<!--.*?-->/gs, '');
  for (const [name, value] of Object.entries({ width, height, 'sample_count|sampleCount': spp })) {
    const tag = new RegExp(`<integer\\s[^>]*name=["'](${name})["'][^>]*/>`, 'g');
    if (!tag.test(text)) throw new Error(`${scene} must state its "${name.split('|')[0]}" itself, not by default.`);
    text = text.replace(tag, `<integer name="$1" value="${value}"/>`);
  }
  const folder = dirname(resolve(scene)).replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
  return text.replace(/<scene\s[^>]*>/, (root) => `${root}<path value="${folder}"/>`);
}

function run(command: string, args: string[]): Promise<number | undefined> {
  return new Promise((done, fail) => {
    // Its own process group, because the command starts a second process that can hang once the picture is done.
    const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], detached: process.platform !== 'win32' });
    let log = '';
    let seconds: number | undefined;
    const read = (chunk: Buffer): void => {
      log += chunk;
      const [, amount, unit] = /Rendering finished\. \(took ([\d.]+)(\w+)\)/.exec(log) ?? [];
      if (!amount || seconds !== undefined || child.pid === undefined) return;
      seconds = Number(amount) * SECONDS[unit];
      process.kill(process.platform === 'win32' ? child.pid : -child.pid, 'SIGKILL');
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('error', (error: NodeJS.ErrnoException) => (error.code === 'ENOENT' ? done(undefined) : fail(error)));
    child.on('close', () => (seconds === undefined ? fail(new Error(`Mitsuba failed:\n${log}`)) : done(seconds)));
  });
}
