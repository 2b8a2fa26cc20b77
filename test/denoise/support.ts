import { loadSceneText, render } from 'shiso';

export const FLOOR = `<shape type="rectangle">
  <transform name="to_world"><scale value="9"/><rotate x="1" angle="-90"/></transform>
  <bsdf type="diffuse"><texture name="reflectance" type="checkerboard">
    <rgb name="color0" value="0.8, 0.6, 0.4"/><transform name="to_uv"><scale value="9"/></transform>
  </texture></bsdf>
</shape>`;
export const BALL = '<shape type="sphere"><point name="center" value="0, 1, 0"/></shape>';
export const LAMP = `<shape type="sphere">
  <point name="center" value="3, 5, 1"/><float name="radius" value="1.5"/>
  <emitter type="area"><rgb name="radiance" value="15"/></emitter>
</shape>`;

export function sceneOf(
  body = FLOOR + BALL + LAMP,
  { film = '', filter = 'tent', sensor = 'perspective', lens = '' } = {},
) {
  return `<scene version="3.0.0">${body}
    <sensor type="${sensor}">
      <float name="fov" value="35"/>${lens}
      <transform name="to_world"><lookat origin="0, 4, 6" target="0, 0.7, 0" up="0, 1, 0"/></transform>
      <film type="hdrfilm">
        <integer name="width" value="40"/><integer name="height" value="32"/><rfilter type="${filter}"/>${film}
      </film>
    </sensor>
  </scene>`;
}

export const renderXml = async (xml, load = {}, options = {}) => render(await loadSceneText(xml, load), options);
export const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const errorOf = (data, truth) =>
  meanOf(data.map((value, i) => (value - truth[i]) ** 2 / (truth[i] ** 2 + 0.01)));
export const rawOf = ({ data, layers }) => data.map((_, i) => layers[`raw.${'RGB'[i % 3]}`][Math.floor(i / 3)]);

/** Stops once this many units are committed. */
export function stopAfter(units) {
  const controller = new AbortController();
  let left = units;
  return { stopSignal: controller.signal, onProgress: () => --left === 0 && controller.abort() };
}
