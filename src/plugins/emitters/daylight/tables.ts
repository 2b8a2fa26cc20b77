/** The tables count radiance against CIE curves whose Y has this integral, in nm. A picture's has 1. */
export const LUMINANCE_UNIT = 106.75;

const TURBIDITIES = 10;

/** The part of a table in `coefficients.ts` for a turbidity from 1 to 10, linear between the whole ones. */
export function atTurbidity(table: string, turbidity: number): number[] {
  const bytes = atob(table);
  const size = bytes.length / 4 / TURBIDITIES;
  const float = new DataView(new ArrayBuffer(4));
  const read = (index: number): number => {
    for (let byte = 0; byte < 4; byte++) float.setUint8(byte, bytes.charCodeAt(4 * index + byte));
    return float.getFloat32(0, true);
  };
  const lower = Math.min(Math.floor(turbidity), TURBIDITIES - 1);
  const share = turbidity - lower;
  return Array.from(
    { length: size },
    (_, i) => (1 - share) * read((lower - 1) * size + i) + share * read(lower * size + i),
  );
}
