// Random training scenes: a room or an open floor from -1 to 1, with furniture, clutter and lights. Y is up.
import type { Dice } from './dice.js';
import { ASSET_COUNTS } from './random-assets.js';
import {
  diffuse,
  element,
  floorMaterial,
  glossyMaterial,
  objectMaterial,
  twoSided,
  wallMaterial,
} from './random-materials.js';

type Vector = readonly number[];

const vector = (tag: string, [x, y, z]: Vector): string => `<${tag} x="${x}" y="${y}" z="${z}"/>`;
const rotate = (axis: string, angle: number): string => `<rotate ${axis}="1" angle="${angle}"/>`;
const toWorld = (...steps: string[]): string => `<transform name="to_world">${steps.join('')}</transform>`;
const lookAt = (origin: Vector, target: Vector): string =>
  `<lookat origin="${origin}" target="${target}" up="0.01,1,0.02"/>`;
const shape = (type: string, steps: string[], ...children: string[]): string =>
  element('shape', type, {}, toWorld(...steps), ...children);
const box = (centre: Vector, size: Vector, outer: string, bsdf: string): string =>
  shape('cube', [vector('scale', size), vector('translate', centre), outer], bsdf);
const pointIn = (dice: Dice, reach: number, low: number, high: number): number[] => [
  dice.uniform(-reach, reach),
  dice.uniform(low, high),
  dice.uniform(-reach, reach),
];
const many = (count: number, make: (index: number) => string): string =>
  Array.from({ length: count }, (_, i) => make(i)).join('');
const anyRotation = (dice: Dice): string => rotate('x', dice.uniform(0, 360)) + rotate('y', dice.uniform(0, 360));

function object(dice: Dice, at: Vector, size: number, bsdf: string): string {
  const placing = [dice.chance(0.4) ? anyRotation(dice) : rotate('y', dice.uniform(0, 360)), vector('translate', at)];
  if (dice.chance(0.2)) return shape('sphere', [vector('scale', [size, size, size]), ...placing], bsdf);
  const steps = [
    vector(
      'scale',
      [0, 1, 2].map(() => size * dice.logUniform(0.5, 1.3)),
    ),
    ...placing,
  ];
  if (dice.chance(0.3)) return shape('cube', steps, bsdf);
  const filename = `mesh-${dice.integer(0, ASSET_COUNTS.mesh - 1)}.serialized`;
  return element('shape', 'serialized', { filename }, toWorld(...steps), bsdf);
}

/** Furniture and clutter around a point on the floor. `material` gives a reference to one of the scene's BSDFs. */
function furniture(dice: Dice, [x, , z]: Vector, material: () => string): string {
  const outer = rotate('y', dice.chance(0.5) ? 0 : dice.uniform(0, 360)) + vector('translate', [x, 0, z]);
  const [width, height, count, bsdf] = [
    dice.uniform(0.1, 0.4),
    dice.uniform(0.15, 0.6),
    dice.integer(4, 18),
    material(),
  ];
  const thin = dice.logUniform(0.002, 0.02);
  const along = (i: number): number => width * ((2 * i + 1) / count - 1);
  const single = (): string => object(dice, [x, width / 2, z], width / 2, bsdf);
  const table = (): string =>
    box([0, height, 0], [width, thin, width / 2], outer, bsdf) +
    many(4, (i) =>
      box(
        [(i % 2 ? 0.9 : -0.9) * width, height / 2, (i < 2 ? 0.4 : -0.4) * width],
        [thin, height / 2, thin],
        outer,
        bsdf,
      ),
    ) +
    many(count >> 2, () =>
      object(dice, [x + dice.uniform(-0.1, 0.1), height + 0.05, z + dice.uniform(-0.1, 0.1)], 0.05, material()),
    );
  const steps = (): string =>
    many(count, (i) => box([along(i), (1.5 * height * (i + 1)) / count, 0], [width / count, thin, 0.2], outer, bsdf));
  const railing = (): string =>
    many(count, (i) => box([along(i), height / 2, 0], [thin / 2, height / 2, thin / 2], outer, bsdf)) +
    box([0, height, 0], [width, thin, thin], outer, bsdf);
  const shelf = (): string =>
    box([0, height, -0.08], [width, height, thin], outer, bsdf) +
    many(4, (i) => box([0, (height * (i + 0.5)) / 2, 0], [width, thin, 0.08], outer, bsdf)) +
    many(count, (i) =>
      box([along(i), (height * (dice.integer(0, 3) + 0.5)) / 2 + 0.04, 0], [thin, 0.04, 0.05], outer, material()),
    );
  const cabinet = (): string =>
    box([0, height / 2, 0], [width, height / 2, 0.1], outer, bsdf) +
    many(count >> 1, (i) =>
      box([along(2 * i + 0.5), height / 2, 0], [(1.7 * width) / count, 0.42 * height, 0.1 + thin], outer, bsdf),
    );
  const foliage = (): string =>
    many(8 * count, () =>
      shape(
        'disk',
        [
          vector('scale', [0.03, 0.012, 1]),
          anyRotation(dice),
          vector('translate', pointIn(dice, width / 2, height / 2, height)),
          outer,
        ],
        bsdf,
      ),
    );
  const plates = (): string =>
    many(4, (i) =>
      shape(
        'rectangle',
        [
          vector('scale', [width, 0.05, 1]),
          rotate('x', 15 * i - 85),
          vector('translate', [0, 0.04 + 0.05 * i, -0.1 * i]),
          outer,
        ],
        glossyMaterial(dice),
      ),
    );
  const pane = (): string =>
    box(
      [0, height, 0],
      [width, height, thin / 2],
      outer,
      dice.chance(0.6) ? element('bsdf', 'dielectric') : glossyMaterial(dice),
    );
  return dice.pick([single, single, single, table, steps, railing, shelf, cabinet, foliage, plates, pane])();
}

