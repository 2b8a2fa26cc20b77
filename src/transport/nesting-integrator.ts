import type { Camera } from '../core/camera.js';
import { Integrator } from '../core/integrator.js';
import type { Sampler } from '../core/sampler.js';
import type { SceneObject } from '../core/scene-object.js';
import type { World } from '../core/world.js';
import { InputError } from '../errors.js';
import { Color } from '../math/color.js';
import { Ray } from '../math/ray.js';

const MAX_AOV_CHANNELS = 256;
const EXR_CHANNEL_NAME = /^[ -~]{1,255}$/;

/** An integrator inside another, and the record of its result for the current camera ray. */
export class NestedIntegrator {
  readonly radiance = new Color();
  alpha = false;
  private readonly ray = new Ray();

  constructor(
    readonly name: string,
    readonly integrator: Integrator,
  ) {}

  /** The full names of channels in this integrator's layer. */
  channelNames(channels: Iterable<string>): string[] {
    return Array.from(channels, (channel) => `${this.name}.${channel}`);
  }

  /** Sets `radiance` and `alpha`. It does not recurse: integrators nested in this one must have run already. */
  estimate(world: World, sampler: Sampler, ray: Ray): void {
    const { integrator } = this;
    const out = this.radiance.fill(0);
    this.alpha =
      integrator instanceof NestingIntegrator
        ? integrator.combine(world, ray, out)
        : integrator.addRadiance(world, sampler, this.copyOf(ray), out);
  }

  /** An integrator may overwrite its ray, so each gets a copy of the camera ray. */
  private copyOf({ origin, direction, tMax, differentials }: Ray): Ray {
    const { ray } = this;
    ray.origin.copy(origin);
    ray.direction.copy(direction);
    ray.tMax = tMax;
    ray.differentials = differentials;
    return ray;
  }
}

/** The base of integrators that run nested ones. The first renders the main image; other results become AOVs. */
export abstract class NestingIntegrator extends Integrator {
  protected readonly nested: NestedIntegrator[] = [];
  /** The nested integrators at every depth, innermost first. V8 would take seconds to inline a recursion. */
  private readonly descendants: NestedIntegrator[] = [];
  private unnamedCount = 0;

  override addChild(child: SceneObject): void {
    if (child instanceof Integrator) {
      // Mitsuba names unnamed children like this, and the names appear in its EXR files.
      const name = this.node?.children[this.nested.length].name ?? `_arg_${this.unnamedCount++}`;
      const nested = new NestedIntegrator(name, child);
      this.nested.push(nested);
      if (child instanceof NestingIntegrator) this.descendants.push(...child.descendants);
      this.descendants.push(nested);
    } else super.addChild(child);
  }

  override get usesRayDifferentials(): boolean {
    return this.nested.some(({ integrator }) => integrator.usesRayDifferentials);
  }

  /** The integrator that renders the main image. */
  get main(): Integrator | undefined {
    return this.nested.at(0)?.integrator;
  }

  override get tracesMedia(): boolean {
    return this.nested.some(({ integrator }) => integrator.tracesMedia);
  }

  override prepare(world: World, camera: Camera): void {
    for (const { integrator } of this.nested) integrator.prepare(world, camera);
    const first = this.main;
    this.splats = first?.splats;
    this.isPerPixel = first?.isPerPixel !== false;
    this.onlineLearning = first?.onlineLearning;
    const misplaced = this.nested
      .slice(1)
      .find(({ integrator }) => integrator.splats || integrator.onlineLearning?.createLearner());
    if (misplaced) {
      throw new InputError(
        `The ${misplaced.integrator} works on the whole image, so it must come first in the ${this}.`,
      );
    }
  }

  override configureSampler(sampler: Sampler): void {
    for (const { integrator } of this.nested) integrator.configureSampler(sampler);
  }

  addRadiance(world: World, sampler: Sampler, ray: Ray, out: Color): boolean {
    const { descendants } = this;
    for (let i = 0; i < descendants.length; i++) descendants[i].estimate(world, sampler, ray);
    return this.combine(world, ray, out);
  }

  /** The rest of `addRadiance`, once the nested integrators have run: fills the AOVs and adds the main radiance. */
  combine(world: World, ray: Ray, out: Color): boolean {
    const { nested } = this;
    this.fillAovs(nested, world, ray);
    if (nested.length === 0) return false;
    out.add(nested[0].radiance);
    return nested[0].alpha;
  }

  /** Sets `aovValues` from the nested integrators' results and the camera ray. */
  protected abstract fillAovs(nested: readonly NestedIntegrator[], world: World, ray: Ray): void;

  protected declareAovs(names: readonly string[]): void {
    if (names.length > MAX_AOV_CHANNELS) {
      throw new InputError(`The ${this} has ${names.length} channels, but the limit is ${MAX_AOV_CHANNELS}.`);
    }
    const duplicate = names.find((name, index) => names.indexOf(name) < index);
    if (duplicate) throw new InputError(`The ${this} has two channels named "${duplicate}". Rename one of the layers.`);
    const invalid = names.find((name) => !EXR_CHANNEL_NAME.test(name));
    if (invalid) throw new InputError(`The channel name "${invalid}" must be at most 255 printable ASCII characters.`);
    this.aovNames = names;
    this.aovValues = new Float64Array(names.length);
  }
}
