// Splits a run of primitives in two by the binned surface area heuristic (Wald 2007).

import { WIDTH } from './tree';

/** An axis-aligned box. The fourth lanes are unused, and zero or infinite. */
@unmanaged
class Box {
  lower: v128;
  upper: v128;

  clear(): void {
    this.lower = f32x4.splat(f32.POSITIVE_INFINITY);
    this.upper = f32x4.splat(f32.NEGATIVE_INFINITY);
  }

  include(lower: v128, upper: v128): void {
    this.lower = f32x4.pmin(this.lower, lower);
    this.upper = f32x4.pmax(this.upper, upper);
  }

  /** In double precision, which neither a tiny nor a huge scene can overflow. */
  get halfArea(): f64 {
    const size = f32x4.sub(this.upper, this.lower);
    const x = f64(f32x4.extract_lane(size, 0));
    const y = f64(f32x4.extract_lane(size, 1));
    const z = f64(f32x4.extract_lane(size, 2));
    return x * y + y * z + z * x;
  }
}

/** A primitive's box, with the primitive's address in the spare lane of the lower corner. */
@unmanaged
export class Reference {
  taggedLower: v128;
  upper: v128;

  get lower(): v128 {
    return i32x4.replace_lane(this.taggedLower, 3, 0);
  }

  get primitive(): usize {
    return i32x4.extract_lane(this.taggedLower, 3);
  }

  /** Twice the centre: only its order matters. */
  get centre(): v128 {
    return f32x4.add(this.lower, this.upper);
  }
}

export const REFERENCE_BYTES: usize = 32;

/** The references at the addresses from `start` up to `end`, and the box around them. */
@unmanaged
export class Run extends Box {
  start: usize;
  end: usize;

  get count(): i32 {
    return i32((this.end - this.start) / REFERENCE_BYTES);
  }

  cover(start: usize, end: usize): void {
    this.start = start;
    this.end = end;
    this.clear();
    for (let at = start; at < end; at += REFERENCE_BYTES) this.include(referenceAt(at).lower, referenceAt(at).upper);
  }
}

export function referenceAt(address: usize): Reference {
  return changetype<Reference>(address);
}

@unmanaged
class Bin extends Box {
  count: i32;
  /** The cost of this bin and all above it, taken as one child. */
  costAbove: f64;
}

/** Maps centres to bins along all three axes at once. */
@unmanaged
class Binning extends Box {
  scale: v128;
  binCount: i32;
  /** The cheapest split so far: the bins below `bestBin` on `bestAxis` go left. */
  bestAxis: i32;
  bestBin: i32;
  bestCost: f64;

  binsOf(reference: Reference): v128 {
    const bins = i32x4.trunc_sat_f32x4_s(f32x4.mul(f32x4.sub(reference.centre, this.lower), this.scale));
    return i32x4.min_s(bins, i32x4.splat(this.binCount - 1));
  }
}

const MOST_BINS: i32 = 32;
const BIN_BYTES: i32 = 48;
const bins = memory.data(3 * MOST_BINS * BIN_BYTES, 16);
const binning = changetype<Binning>(memory.data(offsetof<Binning>(), 16));
const sweep = changetype<Box>(memory.data(offsetof<Box>(), 16));

function binAt(axis: i32, index: i32): Bin {
  return changetype<Bin>(bins + (axis * MOST_BINS + index) * BIN_BYTES);
}

/** The areas of the best split's two parts, each times its number of leaves. Infinite where no plane parts the run. */
export function splitCost(run: Run): f64 {
  fillBins(run);
  binning.bestCost = f64.POSITIVE_INFINITY;
  for (let axis = 0; axis < 3; axis++) findBestSplit(axis, run.count);
  return binning.bestCost;
}

/** Reorders the run, and returns the address at which its second part starts. Neither part is empty. */
export function splitByArea(run: Run): usize {
  return splitCost(run) < f64.POSITIVE_INFINITY ? partition(run) : splitByCount(run);
}

export function splitByCount(run: Run): usize {
  return run.start + (run.count / 2) * REFERENCE_BYTES;
}

function fillBins(run: Run): void {
  binning.clear();
  for (let at = run.start; at < run.end; at += REFERENCE_BYTES) {
    binning.include(referenceAt(at).centre, referenceAt(at).centre);
  }
  binning.binCount = min(MOST_BINS, 4 + run.count);
  binning.scale = f32x4.div(f32x4.splat(f32(binning.binCount)), f32x4.sub(binning.upper, binning.lower));

  for (let axis = 0; axis < 3; axis++) {
    for (let index = 0; index < binning.binCount; index++) {
      binAt(axis, index).clear();
      binAt(axis, index).count = 0;
    }
  }
  for (let at = run.start; at < run.end; at += REFERENCE_BYTES) {
    const reference = referenceAt(at);
    const indices = binning.binsOf(reference);
    addToBin(binAt(0, i32x4.extract_lane(indices, 0)), reference);
    addToBin(binAt(1, i32x4.extract_lane(indices, 1)), reference);
    addToBin(binAt(2, i32x4.extract_lane(indices, 2)), reference);
  }
}

function addToBin(bin: Bin, reference: Reference): void {
  bin.include(reference.lower, reference.upper);
  bin.count++;
}

function findBestSplit(axis: i32, total: i32): void {
  sweep.clear();
  for (let index = binning.binCount - 1, count = 0; index > 0; index--) {
    const bin = binAt(axis, index);
    sweep.include(bin.lower, bin.upper);
    count += bin.count;
    bin.costAbove = sweep.halfArea * leavesFor(count);
  }
  sweep.clear();
  for (let index = 1, count = 0; index < binning.binCount; index++) {
    const below = binAt(axis, index - 1);
    sweep.include(below.lower, below.upper);
    count += below.count;
    const cost = sweep.halfArea * leavesFor(count) + binAt(axis, index).costAbove;
    if (count > 0 && count < total && cost < binning.bestCost) {
      binning.bestCost = cost;
      binning.bestAxis = axis;
      binning.bestBin = index;
    }
  }
}

/** Four triangles cost no more to test than one. */
function leavesFor(count: i32): f64 {
  return f64((count + WIDTH - 1) / WIDTH);
}

function partition(run: Run): usize {
  const threshold = i32x4.splat(binning.bestBin);
  let middle = run.start;
  for (let at = run.start; at < run.end; at += REFERENCE_BYTES) {
    const below = i32x4.bitmask(i32x4.lt_s(binning.binsOf(referenceAt(at)), threshold));
    if ((below >> binning.bestAxis) & 1) {
      swap(referenceAt(at), referenceAt(middle));
      middle += REFERENCE_BYTES;
    }
  }
  return middle;
}

function swap(a: Reference, b: Reference): void {
  const lower = a.taggedLower;
  const upper = a.upper;
  a.taggedLower = b.taggedLower;
  a.upper = b.upper;
  b.taggedLower = lower;
  b.upper = upper;
}
