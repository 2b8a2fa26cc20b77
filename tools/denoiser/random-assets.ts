// The textures, environment maps and meshes that the training scenes draw on.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeImage } from '../../src/index.js';
import { type Mesh, type Point, serialized, surface, TWO_PI } from '../gallery/mesh.js';
import { conifer } from '../gallery/nature.js';
import { noise } from '../gallery/noise.js';
import { knot, tumbler } from '../gallery/ornaments.js';
import type { Dice } from './dice.js';

export const ASSET_COUNTS = { texture: 96, sky: 12, mesh: 24 };
const TEXTURE_SIZE = 128;

type Field = (u: number, v: number) => number;

function fractal(dice: Dice): Field {
  const [across, along, offset] = [dice.logUniform(2, 40), dice.logUniform(2, 40), dice.uniform(0, 999)];
  const persistence = dice.uniform(0.4, 0.95);
  return (u, v) =>
    [0, 1, 2, 3].reduce(
      (sum, i) => sum + persistence ** i * noise(offset + across * u * 2 ** i, along * v * 2 ** i),
      0,
    );
}

/** Values from 0 to 1. */
function pattern(dice: Dice): Field {
  const [f, g] = [fractal(dice), fractal(dice)];
  const [columns, rows, joint, warp] = [
    dice.integer(1, 10),
    dice.integer(1, 14),
    dice.uniform(0.03, 0.2),
    dice.logUniform(0.3, 6),
  ];
  const tiles: Field = (u, v) => {
    const [x, y] = [columns * u + 0.5 * (rows % 2) * Math.floor(rows * v), rows * v];
    if (x % 1 < joint * (columns / rows) || y % 1 < joint) return 0;
    return 0.7 + 0.4 * noise(7.3 * Math.floor(x) + 0.4, 3.7 * Math.floor(y) + 0.4) + 0.2 * f(u, v);
  };
  const clouds: Field = (u, v) => 0.5 + f(u, v);
  const grain: Field = (u, v) => 0.5 + 0.35 * Math.sin(TWO_PI * 2 * rows * v + warp * f(u, v)) + 0.3 * g(u, v);
  const patches: Field = (u, v) => Number(f(u, v) > joint);
  const stripes: Field = (u) => Number((columns * u) % 1 < 3 * joint);
  const dots: Field = (u, v) => Number(Math.hypot(((rows * u) % 1) - 0.5, ((rows * v) % 1) - 0.5) > 2 * joint);
  const field = dice.pick([tiles, tiles, clouds, clouds, grain, grain, patches, stripes, dots]);
  return (u, v) => Math.min(Math.max(field(u, v), 0), 1);
}

function writeField(
  file: string,
  width: number,
  height: number,
  colorAt: (u: number, v: number) => number[],
): Promise<void> {
  const pixels = Array.from({ length: width * height }, (_, i) =>
    colorAt((i % width) / width, Math.floor(i / width) / height),
  );
  return writeImage(file, { width, height, channels: 3, data: Float32Array.from(pixels.flat()) });
}

function texture(dice: Dice): (u: number, v: number) => number[] {
  const [first, second, base] = [pattern(dice), pattern(dice), dice.albedo()];
  const darkening = dice.uniform(0.1, 0.85);
  const other = dice.chance(0.65) ? base.map((value) => value * darkening) : dice.albedo();
  const [third, overlay] = [dice.albedo(), dice.chance(0.3) ? dice.uniform(0, 1) : 0];
  return (u, v) => {
    const [s, t] = [first(u, v), overlay * second(u, v)];
    return base.map((value, c) => (1 - t) * (s * value + (1 - s) * other[c]) + t * third[c]);
  };
}

/** Clouds over a darker ground, and a few bright spots. */
function sky(dice: Dice): (u: number, v: number) => number[] {
  const [clouds, tint, contrast] = [pattern(dice), dice.lightColor(), dice.uniform(0.2, 3)];
  const spots = Array.from({ length: dice.integer(0, 4) }, () => [
    dice.uniform(0, 1),
    dice.uniform(0.05, 0.45),
    dice.logUniform(0.006, 0.06),
  ]);
  return (u, v) => {
    const spot = spots.reduce(
      (sum, [x, y, size]) => sum + (Math.hypot(u - x, (v - y) / 2) < size ? 0.05 / size ** 2 : 0),
      0,
    );
    return tint.map((value) => value * Math.exp(contrast * (clouds(u, v) - 0.5)) * (v > 0.5 ? 0.3 : 1) + spot);
  };
}

function lathe(profile: (angle: number, v: number) => readonly [radius: number, y: number]): Mesh {
  return surface({ columns: 48, rows: 48 }, (u, v) => {
    const [radius, y] = profile(TWO_PI * u, v);
    return [radius * Math.sin(TWO_PI * u), y, radius * Math.cos(TWO_PI * u)];
  });
}

function mesh(dice: Dice, index: number): Mesh {
  if (index < 3) return [knot, tumbler, conifer][index]();
  const [seed, frequency, height] = [dice.uniform(0, 99), dice.logUniform(1, 9), dice.uniform(0.05, 0.5)];
  const bump = (x: number, y: number): number => height * noise(seed + frequency * x, frequency * y);
  const vase = (): Mesh => lathe((_, v) => [Math.sin(Math.PI * v) ** 0.3 * (0.4 + bump(0.3, v)), 2 * v - 1]);
  const blob = (): Mesh =>
    lathe((a, v) => [Math.sin(Math.PI * v) * (1 + bump(Math.sin(a) / 2, v + Math.cos(a) / 2)), -Math.cos(Math.PI * v)]);
  const torus = (): Mesh => lathe((_, v) => [1 + height * Math.cos(TWO_PI * v), height * Math.sin(TWO_PI * v)]);
  const cushion = (): Mesh =>
    lathe((a, v) => [
      Math.sin(Math.PI * v) ** 0.25 / (Math.sin(a) ** 8 + Math.cos(a) ** 8) ** 0.125,
      -Math.cos(Math.PI * v),
    ]);
  const cloth = (): Mesh => surface({ columns: 64, rows: 24 }, (u, v) => [2 * u - 1, 2 * v - 1, bump(3 * u, v / 3)]);
  const made = dice.pick([vase, vase, blob, torus, cushion, cloth])();
  return { ...made, uvs: made.points.map(([x, y, z]) => [Math.atan2(x, Math.abs(z) + 0.5), y]) };
}

/** Scales a mesh to fit the cube from -1 to 1. */
function fitted(source: Mesh): Mesh {
  const extent = source.points.reduce((max, point) => Math.max(max, ...point.map(Math.abs)), 0);
  return { ...source, points: source.points.map(([x, y, z]): Point => [x / extent, y / extent, z / extent]) };
}

export async function writeAssets(folder: string, dice: Dice): Promise<void> {
  for (let i = 0; i < ASSET_COUNTS.texture; i++) {
    await writeField(join(folder, `texture-${i}.pfm`), TEXTURE_SIZE, TEXTURE_SIZE, texture(dice));
  }
  for (let i = 0; i < ASSET_COUNTS.sky; i++) await writeField(join(folder, `sky-${i}.pfm`), 256, 128, sky(dice));
  for (let i = 0; i < ASSET_COUNTS.mesh; i++) {
    writeFileSync(join(folder, `mesh-${i}.serialized`), serialized(fitted(mesh(dice, i)), 16));
  }
}
