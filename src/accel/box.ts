import type { Ray } from '../math/ray.js';
import { Vec3 } from '../math/vector.js';
import type { Bounds } from './builder-input.js';

/** Far more than traversal's single precision gets wrong, relative to the size of the coordinates. */
const SLACK = 1e-5;

/** An axis-aligned box, for ruling rays out before they are traced. */
export class Box {
  private readonly centre: Vec3;
  private readonly half: Vec3;
  private readonly size: number;
  private readonly offset = new Vec3();
  private readonly moment = new Vec3();

  constructor(bounds: Bounds) {
    this.centre = new Vec3(...bounds.map(([lower, upper]) => (lower + upper) / 2));
    this.half = new Vec3(...bounds.map(([lower, upper]) => (upper - lower) / 2));
    this.size = this.centre.absoluteSum + this.half.absoluteSum;
  }

  /**
   * True only if an endless ray, with a direction of unit length, surely misses. It looks for a separating plane: a face
   * that the ray moves away from, or one along the ray and an axis. Branches here would often be mispredicted.
   */
  isMissedBy({ origin, direction }: Ray): boolean {
    const { half } = this;
    const offset = this.offset.setDifference(origin, this.centre);
    const moment = this.moment.setCross(offset, direction);
    const slack = SLACK * (this.size + origin.absoluteSum);
    const x = Math.abs(direction.x);
    const y = Math.abs(direction.y);
    const z = Math.abs(direction.z);
    const planes =
      leaves(offset.x, direction.x, half.x + slack) +
      leaves(offset.y, direction.y, half.y + slack) +
      leaves(offset.z, direction.z, half.z + slack) +
      Number(Math.abs(moment.x) > half.y * z + half.z * y + slack) +
      Number(Math.abs(moment.y) > half.z * x + half.x * z + slack) +
      Number(Math.abs(moment.z) > half.x * y + half.y * x + slack);
    return planes > 0;
  }
}

/** 1 if a coordinate lies beyond its reach and moves on outwards, or else 0. */
function leaves(offset: number, speed: number, reach: number): number {
  return Number(Math.abs(offset) > reach) & Number(offset * speed > 0);
}
