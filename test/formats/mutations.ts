import fc from 'fast-check';

/** Copies of a file with a few bytes changed, and perhaps cut short. */
export function damagedCopies(bytes: Uint8Array, byte = fc.nat(255)) {
  const offset = fc.noBias(fc.nat(bytes.length - 1));
  return fc
    .tuple(fc.array(fc.tuple(offset, byte), { maxLength: 4 }), fc.option(offset, { freq: 2 }))
    .map(([edits, end]) => {
      const copy = Uint8Array.from(bytes);
      for (const [at, value] of edits) copy[at] = value;
      return copy.subarray(0, end ?? copy.length);
    });
}
