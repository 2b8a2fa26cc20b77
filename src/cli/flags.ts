// The options that several commands share.
import { type Command, Option } from 'commander';
import type { WarningHandler } from '../errors.js';
import type { RgbImage } from '../formats/image/image.js';
import { TONE_MAPS, type ToneOptions } from '../render/tone-map.js';
import type { LoadOptions } from '../scene/load-scene.js';
import type { SceneOverrides } from '../scene/overrides.js';
import { collect, collectDefine, parseCrop, parseInteger, parseNumber, parseSize } from './arguments.js';
import { printable, printWarning } from './messages.js';

export interface PluginFlags {
  readonly plugin?: readonly string[];
}

export function pluginOption(): Option {
  return new Option('--plugin <file>', 'a .ts or .js file with plugins of your own; repeatable').argParser(collect);
}

export function threadsOption(): Option {
  return new Option('-t, --threads <n>', 'worker threads (default: one per core)').argParser(parseInteger);
}

export function denoiseOption(): Option {
  return new Option('--denoise', 'write the denoised image; an .exr file also gets the raw one, albedo and normals');
}

export function defineOption(): Option {
  return new Option('-D, --define <key=value>', 'a value for $key in the scene; repeatable').argParser(collectDefine);
}

/** The flags of every command that loads a scene. */
export interface SceneFlags extends SceneOverrides, PluginFlags {
  readonly define?: Readonly<Record<string, string>>;
  readonly threads?: number;
  readonly lenient?: boolean;
  readonly ethCamera?: boolean;
}

export function addSceneFlags(command: Command): Command {
  return command
    .option('--spp <n>', 'samples per pixel', parseInteger)
    .option('--seed <n>', 'random seed', parseInteger)
    .option('--size <WxH>', 'size of the film in pixels', parseSize)
    .option('--crop <X,Y,W,H>', 'render only this part of the film, in pixels from its top left', parseCrop)
    .addOption(threadsOption())
    .addOption(defineOption())
    .option('--integrator <type>', "replace the scene's integrator")
    .option('--sampler <type>', "replace the scene's sampler")
    .option('--max-depth <n>', 'maximum number of segments in a path, or -1 for no limit', parseInteger)
    .addOption(pluginOption())
    .option('--auto', 'converge faster, with the sobol sampler and (in all but short renders) path guiding')
    .option('--lenient', 'replace unsupported plugins with similar ones, and only warn of unused properties')
    .option('--eth-camera', "mirror the camera of a Nori file, as the ETH course's code does");
}

export function loadOptions(flags: SceneFlags, onWarning: WarningHandler = printWarning): LoadOptions {
  return { ...flags, defines: flags.define, plugins: flags.plugin, onWarning };
}

/** The flags of every command that writes a rendered image. */
export interface OutputFlags extends ToneOptions {
  readonly output?: readonly string[];
  readonly quiet?: boolean;
}

export function addOutputFlags(command: Command, defaultOutput: string): Command {
  return command
    .option('-o, --output <file>', `a .png, .exr, .pfm or .hdr file; repeatable (default: ${defaultOutput})`, collect)
    .option('--exposure <stops>', 'brighten or darken 8-bit output', parseNumber)
    .option('--tonemap <name>', `tone curve of 8-bit output: ${TONE_MAPS.join(', ')}`)
    .option('--bit-depth <n>', 'bits per channel of a PNG file: 8 or 16', parseInteger)
    .option('-q, --quiet', 'print only warnings and errors');
}

export function describeOutputs(outputs: readonly string[], { width, height }: RgbImage, spp: number): string {
  return printable(`${outputs.join(', ')}: ${width}x${height}, ${spp} spp`);
}
