// The unit quadrics, in double precision.

import { TAG_DISK, TAG_SPHERE } from '../layout';
import { Query } from './query';

/** The least positive distance along a ray in the shape's own space. For a miss, anything that is not positive. */
export function quadricDistance(ray: Query, tag: i32): f64 {
  if (tag === TAG_DISK) return diskDistance(ray);
  // A cylinder is a sphere to which z does not count.
  const oz = tag === TAG_SPHERE ? ray.originZ : 0;
  const dz = tag === TAG_SPHERE ? ray.directionZ : 0;

  // Starting from the ray's closest approach to the centre stays accurate for a small shape far away.
  const inverseSpeed2 = 1 / squaredLength(ray.directionX, ray.directionY, dz);
  const closest = -(ray.originX * ray.directionX + ray.originY * ray.directionY + oz * dz) * inverseSpeed2;
  const miss2 = squaredLength(
    ray.originX + closest * ray.directionX,
    ray.originY + closest * ray.directionY,
    oz + closest * dz,
  );
  if (miss2 > 1) return -1;
  const halfChord = sqrt((1 - miss2) * inverseSpeed2);

  const near = closest - halfChord;
  if (near > 0 && (tag === TAG_SPHERE || isBetweenEnds(ray, near))) return near;
  const far = closest + halfChord;
  return tag === TAG_SPHERE || isBetweenEnds(ray, far) ? far : -1;
}

function isBetweenEnds(ray: Query, distance: f64): bool {
  return abs(ray.originZ + distance * ray.directionZ) <= 1;
}

function diskDistance(ray: Query): f64 {
  const distance = -ray.originZ / ray.directionZ;
  const radius2 = squaredLength(ray.originX + distance * ray.directionX, ray.originY + distance * ray.directionY, 0);
  return radius2 <= 1 ? distance : -1;
}

function squaredLength(x: f64, y: f64, z: f64): f64 {
  return x * x + y * y + z * z;
}
