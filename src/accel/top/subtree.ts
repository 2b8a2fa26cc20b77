/** A box and what is in it: a finished part of the BVH, or a fork of two subtrees. */
export class Subtree {
  /** The lower corner, then the upper one. */
  readonly box = new Float64Array(6);
  /** Half that of the box. The chance that a ray enters is proportional to it. */
  area = Number.NaN;
  parent: Subtree | undefined = undefined;
  /** Two for a fork, or else none. */
  children: Subtree[] = [];

  /** A finished part has its child reference, and the number of primitives in it. */
  constructor(
    public count = 0,
    readonly reference = 0,
  ) {}

  get isFork(): boolean {
    return this.children.length > 0;
  }

  /** The area of the box around both. */
  areaWith({ box: other }: Subtree): number {
    const { box } = this;
    const x = Math.max(box[3], other[3]) - Math.min(box[0], other[0]);
    const y = Math.max(box[4], other[4]) - Math.min(box[1], other[1]);
    const z = Math.max(box[5], other[5]) - Math.min(box[2], other[2]);
    return x * y + y * z + z * x;
  }

  /** Makes this the fork of the two. */
  join(left: Subtree, right: Subtree): this {
    this.children = [left, right];
    left.parent = right.parent = this;
    this.refit();
    return this;
  }

  /** Follows a change to a fork's children. */
  refit(): void {
    const left = this.children[0];
    const right = this.children[1];
    for (let axis = 0; axis < 3; axis++) {
      this.box[axis] = Math.min(left.box[axis], right.box[axis]);
      this.box[axis + 3] = Math.max(left.box[axis + 3], right.box[axis + 3]);
    }
    this.area = left.areaWith(right);
    this.count = left.count + right.count;
  }
}
