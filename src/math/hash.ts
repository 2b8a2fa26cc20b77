/** Scrambles 32 bits one-to-one, with the constants of Wellons's "lowbias32". */
export function mix(bits: number): number {
  let x = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  return x ^ (x >>> 16);
}

/** Folds a value into a hash. The odd multiplier, 2³² over the golden ratio, spreads small counters over all bits. */
export function hashWith(hash: number, value: number): number {
  return mix(hash ^ Math.imul(value + 1, 0x9e3779b9));
}

/** Reads 32 bits as a fraction in [0, 1). */
export function toUnit(bits: number): number {
  return (bits >>> 0) / 4294967296;
}