/** A lamp of about the given power, bare or in a shade. */
function lamp(dice: Dice, power: number, height: number): string {
  const at = pointIn(dice, 0.9, 0.25, height - 0.06);
  const color = dice.lightColor();
  const scaled = (factor: number): number[] => color.map((value) => value * power * factor);
  const glowing = (area: number): string => element('emitter', 'area', { radiance: scaled(1 / area) });
  const [radius, side] = [dice.logUniform(0.006, 0.1), dice.logUniform(0.04, 0.5)];
  const bulb = (): string =>
    shape('sphere', [vector('scale', [radius, radius, radius]), vector('translate', at)], glowing(12 * radius ** 2));
  const panel = (steps: string[]): string =>
    shape('rectangle', [vector('scale', [side, side, 1]), ...steps], glowing(4 * side ** 2));
  const ceiling = (): string => panel([rotate('x', 90), vector('translate', [at[0] / 2, height - 0.005, at[2] / 2])]);
  const wall = (): string =>
    panel([vector('translate', [at[0] / 2, height / 2, -0.97]), rotate('y', 90 * dice.integer(0, 3))]);
  const shaded = (): string =>
    bulb() +
    shape(
      'cylinder',
      [
        vector('translate', [0, 0, -0.5]),
        vector('scale', [radius + 0.04, radius + 0.04, 2 * radius + 0.1]),
        rotate('x', dice.pick([90, 90, 50])),
        vector('translate', at),
      ],
      twoSided(diffuse(dice)),
    );
  const uplight = (): string =>
    shape(
      'disk',
      [vector('scale', [radius, radius, 1]), anyRotation(dice), vector('translate', at)],
      glowing(3 * radius ** 2),
    );
  const point = (): string =>
    element('emitter', 'point', { intensity: scaled(0.25) }, toWorld(vector('translate', at)));
  const spot = (): string =>
    element(
      'emitter',
      'spot',
      { intensity: scaled(2), cutoff_angle: dice.uniform(10, 50) },
      toWorld(lookAt(at, pointIn(dice, 0.7, 0, 0.2))),
    );
  return dice.pick([ceiling, ceiling, ceiling, wall, wall, bulb, bulb, shaded, shaded, uplight, point, spot])();
}

function daylight(dice: Dice): string {
  const sun = element(
    'emitter',
    'directional',
    { irradiance: dice.lightColor().map((value) => value * 4) },
    toWorld(lookAt(pointIn(dice, 1, 0.2, 1), [0, 0, 0])),
  );
  const filename = `sky-${dice.integer(0, ASSET_COUNTS.sky - 1)}.pfm`;
  const sky = dice.chance(0.5)
    ? element('emitter', 'constant', { radiance: dice.lightColor() })
    : element('emitter', 'envmap', { filename });
  return dice.chance(0.4) ? sky + sun : sky;
}

