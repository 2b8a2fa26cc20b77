// Makes the denoiser's model anew: renders procedural scenes, trains on them, and writes the fixture that tests it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { program } from 'commander';
import { parseInteger, parseNumber } from '../../src/cli/arguments.js';

const ROOT = join(import.meta.dirname, '../..');

interface Flags {
  readonly scenes: number;
  readonly minutes: number;
  readonly python: string;
  readonly output?: string;
}

async function run(command: string, ...args: readonly (string | number)[]): Promise<void> {
  const [status] = await once(
    spawn(command, args.map(String), { cwd: import.meta.dirname, stdio: 'inherit' }),
    'close',
  );
  if (status !== 0) process.exit(status ?? 1);
}

async function train(folder: string, { scenes, minutes, python, output }: Flags): Promise<void> {
  // npm runs scripts from the package's root, but the paths are relative to the caller's folder.
  const absolute = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);
  const examples = absolute(folder);
  const model = output === undefined ? join(ROOT, 'models/denoiser.safetensors') : absolute(output);
  const cores = availableParallelism();
  await run(python, '-B', '-c', 'import torch, safetensors, pyoidn');
  mkdirSync(examples, { recursive: true });
  console.log(`Rendering ${scenes} scenes into ${examples}. Those that are there already are kept.`);
  const render = (first: number): Promise<void> =>
    run(process.execPath, '--import', 'tsx', 'render-examples.ts', examples, first, scenes, cores);
  await Promise.all(Array.from({ length: cores }, (_, first) => render(first)));
  await run(python, '-B', 'train.py', examples, model, '--minutes', minutes, '--threads', cores);
  if (output === undefined)
    await run(python, '-B', 'write_fixture.py', examples, model, join(ROOT, 'test/denoise/fixtures'));
}

await program
  .name('npm run train-denoiser --')
  .argument('<folder>', 'where the rendered examples are kept')
  .option('--scenes <n>', 'how many scenes to render', parseInteger, 440)
  .option('--minutes <n>', 'how long to train', parseNumber, 85)
  .option('--python <command>', 'a Python that has torch, safetensors and pyoidn', 'python3')
  .option('-o, --output <file>', "write the model here, and leave Shiso's own alone")
  .action(train)
  .parseAsync();
