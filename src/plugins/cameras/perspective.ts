import type { BuildContext } from '../../core/build-context.js';
import { Camera } from '../../core/camera.js';
import * as param from '../../core/parameters.js';
import type { Sampler } from '../../core/sampler.js';
import type { Ray } from '../../math/ray.js';
import { Vec2 } from '../../math/vector.js';
import { fieldOfViewParameters, pixelPitch } from './field-of-view.js';

const parameters = {
  to_world: param.transform(
    'Places the camera, which looks along +z with +y up and +x to the left. It must not scale.',
  ),
  ...fieldOfViewParameters,
  near_clip: param.float('Nothing nearer than this, along the view axis, is seen.', { default: 0.01, above: 0 }),
  far_clip: param.float('Nor is anything farther than this.', { default: 10000, above: 0 }),
  principal_point_offset_x: param.float('Shifts the view to the right, in film widths.', { default: 0 }),
  principal_point_offset_y: param.float('Shifts the view down, in film heights.', { default: 0 }),
  focus_distance: param.float('Has no effect: a pinhole is sharp everywhere.'),
};

export class PerspectiveCamera extends Camera {
  static readonly summary = 'A pinhole camera. It may hold a `film` and a `sampler`.';
  static readonly parameters = parameters;

  private pitch = Number.NaN;
  /** Where the view axis meets the film, in pixels. */
  private readonly centre = new Vec2();

  constructor(
    private readonly values: param.Values<typeof parameters>,
    context: BuildContext,
  ) {
    super(context);
    if (!values.to_world.isUniform(1)) {
      throw context.error(
        'The camera\'s "to_world" scales or shears it. It may only move, turn or mirror it.',
        'to_world',
      );
    }
    if (values.near_clip >= values.far_clip) throw context.error('"near_clip" must be below "far_clip".', 'near_clip');
  }

  override activate(): void {
    super.activate();
    const { film, values } = this;
    this.pitch = pixelPitch(values, film, this.context);
    this.centre.x = film.width * (0.5 - values.principal_point_offset_x);
    this.centre.y = film.height * (0.5 - values.principal_point_offset_y);
  }

  sampleRay(position: Vec2, _sampler: Sampler, ray: Ray): void {
    const { to_world, near_clip, far_clip } = this.values;
    const { origin, direction } = ray;
    direction.set((this.centre.x - position.x) * this.pitch, (this.centre.y - position.y) * this.pitch, 1);
    ray.length = (far_clip - near_clip) * direction.length;
    to_world.applyToPoint(origin.copy(direction).scale(near_clip), origin);
    to_world.applyToVector(direction, direction).normalize();
  }
}
