import type { BuildContext } from '../../core/build-context.js';
import { ClassType } from '../../core/class-type.js';
import { Film } from '../../core/film.js';
import { ReconstructionFilter } from '../../core/filter.js';
import type { Rectangle } from '../../core/image-block.js';
import * as param from '../../core/parameters.js';
import type { SceneObject } from '../../core/scene-object.js';

const SIDE = { min: 1, max: 65536 };
/** A pixel takes 32 bytes while it is rendered. */
const MOST_PIXELS = 8192 * 8192;

const parameters = {
  width: param.integer('In pixels.', { default: 768, ...SIDE }),
  height: param.integer('In pixels.', { default: 576, ...SIDE }),
  pixel_format: param.choice('The channels of the picture.', ['rgb'], { default: 'rgb' }),
  file_format: param.string("Has no effect: the output file's extension decides."),
  component_format: param.string('Has no effect: EXR and PFM files hold 32-bit floats.'),
};

export class HdrFilm extends Film {
  static readonly summary = 'A film of linear RGB. It may hold an `rfilter`.';
  static readonly parameters = parameters;

  readonly width: number;
  readonly height: number;
  readonly window: Rectangle;
  filter!: ReconstructionFilter;

  constructor(
    { width, height }: param.Values<typeof parameters>,
    private readonly context: BuildContext,
  ) {
    super();
    if (width * height > MOST_PIXELS) {
      throw context.error(`A film of ${width}x${height} is past the limit of ${MOST_PIXELS} pixels.`, 'width');
    }
    this.width = width;
    this.height = height;
    this.window = { x: 0, y: 0, width, height };
  }

  override addChild(child: SceneObject): void {
    if (child instanceof ReconstructionFilter) this.filter = this.only(child, this.filter);
    else super.addChild(child);
  }

  override activate(): void {
    this.filter ??= this.context.create<ReconstructionFilter>(ClassType.ReconstructionFilter, 'gaussian');
  }
}
