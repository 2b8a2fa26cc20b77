// Renders docs/denoising.png: one render, raw at the left and denoised at the right. Build first.
import { join } from 'node:path';
import { loadScene, render, writeImage } from 'shiso';

const ROOT = join(import.meta.dirname, '../..');

const scene = await loadScene(join(ROOT, 'scenes/still-life/scene.xml'), { spp: 8, size: { width: 512, height: 320 } });
const { width, height, data, layers = {} } = (await render(scene, { denoise: true })).image;
const both = new Float32Array(2 * data.length).map((_, i) => {
  const [channel, x, y] = [i % 3, Math.floor(i / 3) % (2 * width), Math.floor(i / (6 * width))];
  return x < width ? layers[`raw.${'RGB'[channel]}`][y * width + x] : data[3 * (y * width + x - width) + channel];
});
await writeImage(join(ROOT, 'docs/denoising.png'), { width: 2 * width, height, channels: 3, data: both });
