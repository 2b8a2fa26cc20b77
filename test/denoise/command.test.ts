import * as exrs from 'exrs';
import { expect, test } from 'vitest';
import { readNoisy } from '../../src/denoise/read-noisy.js';
import { openExrLayers } from '../../src/formats/image/exr-layers.js';
import { encodePfm } from '../../src/formats/image/pfm.js';
import { encodePng } from '../../src/formats/image/png.js';
import { readImage } from '../../src/formats/image/read-image.js';
import { useFolder } from '../support/folder.js';
import { errorOf, meanOf, renderXml, sceneOf } from './support.js';

const { path, read, write, shiso } = useFolder();
await exrs.init();

/** Each part maps its channels' names to their one value. */
function writeExr(name, ...parts) {
  const layers = parts.map(({ name, ...channels }) => {
    const values = Object.values(channels);
    const interleavedPixels = new Float32Array(6 * values.length).map((_, i) => values[i % values.length]);
    return { name, channelNames: Object.keys(channels), interleavedPixels, precision: 'f32', compression: 'zip' };
  });
  return write(name, exrs.encodeExr({ width: 3, height: 2, layers }));
}
const layer = (prefix, letters, first) =>
  Object.fromEntries([...letters].map((letter, i) => [prefix + letter, first + i]));
const firstsOf = ({ image, guides }) => [image.data[0], guides.albedo?.[0][0], guides.normal?.[2][0], image.alpha?.[0]];

test.each([
  [
    "Mitsuba's",
    [
      {
        ...layer('', 'RGBA', 1),
        ...layer('albedo.', 'RGB', 10),
        ...layer('nn.', 'XYZ', 20),
        ...layer('img.', 'RGBA', 30),
      },
    ],
    [1, 10, 22, 4],
  ],
  [
    "pbrt's",
    [{ ...layer('', 'RGB', 1), ...layer('Albedo.', 'RGB', 10), ...layer('N', 'xyz', 30), ...layer('Ns', 'xyz', 20) }],
    [1, 10, 22, undefined],
  ],
  [
    "Blender's, already denoised",
    [
      {
        ...layer('View.Combined.', 'RGBA', 5),
        ...layer('View.Noisy Image.', 'RGB', 1),
        ...layer('View.Denoising Albedo.', 'RGB', 10),
        ...layer('View.DiffCol.', 'RGB', 40),
        ...layer('View.Denoising Normal.', 'XYZ', 20),
      },
    ],
    [1, 10, 22, 8],
  ],
  [
    'those of parts',
    [
      { name: 'beauty', ...layer('', 'RGB', 1) },
      { name: 'albedo', ...layer('', 'RGB', 10) },
      { name: 'normal', ...layer('', 'XYZ', 20) },
    ],
    [1, 10, 22, undefined],
  ],
])('the layers are found by their names: %s', async (_, parts, expected) => {
  expect(firstsOf(await readNoisy(writeExr('in.exr', ...parts), {}))).toEqual(expected);
});

test("Blender's own file of DWAA parts has its alpha, albedo and normals", async () => {
  const { image, guides } = await readNoisy(new URL('fixtures/blender-dwaa.exr', import.meta.url).pathname, {});
  // The means that OpenEXR's library reads.
  expect([image.data, image.alpha, guides.albedo[0], guides.normal[1]].map(meanOf)).toEqual(
    [0.166, 0.6257, 0.509, 0.4232].map((mean) => expect.closeTo(mean, 3)),
  );
});

test('guides may be named, as layers or as files', async () => {
  const file = writeExr('in.exr', { ...layer('', 'RGB', 1), ...layer('paint.', 'RGB', 10) });
  const normal = write('n.png', encodePng({ width: 3, height: 2, channels: 3, data: new Uint8Array(18) }));
  expect(firstsOf(await readNoisy(file, { albedo: 'paint', normal }))).toEqual([1, 10, -1, undefined]);
  await expect(readNoisy(file, { albedo: 'pain' })).rejects.toThrow('Did you mean "paint"?');
  const small = write('a.pfm', encodePfm({ width: 1, height: 1, channels: 3, data: new Float32Array(3) }));
  await expect(readNoisy(file, { albedo: small })).rejects.toThrow('is 1x1, but');
});

test('render writes the raw image and the features to an EXR file, and denoise cleans an image with or without them', async () => {
  write('scene.xml', sceneOf());
  const flags = ['scene.xml', '--spp', '4', '--sampler', 'independent'];
  expect(shiso('render', ...flags, '--denoise', '-o', 'a.exr', '-o', 'a.png')).toMatchObject({ status: 0, stderr: '' });
  const names = 'B G R albedo.B albedo.G albedo.R depth.Z normal.X normal.Y normal.Z raw.B raw.G raw.R';
  expect(openExrLayers(read('a.exr'), 'a.exr').channelNames.join(' ')).toBe(names);
  shiso('render', ...flags, '-o', 'raw.pfm');
  expect(shiso('denoise', 'a.exr', '-o', 'guided.pfm')).toMatchObject({ status: 0, stderr: '' });
  expect(shiso('denoise', 'raw.pfm', '-o', 'blind.pfm').stderr).toContain('no albedo and no normals');
  const truth = (await renderXml(sceneOf(), { spp: 512 })).image.data;
  const [raw, blind, guided] = await Promise.all(
    ['raw', 'blind', 'guided'].map(async (name) => errorOf((await readImage(read(`${name}.pfm`), name)).data, truth)),
  );
  expect(guided).toBeLessThan(blind);
  expect(blind).toBeLessThan(raw);
});

test('denoise refuses to overwrite its input, and names a damaged file', () => {
  writeExr('in.exr', layer('', 'RGB', 1));
  const before = read('in.exr');
  expect(shiso('denoise', 'in.exr', '-o', path('in.exr')).status).toBe(2);
  expect(read('in.exr')).toEqual(before);
  write('cut.exr', before.subarray(0, -9));
  expect(shiso('denoise', 'cut.exr')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cut.exr: error: The EXR image is cut off'),
  });
});
