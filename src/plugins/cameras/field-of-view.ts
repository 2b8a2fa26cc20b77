import type { BuildContext } from '../../core/build-context.js';
import * as param from '../../core/parameters.js';

export const fieldOfViewParameters = {
  fov: param.float('The field of view, in degrees.', { above: 0, below: 180 }),
  fov_axis: param.choice('What `fov` spans.', ['x', 'y', 'diagonal', 'smaller', 'larger'], { default: 'x' }),
  focal_length: param.string('In place of `fov`: a lens for 36×24 mm film. Without either, "50mm".'),
};

const FRAME_DIAGONAL_MM = Math.hypot(36, 24);

/** The width of one pixel in the plane at distance 1. */
export function pixelPitch(
  { fov, fov_axis, focal_length }: param.Values<typeof fieldOfViewParameters>,
  { width, height }: { readonly width: number; readonly height: number },
  context: BuildContext,
): number {
  const diagonal = Math.hypot(width, height);
  if (fov === undefined) {
    const millimetres = Number((focal_length ?? '50').replace(/mm\s*$/, ''));
    if (millimetres > 0 && Number.isFinite(millimetres)) return FRAME_DIAGONAL_MM / millimetres / diagonal;
    throw context.error(`"focal_length" must be a length such as "50mm", but is "${focal_length}".`, 'focal_length');
  }
  if (focal_length !== undefined) throw context.error('Give "fov" or "focal_length", not both.', 'focal_length');
  const spans = { x: width, y: height, diagonal, smaller: Math.min(width, height), larger: Math.max(width, height) };
  return (2 * Math.tan((fov * Math.PI) / 360)) / spans[fov_axis];
}
