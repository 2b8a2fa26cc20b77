import { Emitter, EmitterKind, emitterParameters, type LightSample } from '../../core/emitter.js';
import * as param from '../../core/parameters.js';
import type { SceneObject } from '../../core/scene-object.js';
import { Shape } from '../../core/shape.js';
import type { SurfaceHit } from '../../core/surface-hit.js';
import type { Texture } from '../../core/texture.js';
import { InputError } from '../../errors.js';
import type { Ray } from '../../math/ray.js';
import type { Vec2, Vec3 } from '../../math/vector.js';

const parameters = {
  radiance: param.texture('Power for each unit of area and of solid angle.', { default: 1, min: 0 }),
  ...emitterParameters,
};

export class AreaLight extends Emitter {
  static readonly summary = 'Makes the front side of the shape that holds it glow, equally in all directions.';
  static readonly parameters = parameters;

  private readonly radiance: Texture;
  private shape!: Shape;

  constructor(values: param.Values<typeof parameters>) {
    super(EmitterKind.Surface, values);
    this.radiance = values.radiance;
  }

  override setParent(parent: SceneObject): void {
    if (!(parent instanceof Shape)) return;
    if (this.shape) throw new InputError(`The ${this} is on another shape already. Give each shape its own.`);
    this.shape = parent;
  }

  override get isSpatiallyVarying(): boolean {
    return !this.radiance.isConstant;
  }

  sample(from: Vec3, u: Vec2, light: LightSample): boolean {
    const { source } = light;
    this.shape.sampleDirection(from, u, light);
    if (!(source.frame.normal.dot(light.direction) < 0 && light.pdf < Number.POSITIVE_INFINITY)) return false;
    light.isDistant = false;
    return true;
  }

  shine({ source, radiance }: LightSample): void {
    source.shape = this.shape;
    radiance.copy(this.radiance.eval(source));
  }

  override evaluate(ray: Ray, hit: SurfaceHit, light: LightSample): void {
    if (hit.frame.normal.dot(ray.direction) < 0) light.radiance.copy(this.radiance.eval(hit));
    else light.radiance.fill(0);
    this.shape.evaluateDirection(ray, hit, light);
  }
}
