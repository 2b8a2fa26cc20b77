import { type Command, Option } from 'commander';
import { inRange, parseDuration, parseInteger, parseNumber } from '../arguments.js';
import { addOutputFlags, addSceneFlags, denoiseOption } from '../flags.js';
import type { PreviewFlags } from '../render/preview-scene.js';

export function addRender(program: Command): void {
  addSceneFlags(addOutputFlags(program.command('render'), "the scene's name, as .png"))
    .description('Render scene files to images')
    .argument('<scene...>', 'Mitsuba or Nori XML files, or OBJ or PLY models')
    .addOption(denoiseOption())
    .option(
      '--noise-threshold <x>',
      'adaptive sampling: stop at this relative error, such as 0.02, or at --spp',
      parseNumber,
    )
    .option('--clamp <x>', 'limit the indirect light of each sample; the image is then biased', parseNumber)
    .option('--time <duration>', 'time limit, such as 90s or 1h30m; stops after the last pass that fits', parseDuration)
    .option('--checkpoint <file>', 'save progress to this file; if it exists, resume from it')
    .option('--stats <file>', 'write times, counts and peak memory as JSON')
    .option('--farm [url]', 'render on the farm at this Redis URL (without a value: SHISO_FARM)')
    .option('--preview', 'show the image in a browser as it converges')
    .addOption(new Option('--watch', 'preview, and restart whenever an input file changes').conflicts('checkpoint'))
    .option('--port <n>', 'preview on this port (default: chosen from the scene path)', inRange(parseInteger, 0, 65535))
    .action(run);
}

async function run(scenes: readonly string[], flags: PreviewFlags): Promise<void> {
  if (flags.preview || flags.watch || flags.port !== undefined) {
    const { previewScene } = await import('../render/preview-scene.js');
    await previewScene(scenes, flags);
  } else {
    const { renderScenes } = await import('../render/render-scenes.js');
    await renderScenes(scenes, flags);
  }
}
