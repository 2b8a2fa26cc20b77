import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { readImage } from '../../src/formats/read-image.js';
import { imageEncoderFor } from '../../src/formats/write-image.js';

const column = (...values) => ({ width: 1, height: values.length / 3, channels: 3, data: Float32Array.from(values) });

test('an unknown extension is refused at once', () => {
  for (const file of ['a.jpg', 'png', 'a.png/b']) expect(() => imageEncoderFor(file)).toThrow(InputError);
});

test('PNG is rounded, clamped sRGB, and says so', async () => {
  const bytes = await imageEncoderFor('A.PNG')(column(0, 0.002, 0.18, 0.5, 1, 7, -1, Number.NaN, Infinity));
  expect((await readImage(bytes, 'a')).data).toEqual(Uint8Array.of(0, 7, 118, 188, 255, 255, 0, 0, 255));
  expect(Buffer.from(bytes).toString('latin1', 37, 41)).toBe('sRGB');
});

test('PFM is little-endian, bottom row first', async () => {
  const bytes = Buffer.from(await imageEncoderFor('a.pfm')(column(1, 2, 3, 4, 5, 6)));
  expect(bytes.toString('latin1', 0, 12)).toBe('PF\n1 2\n-1.0\n');
  expect(bytes.subarray(12)).toEqual(Buffer.from(Float32Array.of(4, 5, 6, 1, 2, 3).buffer));
});

test.each(['a.exr', 'a.pfm'])('%s keeps every bit at any size', async (file) => {
  for (const width of [1, 2, 7, 129]) {
    for (const height of [1, 3, 33]) {
      const data = Float32Array.from({ length: 3 * width * height }, (_, i) => (i % 90 < 40 ? Math.tan(i) ** 15 : 0));
      const image = { width, height, channels: 3, data };
      expect(await readImage(await imageEncoderFor(file)(image), file)).toEqual(image);
    }
  }
});
