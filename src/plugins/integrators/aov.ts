import type { BuildContext } from '../../core/build-context.js';
import type { Camera } from '../../core/camera.js';
import { Integrator, integratorParameters } from '../../core/integrator.js';
import * as param from '../../core/parameters.js';
import type { SceneObject } from '../../core/scene-object.js';
import type { Shape } from '../../core/shape.js';
import { SurfaceHit } from '../../core/surface-hit.js';
import type { World } from '../../core/world.js';
import { suggest } from '../../errors.js';
import type { Ray } from '../../math/ray.js';
import { Vec3 } from '../../math/vector.js';
import { AOV_TYPES, type AovType } from '../../transport/aov-types.js';
import { type NestedIntegrator, NestingIntegrator } from '../../transport/nesting-integrator.js';

const TYPE_NAMES = Object.keys(AOV_TYPES);

const parameters = {
  aovs: param.string(
    `The AOVs to write, as comma-separated \`name:type\` pairs. This parameter is required. The types are ${TYPE_NAMES.join(', ')}.`,
  ),
  ...integratorParameters,
};

interface Aov {
  readonly name: string;
  readonly type: AovType;
}

export class AovIntegrator extends NestingIntegrator {
  static readonly summary =
    'Writes arbitrary output variables (AOVs) of the first hit as image layers, plus one layer for each nested integrator. The first nested integrator renders the main image.';
  static readonly parameters = parameters;

  parent: SceneObject | undefined = undefined;
  private readonly aovs: readonly Aov[];
  private readonly firstHit = { hit: new SurfaceHit(), wi: new Vec3(), shapeIndices: new Map<Shape, number>() };

  constructor({ aovs }: param.Values<typeof parameters>, context: BuildContext) {
    super();
    if (aovs === undefined) throw context.error('An "aov" integrator needs "aovs", such as "nn:sh_normal,dd:depth".');
    this.aovs = (aovs.match(/[^\s,]+/g) ?? []).map((entry) => parseAov(entry, context));
  }

  override setParent(parent: SceneObject): void {
    this.parent = parent;
  }

  override activate(): void {
    this.declareAovs([
      ...this.nested.flatMap((each) => each.channelNames([...'RGBA', ...each.integrator.aovNames])),
      ...this.aovs.flatMap(({ name, type }) => Array.from(type.channels, (channel) => `${name}.${channel}`)),
    ]);
    // The first nested integrator's RGBA comes first, and its own AOVs follow.
    const first = this.main;
    if (first) this.splatLayers = [0, ...first.splatLayers.map((channel) => 'RGBA'.length + channel)];
  }

  override get usesRayDifferentials(): boolean {
    return super.usesRayDifferentials || this.needs('differentials');
  }

  override prepare(world: World, camera: Camera): void {
    super.prepare(world, camera);
    const needsTangents = this.needs('tangents') || this.needs('differentials');
    for (const [index, shape] of world.allShapes.entries()) {
      shape.hasTangents ||= needsTangents;
      shape.hasUv ||= needsTangents || this.needs('uv');
      this.firstHit.shapeIndices.set(shape, index + 1);
    }
  }

  private needs(data: AovType['needs']): boolean {
    return this.aovs.some(({ type }) => type.needs === data);
  }

  protected fillAovs(nested: readonly NestedIntegrator[], world: World, ray: Ray): void {
    const { aovs, aovValues, firstHit } = this;
    let offset = this.writeNestedLayers(nested);
    if (!world.intersect(ray, firstHit.hit)) {
      aovValues.fill(0, offset);
      return;
    }
    firstHit.hit.frame.toLocal(ray.direction, firstHit.wi).negate();
    for (let i = 0; i < aovs.length; i++) {
      const { type } = aovs[i];
      type.write(firstHit, aovValues, offset);
      offset += type.channels.length;
    }
  }

  /** Writes each nested integrator's RGBA and its own AOVs. Returns the number of channels written. */
  private writeNestedLayers(nested: readonly NestedIntegrator[]): number {
    const { aovValues } = this;
    let offset = 0;
    for (let i = 0; i < nested.length; i++) {
      const { integrator, radiance, alpha } = nested[i];
      aovValues[offset++] = radiance.r;
      aovValues[offset++] = radiance.g;
      aovValues[offset++] = radiance.b;
      aovValues[offset++] = Number(alpha);
      aovValues.set(integrator.aovValues, offset);
      offset += integrator.aovValues.length;
    }
    return offset;
  }
}

/**
 * Whether the splats of an integrator in this parent reach every layer that holds its image. In `moment` they cannot,
 * since a splat belongs to no sample of its pixel, and a user's integrator may not pass them on.
 */
export function keepsSplats(parent: SceneObject | undefined): boolean {
  return parent instanceof AovIntegrator ? keepsSplats(parent.parent) : !(parent instanceof Integrator);
}

function parseAov(entry: string, context: BuildContext): Aov {
  const [, name, type] = /^([^:]+):([^:]+)$/.exec(entry) ?? [];
  if (!name) throw context.error(`Each entry of "aovs" must be name:type, but one is "${entry}".`, 'aovs');
  if (Object.hasOwn(AOV_TYPES, type)) return { name, type: AOV_TYPES[type] };
  throw context.error(`"aovs" cannot have the type "${type}".${suggest(type, TYPE_NAMES)}`, 'aovs');
}
