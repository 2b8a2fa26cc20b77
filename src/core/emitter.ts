import { Color } from '../math/color.js';
import type { Ray } from '../math/ray.js';
import { type Vec2, Vec3 } from '../math/vector.js';
import { ClassType } from './class-type.js';
import { SceneObject } from './scene-object.js';
import { SurfaceHit } from './surface-hit.js';

/** Light that arrives at a point from one direction, blockers aside. */
export class LightSample {
  emitter!: Emitter;
  /** Towards the light, in world space. */
  readonly direction = new Vec3();
  readonly radiance = new Color();
  /** The density of `direction` in solid angle. */
  pdf = Number.NaN;
  /** Where the light comes from, unless it is the environment's. */
  readonly source = new SurfaceHit();
  isFromEnvironment = false;
}

export abstract class Emitter extends SceneObject {
  get classType(): ClassType.Emitter {
    return ClassType.Emitter;
  }

  /** Whether it lights the scene from infinitely far away, and so is what a ray that hits nothing sees. */
  abstract get isEnvironment(): boolean;

  /** Whether the emission depends on texture coordinates. */
  get isSpatiallyVarying(): boolean {
    return false;
  }

  /** Chooses a direction from a point to this light: sets all but the radiance. False if no light comes that way. */
  abstract sample(from: Vec3, u: Vec2, light: LightSample): boolean;

  /** Sets the radiance of a sample. This is a step of its own, since most samples turn out to be blocked. */
  abstract shine(light: LightSample): void;

  /** For a ray that reached this light, sets `light.radiance` and the `light.pdf` that `sample` has for that ray. */
  abstract evaluate(ray: Ray, hit: SurfaceHit, light: LightSample): void;
}
