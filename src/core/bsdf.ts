import { InputError } from '../errors.js';
import type { Color } from '../math/color.js';
import { Frame } from '../math/frame.js';
import { type Vec2, Vec3 } from '../math/vector.js';
import { type BsdfQuery, BsdfType, Measure } from './bsdf-query.js';
import { ClassType } from './class-type.js';
import { SceneObject } from './scene-object.js';
import { SurfaceHit } from './surface-hit.js';
import type { Texture } from './texture.js';

/** References let a BSDF's components, and the time that it takes to evaluate, double with each level of nesting. */
const MAX_COMPONENTS = 4096;

/** How a surface scatters light: a sum of components (lobes), each described by `BsdfType` flags. */
export abstract class Bsdf extends SceneObject {
  /** The flags of all components together. */
  type: number = BsdfType.None;
  private componentTypes: readonly number[] = [];

  get classType(): ClassType.Bsdf {
    return ClassType.Bsdf;
  }

  /**
   * Chooses `query.wo` among the accepted components, and sets the sample weight and pdf. It may change `u`.
   * Returns false if sampling failed: the path then ends, and the outputs are undefined.
   */
  abstract sample(query: BsdfQuery, u: Vec2): boolean;

  /**
   * Sets `query.value` and `query.pdf` for the accepted components of the given measure.
   * One call gives both, since they share most of their work.
   */
  abstract evaluate(query: BsdfQuery, measure: Measure): void;

  eval(query: BsdfQuery, measure = Measure.SolidAngle): Color {
    this.evaluate(query, measure);
    return query.value;
  }

  pdf(query: BsdfQuery, measure = Measure.SolidAngle): number {
    this.evaluate(query, measure);
    return query.pdf;
  }

  static getMeasure(componentType: number): Measure {
    if (componentType & BsdfType.Smooth) return Measure.SolidAngle;
    if (componentType & BsdfType.Delta) return Measure.Discrete;
    if (componentType & BsdfType.Delta1D) return Measure.Length;
    throw new RangeError(`The flags ${componentType} contain no scattering type.`);
  }

  /** The flags of each component. */
  get components(): readonly number[] {
    return this.componentTypes;
  }

  get componentCount(): number {
    return this.componentTypes.length;
  }

  hasComponent(type: number): boolean {
    return (this.type & type) !== 0;
  }

  get usesRayDifferentials(): boolean {
    return this.hasComponent(BsdfType.NeedsDifferentials);
  }

  /** The index of refraction inside over that outside. */
  get eta(): number {
    return 1;
  }

  /** A component's root mean square slope: zero for a mirror, infinite where it is ideally diffuse. */
  getRoughness(_hit: SurfaceHit, component: number): number {
    return this.componentTypes[component] & BsdfType.Diffuse ? Number.POSITIVE_INFINITY : 0;
  }

  /** The diffuse albedo. `wi`, in the shading frame, selects the side; the default is the front. */
  getDiffuseReflectance(_hit: SurfaceHit, out: Color, _wi?: Vec3): Color {
    return out.fill(0);
  }

  /** The specular albedo, with the same arguments. */
  getSpecularReflectance(_hit: SurfaceHit, out: Color, _wi?: Vec3): Color {
    return out.fill(0);
  }

  /** The surface's colour, for the denoiser: the diffuse albedo, or without one the tint of a metal or a glass. */
  getDenoisingAlbedo(hit: SurfaceHit, out: Color, wi?: Vec3): Color {
    if (this.hasComponent(BsdfType.Diffuse)) return this.getDiffuseReflectance(hit, out, wi);
    return this.getSpecularReflectance(hit, out, wi);
  }

  /** The shading frame after any bump or normal map, in world space. */
  getFrame(hit: SurfaceHit, out: Frame): Frame {
    return out.copy(hit.frame);
  }

  /** The derivatives of `getFrame` by u and v, as finite differences. The hit must have tangents. */
  getFrameDerivative(hit: SurfaceHit, du: Frame, dv: Frame): void {
    (hit.instance ?? hit.shape).getNormalDerivative(hit, dndu, dndv);
    this.getFrame(hit, centre);
    for (const derivative of [du, dv]) {
      const alongU = derivative === du;
      nearby.copy(hit).point.addScaled(alongU ? hit.dpdu : hit.dpdv, UV_STEP);
      nearby.uv[alongU ? 'x' : 'y'] += UV_STEP;
      nearby.frame.normal.addScaled(alongU ? dndu : dndv, UV_STEP).normalize();
      nearby.frame.completeAlong(hit.dpdu);
      this.getFrame(nearby, derivative);
      for (const axis of AXES) derivative[axis].setDifference(derivative[axis], centre[axis]).scale(1 / UV_STEP);
    }
  }

  protected setComponents(types: readonly number[]): void {
    this.checkComponentCount(types.length);
    this.componentTypes = types;
    this.type = types.reduce((all, type) => all | type, 0);
  }

  protected checkComponentCount(count: number): void {
    if (count <= MAX_COMPONENTS) return;
    throw new InputError(
      `The ${this} has ${count} lobes, and the limit is ${MAX_COMPONENTS}. A nested BSDF counts each time that it is used, so nest fewer of them.`,
    );
  }
}

/** The flags that a component gets from reading these textures. */
export function variationOf(...textures: Texture[]): number {
  const varying = textures.every((texture) => texture.isConstant) ? BsdfType.None : BsdfType.SpatiallyVarying;
  return textures.some((texture) => texture.usesRayDifferentials) ? varying | BsdfType.NeedsDifferentials : varying;
}

const UV_STEP = 1e-7;
const AXES = ['tangent', 'bitangent', 'normal'] as const;
const nearby = new SurfaceHit();
const centre = new Frame();
const dndu = new Vec3();
const dndv = new Vec3();
