import { parse } from 'node:path';
import type { Command } from 'commander';
import type { Guides } from '../../denoise/input.js';
import type { Sources } from '../../denoise/read-noisy.js';
import { checkToneOptions } from '../../render/tone-map.js';
import { attemptEach } from '../../util/attempt-each.js';
import { addOutputFlags, type OutputFlags, threadsOption } from '../flags.js';
import { printable, printWarning } from '../messages.js';

interface Flags extends OutputFlags, Sources {
  readonly threads?: number;
}

export function addDenoise(program: Command): void {
  addOutputFlags(program.command('denoise'), "the image's name, as .denoised.png")
    .description('Denoise an image from any renderer, with its albedo and normal layers if it has them')
    .argument('<image>', 'a noisy image, best as .exr')
    .option('--color <layer>', 'the layer to denoise (default: the main image)')
    .option('--albedo <layer|file>', 'the albedo (default: a layer with a usual name)')
    .option('--normal <layer|file>', 'the normals (default: a layer with a usual name)')
    .addOption(threadsOption())
    .action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { denoise } = await import('../../denoise/denoise.js');
  const { readNoisy } = await import('../../denoise/read-noisy.js');
  const { refuseOverwriting } = await import('../../platform/node/output-files.js');
  const { checkWritable, writeImage } = await import('../../render/write-image.js');
  const outputs = flags.output ?? [`${parse(file).name}.denoised.png`];
  checkToneOptions(flags);
  await refuseOverwriting([file, flags.albedo ?? [], flags.normal ?? []].flat(), outputs);
  await attemptEach(outputs.map((output) => () => checkWritable(output)));
  const { image, guides } = await readNoisy(file, flags, printWarning);
  const advice = adviceFor(guides);
  if (advice) printWarning({ reason: advice, position: { file } });
  const denoised = await denoise(image, guides, flags);
  await attemptEach(outputs.map((output) => () => writeImage(output, denoised, flags)));
  if (!flags.quiet) console.log(printable(`${outputs.join(', ')}: ${image.width}x${image.height}, denoised`));
}

function adviceFor({ albedo, normal }: Guides): string | undefined {
  if (albedo && normal) return undefined;
  const [lacking, kept, flags] = albedo
    ? ['normals', 'edges', '--normal']
    : normal
      ? ['albedo', 'textures', '--albedo']
      : ['albedo and no normals', 'textures and edges', '--albedo and --normal'];
  return `Found no ${lacking}, which would keep ${kept} sharper. Render them as layers of an .exr file, or name them with ${flags}.`;
}
