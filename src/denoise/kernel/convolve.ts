// One row of a convolution, in AssemblyScript. A row holds its pixels one after another, each with all its channels.
// Every sum is added up in one order and without fused multiply-adds, so that its bits are the same everywhere.

const FLOAT: usize = 4;
const VECTOR: usize = 16;

/**
 * Convolves `size` input rows, whose addresses are at `rows`, into `out`. It keeps 4 pixels by 8 channels in registers,
 * so it may read and write up to 3 pixels past the width. `weights` holds, for each group of 8 output channels, 8
 * biases and then 8 weights for each kernel row, kernel column and input channel. Results are at least `floor`.
 */
export function convolve(
  out: usize,
  rows: usize,
  weights: usize,
  width: usize,
  size: usize,
  inputs: usize,
  outputs: usize,
  floor: f32,
): void {
  const step = inputs * FLOAT;
  const outStep = outputs * FLOAT;
  const lowest = f32x4.splat(floor);
  for (let x: usize = 0; x < width; x += 4) {
    let w = weights;
    for (let group: usize = 0; group < outStep; group += 2 * VECTOR) {
      let a0 = v128.load(w);
      let a1 = v128.load(w, 16);
      let b0 = a0;
      let b1 = a1;
      let c0 = a0;
      let c1 = a1;
      let d0 = a0;
      let d1 = a1;
      w += 2 * VECTOR;
      for (let row: usize = 0; row < size; row++) {
        let at = load<usize>(rows + row * FLOAT) + x * step;
        const end = at + size * step;
        do {
          const w0 = v128.load(w);
          const w1 = v128.load(w, 16);
          const a = v128.load32_splat(at);
          a0 = f32x4.add(a0, f32x4.mul(a, w0));
          a1 = f32x4.add(a1, f32x4.mul(a, w1));
          const b = v128.load32_splat(at + step);
          b0 = f32x4.add(b0, f32x4.mul(b, w0));
          b1 = f32x4.add(b1, f32x4.mul(b, w1));
          const c = v128.load32_splat(at + 2 * step);
          c0 = f32x4.add(c0, f32x4.mul(c, w0));
          c1 = f32x4.add(c1, f32x4.mul(c, w1));
          const d = v128.load32_splat(at + 3 * step);
          d0 = f32x4.add(d0, f32x4.mul(d, w0));
          d1 = f32x4.add(d1, f32x4.mul(d, w1));
          w += 2 * VECTOR;
          at += FLOAT;
        } while (at < end);
      }
      const to = out + x * outStep + group;
      inline.always(storeGroup(to, a0, a1, lowest));
      inline.always(storeGroup(to + outStep, b0, b1, lowest));
      inline.always(storeGroup(to + 2 * outStep, c0, c1, lowest));
      inline.always(storeGroup(to + 3 * outStep, d0, d1, lowest));
    }
  }
}

function storeGroup(to: usize, low: v128, high: v128, lowest: v128): void {
  v128.store(to, f32x4.pmax(low, lowest));
  v128.store(to, f32x4.pmax(high, lowest), 16);
}
