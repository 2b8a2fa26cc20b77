import { DEFAULT_FILM, DEFAULT_SAMPLER } from '../core/camera.js';
import { ClassType } from '../core/class-type.js';
import type { SceneDescription } from '../core/description.js';
import { DEFAULT_FILM_SIZE } from '../core/film.js';
import type { Rectangle } from '../core/image-block.js';
import { DEFAULT_INTEGRATOR } from '../core/integrator.js';
import type { Registry } from '../core/registry.js';
import { NodeEditor } from './node-editor.js';

/** Settings that take the place of the scene's own. */
export interface SceneOverrides {
  /** Samples per pixel. */
  readonly spp?: number;
  readonly seed?: number;
  /** The film's size, as if its width and height were edited. The scene's own crop window is scaled with it. */
  readonly size?: { readonly width: number; readonly height: number };
  /** The part of the film to render, in its pixels after `size`. It replaces the scene's own crop window. */
  readonly crop?: Rectangle;
  /** Replaces the scene's integrator, and keeps only its depth limit. */
  readonly integrator?: string;
  /** Replaces the scene's sampler, and keeps only its sample count and seed. */
  readonly sampler?: string;
  /** The maximum number of segments in a path, or -1 for no limit. */
  readonly maxDepth?: number;
  /** Limits the indirect light of each sample to this radiance, which makes the image biased. */
  readonly clamp?: number;
  /** Converges to the same image faster, with `sobol` and path guiding. `integrator` and `sampler` take precedence. */
  readonly auto?: boolean;
}

export function applyOverrides(
  scene: SceneDescription,
  overrides: SceneOverrides,
  registry: Registry,
): SceneDescription {
  const editor = new NodeEditor([...scene.nodes], registry);
  const integrator = editor.childOf(scene.root, ClassType.Integrator, DEFAULT_INTEGRATOR);
  editor.replace(integrator, overrides.integrator, ['max_depth']);
  for (const index of havingParameter(editor, integrator, 'max_depth'))
    editor.set(index, { max_depth: overrides.maxDepth });
  for (const index of havingParameter(editor, integrator, 'clamp'))
    editor.set(index, { clamp: overrides.clamp }, 'float');

  const camera = editor.find(scene.root, ClassType.Camera);
  if (camera !== undefined) {
    const sampler = editor.childOf(camera, ClassType.Sampler, DEFAULT_SAMPLER);
    editor.replace(sampler, overrides.sampler ?? (overrides.auto ? DEFAULT_SAMPLER : undefined), [
      'sample_count',
      'seed',
    ]);
    editor.set(sampler, { sample_count: overrides.spp, seed: overrides.seed });
    const film = editor.childOf(camera, ClassType.Film, DEFAULT_FILM);
    if (overrides.size) resize(editor, film, overrides.size);
    if (overrides.crop) {
      const { x, y, width, height } = overrides.crop;
      editor.set(film, { crop_offset_x: x, crop_offset_y: y, crop_width: width, crop_height: height });
    }
    if (overrides.auto && overrides.integrator === undefined && isWorthGuiding(editor, film, sampler)) {
      guide(editor, integrator);
    }
  }
  return { ...scene, nodes: editor.nodes };
}

/** The nested integrators that have a parameter. Without any it is the outer one, which then reports the lack. */
function havingParameter(editor: NodeEditor, integrator: number, name: string): number[] {
  const found = editor.withNested(integrator).filter((index) => editor.hasParameter(index, name));
  return found.length > 0 ? found : [integrator];
}

/** These all converge to the image that `guided` gives. */
const PATH_TRACERS = ['path', 'path_mis', 'path_ems'];
/** In a shorter render, learning costs more than it saves. */
const MIN_GUIDED = { samples: 16, paths: 2 ** 19 };

function isWorthGuiding(editor: NodeEditor, film: number, sampler: number): boolean {
  const [width, height] = AXES.map(
    ({ side, span }) => editor.integer(film, span) ?? editor.integer(film, side) ?? DEFAULT_FILM_SIZE[side],
  );
  const samples = editor.integer(sampler, 'sample_count') ?? 0;
  return samples >= MIN_GUIDED.samples && width * height * samples >= MIN_GUIDED.paths;
}

function guide(editor: NodeEditor, integrator: number): void {
  const { type } = editor.nodes[integrator];
  const inner = type === 'aov' ? editor.find(integrator, ClassType.Integrator) : undefined;
  if (inner !== undefined) guide(editor, inner);
  else if (PATH_TRACERS.includes(type)) editor.retype(integrator, 'guided');
}

const AXES = [
  { side: 'width', offset: 'crop_offset_x', span: 'crop_width' },
  { side: 'height', offset: 'crop_offset_y', span: 'crop_height' },
] as const;

/** A crop window keeps its share of the film, rounded outwards to whole pixels. */
function resize(editor: NodeEditor, film: number, size: NonNullable<SceneOverrides['size']>): void {
  for (const { side, offset, span } of AXES) {
    const before = editor.integer(film, side) ?? DEFAULT_FILM_SIZE[side];
    const start = editor.integer(film, offset) ?? 0;
    const end = start + (editor.integer(film, span) ?? before - start);
    editor.set(film, { [side]: size[side] });
    // An invalid window stays as it was written, so that the film reports it.
    if (!(start >= 0 && start < end && end <= before && size[side] > 0)) continue;
    const first = Math.floor((start * size[side]) / before);
    editor.set(film, { [offset]: first, [span]: Math.ceil((end * size[side]) / before) - first });
  }
}
