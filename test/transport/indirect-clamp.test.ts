import { expect, test } from 'vitest';
import { meanOf, renderXml } from '../denoise/support.js';
import { camera } from '../support/scenes.js';

/** In a closed sphere that emits 1 and reflects half, direct light is 1.5, and indirect light 0.5. */
const furnace = (more = '') => `<scene version="3.0.0">${camera({ origin: '0,0,0', target: '0,0,1', spp: 256 })}${more}
  <shape type="sphere"><boolean name="flip_normals" value="true"/><bsdf type="diffuse"/><emitter type="area"><rgb name="radiance" value="1"/></emitter></shape>
</scene>`;

test.each(['path', 'volpath', 'guided', 'path_mis'])(
  '%s clamps only indirect light, and warns of the bias',
  async (integrator) => {
    const warnings = [];
    const onWarning = ({ reason }) => warnings.push(reason);
    const meanAt = async (clamp) => meanOf((await renderXml(furnace(), { integrator, clamp, onWarning })).image.data);
    expect(await meanAt(1e-6)).toBeCloseTo(1.5, 2);
    expect(warnings).toEqual([expect.stringContaining('biased')]);
    expect(await meanAt(0.125)).toBeCloseTo(1.625, 1);
    expect(await meanAt(1e6)).toBeCloseTo(2, 1);
  },
);

test('direct light that is seen through glass is not clamped', async () => {
  const pane =
    '<shape type="rectangle"><transform name="to_world"><scale value="0.01"/><translate z="0.02"/></transform><bsdf type="thindielectric"/></shape>';
  expect(meanOf((await renderXml(furnace(pane), { clamp: 1e-6 })).image.data)).toBeCloseTo(1.5, 2);
});

test.each([
  [{ integrator: 'bdpt', clamp: 1 }, 'has no "clamp"'],
  [{ clamp: 0 }, 'above 0'],
])('%o is refused', (load, message) => expect(renderXml(furnace(), load)).rejects.toThrow(message));
