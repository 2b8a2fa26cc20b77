import { PLACEMENT_SHAPE } from '../layout';
import { Query } from './query';

const ROW_BYTES: usize = 32;

/** Gives `local` the ray in a placement's own space. Its direction is not normalized, so distances carry over. */
export function localize(query: Query, placement: usize, local: Query): void {
  local.originX = localOrigin(query, placement);
  local.originY = localOrigin(query, placement + ROW_BYTES);
  local.originZ = localOrigin(query, placement + 2 * ROW_BYTES);
  local.directionX = localDirection(query, placement);
  local.directionY = localDirection(query, placement + ROW_BYTES);
  local.directionZ = localDirection(query, placement + 2 * ROW_BYTES);
  local.distance = query.distance;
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

export function shapeOf(placement: usize): i32 {
  return i32(load<f64>(placement, 8 * PLACEMENT_SHAPE));
}
