import type { BuildContext } from '../../core/build-context.js';
import type { Camera } from '../../core/camera.js';
import { Integrator } from '../../core/integrator.js';
import type { Sampler } from '../../core/sampler.js';
import type { SceneObject } from '../../core/scene-object.js';
import type { World } from '../../core/world.js';
import type { Color } from '../../math/color.js';
import type { Ray } from '../../math/ray.js';
import { CausticTracer, canTraceCaustics } from '../../transport/guiding/caustic-tracer.js';
import { GuidedPathTracer } from '../../transport/guiding/guided-path-tracer.js';
import { LightBins } from '../../transport/guiding/light-bins.js';
import { PathGuiding } from '../../transport/guiding/path-guiding.js';
import { IndirectClamp } from '../../transport/indirect-clamp.js';
import { type ClampedPathValues, clampedPathParameters } from '../../transport/path-parameters.js';
import { keepsSplats } from './aov.js';

/** docs/guiding.md describes the method, and transport/guiding/path-guiding.ts is the place to start in the code. */
export class GuidedIntegrator extends Integrator {
  static readonly summary =
    'Path guiding: path tracing that learns between passes which lights and directions to sample, and where to split and end paths.';
  static readonly parameters = clampedPathParameters;

  private tracer!: GuidedPathTracer;
  private causticTracer: CausticTracer | undefined = undefined;
  private parent: SceneObject | undefined = undefined;

  constructor(
    private readonly values: ClampedPathValues,
    private readonly context: BuildContext,
  ) {
    super();
  }

  override setParent(parent: SceneObject): void {
    this.parent = parent;
  }

  override prepare(world: World, camera: Camera): void {
    const { values } = this;
    if (keepsSplats(this.parent) && canTraceCaustics(world, camera, values)) {
      this.causticTracer = new CausticTracer(world, camera, values, this.context);
      this.splats = this.causticTracer.splats;
    }
    const lightBins = new LightBins(world.emitters);
    const clamp = IndirectClamp.create(values, this.context);
    this.tracer = new GuidedPathTracer(world, values, lightBins, this.causticTracer?.mis, clamp);
    this.onlineLearning = new PathGuiding(camera, lightBins, this.tracer, this.causticTracer);
  }

  override configureSampler(sampler: Sampler): void {
    this.causticTracer?.setSampler(sampler);
  }

  addRadiance(_world: World, sampler: Sampler, ray: Ray, out: Color): boolean {
    return this.tracer.addRadiance(sampler, ray, out);
  }
}
