import type { Command } from 'commander';
import { checkToneOptions } from '../../render/tone-map.js';
import { attemptEach } from '../../util/attempt-each.js';
import { addOutputFlags, denoiseOption, describeOutputs, type OutputFlags, threadsOption } from '../flags.js';
import { printWarning } from '../messages.js';

const DEFAULT_OUTPUT = 'merged.png';

interface MergeFlags extends OutputFlags {
  readonly denoise?: boolean;
  readonly threads?: number;
}

export function addMerge(program: Command): void {
  addOutputFlags(program.command('merge'), DEFAULT_OUTPUT)
    .description('Combine checkpoints of one scene, rendered with different seeds, into one image')
    .argument('<checkpoint...>', 'files from "shiso render --checkpoint"')
    .addOption(denoiseOption())
    .addOption(threadsOption())
    .action(merge);
}

async function merge(files: readonly string[], flags: MergeFlags): Promise<void> {
  const { mergeCheckpoints } = await import('../../render/merge.js');
  const { refuseOverwriting } = await import('../../platform/node/output-files.js');
  const { checkWritable, lostLayersWarning, writeImage } = await import('../../render/write-image.js');
  const outputs = flags.output ?? [DEFAULT_OUTPUT];
  checkToneOptions(flags);
  await refuseOverwriting(files, outputs);
  await attemptEach(outputs.map((output) => () => checkWritable(output)));
  const { image, spp, aovNames } = await mergeCheckpoints(files, { ...flags, onWarning: printWarning });
  for (const warning of outputs.flatMap((output) => lostLayersWarning(output, aovNames) ?? [])) printWarning(warning);
  await attemptEach(outputs.map((output) => () => writeImage(output, image, flags)));
  if (!flags.quiet) console.log(describeOutputs(outputs, image, spp));
}
