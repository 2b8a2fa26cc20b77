import { describe, expect, test } from 'vitest';
import { buildBvh } from '../../src/accel/bvh.js';
import * as layout from '../../src/accel/layout.js';
import { collapse } from '../../src/accel/top/collapse.js';
import { arrange } from '../../src/accel/top/reinsertion.js';
import { Subtree } from '../../src/accel/top/subtree.js';
import { seededRandom } from '../support/random.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const halfArea = ([x, y, z]) => x * y + y * z + z * x;

function part(lower, size) {
  const subtree = new Subtree(1);
  subtree.box.set([...lower, ...lower.map((value, axis) => value + size[axis])]);
  subtree.area = halfArea(size);
  return subtree;
}

function randomParts(seed, count) {
  const { next } = seededRandom(seed);
  const triple = (power) => [0, 1, 2].map(() => next() ** power);
  return Array.from({ length: count }, () => part(triple(1), triple(4)));
}

const partsOf = (subtree) => (subtree.isFork ? subtree.children.flatMap(partsOf) : [subtree]);
const forksOf = (subtree) => (subtree.isFork ? [subtree, ...subtree.children.flatMap(forksOf)] : []);

describe('arranging parts', () => {
  test('keeps each once, under forks that fit tightly', () => {
    const parts = randomParts(1, 200);
    const root = arrange(parts);
    expect(partsOf(root).length).toBe(200);
    expect(parts.filter((each) => !partsOf(root).includes(each)).length).toBe(0);
    for (const fork of forksOf(root)) {
      const below = partsOf(fork);
      const box = [0, 1, 2, 3, 4, 5].map((i) => (i < 3 ? Math.min : Math.max)(...below.map(({ box }) => box[i])));
      expect([[...fork.box], fork.count]).toEqual([box, below.length]);
    }
  });

  test('finds the clusters, and the clusters in those', () => {
    // Cubes at 0, 1, 10, 11, 100, 101, 110 and 111, out of order.
    const parts = [5, 0, 3, 6, 1, 4, 7, 2].map((i) => part([Number(i.toString(2)), 0, 0], [1, 1, 1]));
    const lengths = forksOf(arrange(parts)).map(({ box }) => box[3] - box[0]);
    expect(lengths.sort((a, b) => a - b)).toEqual([2, 2, 2, 2, 12, 12, 112]);
  });
});

test.each([1, 2, 3, 4])('collapsing finds the cheapest of all choices of forks, seed %i', (seed) => {
  const root = arrange(randomParts(seed, 12));
  const forks = forksOf(root);
  const costs = Array.from({ length: 2 ** (forks.length - 1) }, (_, bits) => {
    const kept = forks.filter((_fork, i) => ((2 * bits + 1) >> i) & 1);
    const lanesOf = (fork) =>
      sum(fork.children.map((each) => (each.isFork && !kept.includes(each) ? lanesOf(each) : 1)));
    return kept.every((fork) => lanesOf(fork) <= 4) ? sum(kept.map(({ area }) => area)) : Number.POSITIVE_INFINITY;
  });
  const { tree, cost } = collapse(root);
  const costOf = ({ subtree, lanes }) => (lanes.length > 0 ? subtree.area + sum(lanes.map(costOf)) : 0);
  expect(cost).toBeCloseTo(Math.min(...costs), 10);
  expect(costOf(tree)).toBeCloseTo(cost, 10);
});

describe('a built tree', () => {
  /** The depth and the box's half area of each leaf. */
  function leavesOf(corners) {
    const positions = Float32Array.from(corners.flat());
    const { memory, root } = buildBvh([{ kind: 'triangles', positions, indices: Uint32Array.from(corners.keys()) }]);
    const view = new DataView(memory.buffer);
    const below = (node, depth) =>
      [0, 1, 2, 3].flatMap((index) => {
        const lane = node + index * layout.LANE_BYTES;
        const plane = (axis, side) => view.getFloat32(lane + axis * layout.NODE_AXIS_STRIDE + side, true);
        const size = [0, 1, 2].map((axis) => plane(axis, layout.NODE_UPPER_PLANES) - plane(axis, 0));
        const child = view.getUint32(lane + layout.NODE_CHILDREN, true);
        if (size[0] < 0) return [];
        return child & layout.TAG_MASK ? { depth, area: halfArea(size) } : below(child, depth + 1);
      });
    return below(root, 1);
  }

  test('cuts a thin triangle that lies askew into the three pieces that memory allows for', () => {
    const leaves = leavesOf([
      [0, 0, 0],
      [1, 1, 1],
      [1, 1, 0.99],
    ]);
    expect(leaves.length).toBe(3);
    // A half and two quarters of the diagonal have 3/8 of the area.
    expect(sum(leaves.map(({ area }) => area)) / halfArea([1, 1, 1])).toBeCloseTo(3 / 8, 1);
  });

  test('stays shallow where triangles lie in a plane but for rounding', () => {
    const random = seededRandom(3);
    const depths = [];
    // Specks, for which the builder is allowed more cuts.
    const specks = Array.from({ length: 200 }, (_, i) =>
      [0, 1, 2].map((k) => [i / 200, k & 1 ? 1e-4 : 0, k >> 1 ? 1e-4 : 0]),
    );
    for (let scene = 0; scene < 100; scene++) {
      const height = random.between(1, 2);
      const corner = () => [random.next(), random.next(), height + 2 ** -23 * Math.floor(4 * random.next())];
      const leaves = leavesOf([...specks.flat(), ...Array.from({ length: 3 * (1 + (scene % 12)) }, corner)]);
      depths.push(Math.max(...leaves.map(({ depth }) => depth)));
    }
    expect(Math.max(...depths)).toBeLessThan(16);
  });
});
