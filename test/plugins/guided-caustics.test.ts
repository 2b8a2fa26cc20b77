import { loadSceneText, render } from 'shiso';
import { describe, expect, test } from 'vitest';
import { useFolder } from '../support/folder.js';
import { camera, renderScene } from '../support/scenes.js';

const { path } = useFolder();
const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const integrator = (type, more = '') => `<integrator type="${type}">${more}</integrator>`;
const depth = (limit) => `<integer name="max_depth" value="${limit}"/>`;
const horizontalSquare = (height, facing, size, inside) => `<shape type="rectangle">
  <transform name="to_world">
    <scale value="${size}"/><rotate x="1" angle="${facing === 'up' ? -90 : 90}"/><translate y="${height}"/>
  </transform>${inside}</shape>`;
const lamp = (height, facing, size = 0.001) =>
  horizontalSquare(
    height,
    facing,
    size,
    `<emitter type="area"><float name="radiance" value="${1 / size ** 2}"/></emitter>`,
  );
const view = (spp) => camera({ origin: '0,0.7,0.7', target: '0,0,0', fov: 60, size: 24, spp });

const FLOOR = horizontalSquare(0, 'up', 1, '<bsdf type="diffuse"/>');
const MIRROR = horizontalSquare(1, 'down', 2, '<bsdf type="conductor"/>');
/** The lamp shines up at a mirror, so the floor is lit as if by the lamp's mirror image. */
const MIRRORED = FLOOR + MIRROR + lamp(0.8, 'up');
const MIRROR_IMAGE = FLOOR + lamp(1.2, 'down');

describe('guided renders the caustic of a lamp', () => {
  const edits = {
    'a pinhole camera': (sensor) => sensor,
    'a thin lens': (sensor) =>
      sensor.replace(
        '"perspective">',
        '"thinlens"><float name="aperture_radius" value="0.1"/><float name="focus_distance" value="2"/>',
      ),
    'a crop window': (sensor) =>
      sensor.replace(
        '<rfilter type="box"/>',
        '<integer name="crop_offset_x" value="9"/><integer name="crop_width" value="15"/><rfilter type="tent"/>',
      ),
  };

  test.each(Object.keys(edits))(
    'as bright as the direct light of its mirror image, with little noise, for %s',
    (name) => {
      const sensor = edits[name](view(256));
      const expected = renderScene(integrator('path', depth(2)) + MIRROR_IMAGE + sensor);
      const { mean, data } = renderScene(integrator('guided', depth(3)) + MIRRORED + sensor);
      expect(Math.abs(mean / expected.mean - 1)).toBeLessThan(0.02);
      expect(meanOf(data.map((value, i) => Math.abs(value - expected.data[i]))) / expected.mean).toBeLessThan(0.15);
    },
  );

  test('but not past the depth limit', () => {
    expect(renderScene(integrator('guided', depth(2)) + MIRRORED + view(16)).mean).toBe(0);
  });

  // Under a lamp of this size, path tracing and light tracing both get a large MIS weight.
  const largeLampUnder = (bsdf) =>
    horizontalSquare(0, 'up', 1, '<bsdf type="roughplastic"><float name="alpha" value="0.6"/></bsdf>') +
    horizontalSquare(1, 'down', 2, bsdf) +
    lamp(0.5, 'up', 0.4);
  const ROUGH = '<bsdf type="roughconductor"><float name="alpha" value="0.2"/></bsdf>';

  test.each([
    ['rough metal', ROUGH],
    ['a mirror', '<bsdf type="conductor"/>'],
    ['plastic', '<bsdf type="plastic"/>'],
  ])('under %s with MIS weights that sum to 1, even in a short render, whose first passes weigh less', (_, bsdf) => {
    const sensor = camera({ origin: '0,0.4,0.9', target: '0,0,0', fov: 60, size: 96, spp: 8 });
    const reference = renderScene(integrator('path') + largeLampUnder(bsdf) + sensor.replace('"8"', '"32"'));
    const guided = renderScene(integrator('guided') + largeLampUnder(bsdf) + sensor);
    expect(Math.abs(guided.mean / reference.mean - 1)).toBeLessThan(0.02);
  });

  test('completely in its AOV, when it is nested in an aov integrator', () => {
    const nested = integrator('aov', '<string name="aovs" value="d:depth"/><integrator type="guided" name="all"/>');
    const { layers, mean } = renderScene(nested + largeLampUnder(ROUGH) + view(32));
    expect(meanOf(layers['all.G']) / mean).toBeCloseTo(1, 5);
  });

  test('inside an aov integrator just as outside it', () => {
    const nested = integrator('aov', '<string name="aovs" value="d:depth"/><integrator type="guided"/>');
    const [inside, outside] = [nested, integrator('guided')].map((each) => renderScene(each + MIRRORED + view(16)));
    expect(outside.mean).toBeGreaterThan(0.1);
    expect(inside.data).toEqual(outside.data);
  });

  test('completely in the layers of a moment integrator around that', () => {
    const nested =
      '<integrator type="aov" name="a"><string name="aovs" value="d:depth"/><integrator type="guided"/></integrator>';
    const { layers, mean } = renderScene(integrator('moment', nested) + largeLampUnder(ROUGH) + view(16));
    expect(meanOf(layers['a.Y']) / mean).toBeCloseTo(1, 4);
  });

  test('with the same bits on any number of threads, and when resumed from checkpoints', async () => {
    const scene = await loadSceneText(
      `<scene version="3.0.0">${integrator('guided') + largeLampUnder(ROUGH) + view(40)}</scene>`,
    );
    const whole = await render(scene, { threads: 1 });
    expect(await render(scene, { threads: 3 })).toEqual(whole);
    for (let paths = 0; paths < whole.paths; ) {
      const stop = new AbortController();
      let left = 7;
      const onProgress = () => --left === 0 && stop.abort();
      ({ paths } = await render(scene, { checkpoint: path('state'), stopSignal: stop.signal, onProgress }));
    }
    expect(await render(scene, { checkpoint: path('state') })).toEqual(whole);
  });
});