/** Four walls with skirting boards, and a ceiling. The first `windows` walls have an opening with bars. */
function room(dice: Dice, height: number, windows: number, material: () => string): string {
  const [common, trim] = [wallMaterial(dice), material()];
  const walls = many(4, (i) => {
    const [outer, bsdf] = [rotate('y', 90 * i), dice.chance(0.6) ? common : wallMaterial(dice)];
    const part = (x: number, y: number, width: number, tall: number, look = bsdf, thick = 0.02): string =>
      box([x, y * height, -1.02], [width, tall * height, thick], outer, look);
    const skirting = part(0, 0.03, 1, 0.03, trim, 0.03);
    if (i >= windows) {
      const picture = dice.chance(0.5) ? part(dice.uniform(-0.7, 0.7), 0.55, 0.2, 0.15, material(), 0.035) : '';
      return part(0, 0.5, 1.04, 0.5) + skirting + picture;
    }
    const side = dice.uniform(0.1, 0.42);
    const bars = many(dice.integer(0, 9), (bar) => part(0, 0.3 + 0.065 * bar, 1, 0.006, trim, 0.015));
    return (
      part(side - 1, 0.5, side, 0.5) +
      part(1 - side, 0.5, side, 0.5) +
      part(0, 0.12, 1, 0.12, bsdf, 0.019) +
      part(0, 0.95, 1, 0.05, bsdf, 0.019) +
      skirting +
      bars
    );
  });
  return walls + box([0, height + 0.02, 0], [1.04, 0.02, 1.04], '', common);
}

export interface RandomScene {
  readonly xml: string;
  readonly hasMedium: boolean;
}

export function randomScene(dice: Dice, size: number): RandomScene {
  const materialCount = 8;
  const materials = many(materialCount, (i) => objectMaterial(dice).replace(' ', ` id="m${i}" `));
  const material = (): string => `<ref id="m${dice.integer(0, materialCount - 1)}"/>`;
  const [isRoom, height, hasMedium] = [dice.chance(0.78), dice.uniform(0.9, 1.8), dice.chance(0.14)];
  const windows = isRoom && dice.chance(0.35) ? dice.integer(1, 2) : 0;
  const hasDaylight = windows > 0 || (!isRoom && dice.chance(0.65));
  const lamps = many(dice.integer(hasDaylight ? 0 : 1, hasDaylight ? 1 : 4), () =>
    lamp(dice, dice.logUniform(0.2, 2), height),
  );
  const places = Array.from({ length: dice.integer(2, 12) }, () => pointIn(dice, 0.75, 0.05, 0.5));

  const angle = dice.uniform(0, 2 * Math.PI);
  const reach = isRoom ? 0.93 / Math.max(Math.abs(Math.sin(angle)), Math.abs(Math.cos(angle))) : dice.uniform(1.2, 2.5);
  const eye = [reach * Math.sin(angle), dice.uniform(0.25, 0.85), reach * Math.cos(angle)];
  const target = dice.chance(0.75) ? dice.pick(places) : pointIn(dice, 0.6, 0, height);
  const lens = dice.chance(0.08) && {
    aperture_radius: dice.logUniform(0.005, 0.05),
    focus_distance: dice.uniform(0.5, 2),
  };
  const filter = dice.pick([
    'tent',
    'tent',
    'tent',
    'tent',
    'gaussian',
    'gaussian',
    'gaussian',
    'gaussian',
    'box',
    'box',
    'mitchell',
  ]);
  const film = element(
    'film',
    'hdrfilm',
    {},
    `<integer name="width" value="${size}"/><integer name="height" value="${size}"/>`,
    element('rfilter', filter),
  );
  const fog = hasMedium
    ? element('medium', 'homogeneous', {
        sigma_t: dice.logUniform(0.3, 5),
        albedo: dice.lightColor().map((value) => 0.85 * value),
      })
    : '';

  // Mist fills a closed room, camera and all. Otherwise the medium is a box in the middle.
  const mist =
    hasMedium && isRoom && !hasDaylight && dice.chance(0.7)
      ? fog.replace('>', '><float name="scale" value="0.35"/>')
      : '';

  const parts = [
    element(
      'sensor',
      lens ? 'thinlens' : 'perspective',
      { fov: dice.logUniform(10, 60), ...lens },
      toWorld(lookAt(eye, target)),
      film,
      mist,
    ),
    materials,
    box([0, -0.02, 0], isRoom ? [1.04, 0.02, 1.04] : [2, 0.02, 2], '', floorMaterial(dice)),
    isRoom ? room(dice, height, windows, material) : '',
    hasDaylight ? daylight(dice) : '',
    lamps,
    ...places.map((place) => furniture(dice, place, material)),
    fog && !mist
      ? box([0, 0.44, 0], [0.6, 0.43, 0.6], '', element('bsdf', 'null') + fog.replace(' ', ' name="interior" '))
      : '',
  ];
  return { xml: `<scene version="3.0.0">\n${parts.join('')}</scene>\n`, hasMedium };
}
