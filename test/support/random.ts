import { Vec2, Vec3 } from '../../src/math/vector.js';

/** Wichmann and Hill's generator, which shares nothing with the samplers under test. */
export function seededRandom(seed) {
  let [a, b, c] = [1 + (seed % 30000), 12345, 23456];
  const next = () => {
    a = (171 * a) % 30269;
    b = (172 * b) % 30307;
    c = (170 * c) % 30323;
    return (a / 30269 + b / 30307 + c / 30323) % 1;
  };
  const between = (low, high) => low + next() * (high - low);
  return {
    next,
    between,
    square: () => new Vec2(next(), next()),
    point: (reach) => new Vec3(between(-reach, reach), between(-reach, reach), between(-reach, reach)),
    direction: () => spherical(between(-1, 1), between(0, 2 * Math.PI)),
  };
}

export function spherical(cosine, azimuth) {
  const sine = Math.sqrt(1 - cosine * cosine);
  return new Vec3(sine * Math.cos(azimuth), sine * Math.sin(azimuth), cosine);
}
