import type { BuildContext } from '../../core/build-context.js';
import type { Transform } from '../../math/transform.js';
import { Vec3 } from '../../math/vector.js';

/** An environment's `to_world` without its scale, so that it keeps unit directions and their densities. */
export function environmentRotation(toWorld: Transform, context: BuildContext): Transform {
  const size = toWorld.column(0).length;
  if (!toWorld.isUniform(size)) {
    // This throws for one that is flattened, and so has no rotation.
    toWorld.inverse();
    context.warn('An environment cannot be stretched or sheared; it is only turned.', 'to_world');
  }
  return toWorld.madeUniform().placing(new Vec3(), 1 / size);
}
