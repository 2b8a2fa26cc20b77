import { InputError, type SourcePosition } from '../errors.js';
import { parseDecimal } from './numbers.js';
import { quote } from './quote.js';
import type { Tag } from './tag.js';

/** A spectrum's measured values, at two or more rising wavelengths. */
export interface Samples {
  readonly wavelengths: readonly number[];
  readonly values: readonly number[];
}

/** A wavelength and a value, as written. */
interface Pair {
  readonly words: readonly string[];
  readonly position: SourcePosition;
}

export const splitList = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

/** From a tag's `filename`, or from the wavelength:value pairs in its `value`. */
export function readSamples(tag: Tag): Samples {
  const { position } = tag;
  if (!tag.has('filename')) {
    const pairs = splitList(
      tag
        .required('value')
        .split(':')
        .map((part) => part.trim())
        .join(':'),
    );
    return toSamples(
      pairs.map((pair) => ({ words: pair.split(':'), position })),
      position,
    );
  }
  if (tag.has('value')) tag.fail('<spectrum> takes either "value" or "filename", not both.');
  return tag.context.sources.include(tag.required('filename'), position, (text, file) => {
    const lines = text
      .split(/\r\n?|\n/)
      .map((line, i) => ({ words: splitList(line.split('#')[0]), position: { file, line: i + 1 } }));
    return toSamples(
      lines.filter(({ words }) => words.length > 0),
      { file },
    );
  });
}

export function toSamples(pairs: readonly Pair[], whole: SourcePosition): Samples {
  const wavelengths: number[] = [];
  const values: number[] = [];
  for (const { words, position } of pairs) {
    const [wavelength, value] = words.map(parseDecimal);
    if (words.length !== 2 || !Number.isFinite(wavelength + value)) {
      throw new InputError(`${quote(words.join(' '))} must be two finite numbers: a wavelength and a value.`, position);
    }
    const previous = wavelengths.at(-1) ?? 0;
    if (wavelength <= previous)
      throw new InputError(`Wavelengths must rise, but ${wavelength} follows ${previous}.`, position);
    wavelengths.push(wavelength);
    values.push(value);
  }
  if (values.length < 2) throw new InputError('A spectrum needs at least two wavelengths.', whole);
  return { wavelengths, values };
}
