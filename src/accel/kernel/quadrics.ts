import { QUADRIC_SHAPE, TAG_SPHERE } from '../layout';
import { Query } from './query';

const ROW_BYTES: usize = 32;

/** Records a hit on a unit sphere or disk, tested in the shape's own space and in double precision. */
export function hitQuadric(query: Query, quadric: usize, tag: i32): bool {
  const ox = localOrigin(query, quadric);
  const oy = localOrigin(query, quadric + ROW_BYTES);
  const oz = localOrigin(query, quadric + 2 * ROW_BYTES);
  const dx = localDirection(query, quadric);
  const dy = localDirection(query, quadric + ROW_BYTES);
  const dz = localDirection(query, quadric + 2 * ROW_BYTES);
  const distance = tag === TAG_SPHERE ? sphereDistance(ox, oy, oz, dx, dy, dz) : diskDistance(ox, oy, oz, dx, dy, dz);
  if (!(distance > 0 && distance < query.distance)) return false;

  query.distance = distance;
  query.shape = i32(load<f64>(quadric, 8 * QUADRIC_SHAPE));
  query.primitive = 0;
  return true;
}

function localOrigin(query: Query, row: usize): f64 {
  return rowTimes(row, query.originX, query.originY, query.originZ) + load<f64>(row, 24);
}

function localDirection(query: Query, row: usize): f64 {
  return rowTimes(row, query.directionX, query.directionY, query.directionZ);
}

function rowTimes(row: usize, x: f64, y: f64, z: f64): f64 {
  return load<f64>(row) * x + load<f64>(row, 8) * y + load<f64>(row, 16) * z;
}

/** Starts from the ray's closest approach to the centre, which stays accurate for a small sphere far away. */
function sphereDistance(ox: f64, oy: f64, oz: f64, dx: f64, dy: f64, dz: f64): f64 {
  const inverseSpeed2 = 1 / squaredLength(dx, dy, dz);
  const closest = -(ox * dx + oy * dy + oz * dz) * inverseSpeed2;
  const halfChord2 = 1 - squaredLength(ox + closest * dx, oy + closest * dy, oz + closest * dz);
  if (halfChord2 < 0) return -1;
  const halfChord = sqrt(halfChord2 * inverseSpeed2);
  return closest > halfChord ? closest - halfChord : closest + halfChord;
}

function diskDistance(ox: f64, oy: f64, oz: f64, dx: f64, dy: f64, dz: f64): f64 {
  const distance = -oz / dz;
  return squaredLength(ox + distance * dx, oy + distance * dy, 0) <= 1 ? distance : -1;
}

function squaredLength(x: f64, y: f64, z: f64): f64 {
  return x * x + y * y + z * z;
}
