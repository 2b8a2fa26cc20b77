import type { BuildContext } from '../core/build-context.js';
import * as param from '../core/parameters.js';
import { Color } from '../math/color.js';

export const clampParameters = {
  clamp: param.float(
    'Limits the indirect light of each sample to this radiance. That removes fireflies, and makes the image biased: too dark.',
    { above: 0 },
  ),
};

const WHITE = new Color(1);

/**
 * Clamps indirect light: all that a path gathers after the ray that leaves its first diffuse or glossy vertex. So
 * direct light stays as it is, also where it is seen in a mirror or through glass.
 */
export class IndirectClamp {
  private readonly direct = new Color();
  private isIndirect = false;

  private constructor(private readonly max: number) {}

  /** Undefined if the integrator's `clamp` is not set. */
  static create({ clamp }: { readonly clamp?: number }, context?: BuildContext): IndirectClamp | undefined {
    if (clamp === undefined) return undefined;
    context?.warn(`Indirect light is clamped to ${clamp}, so the image is biased: it loses energy.`, 'clamp');
    return new IndirectClamp(clamp);
  }

  /** What is added to `radiance` from here on is indirect. Only a path's first call counts. */
  endDirect(radiance: Color): void {
    if (!this.isIndirect) this.direct.copy(radiance);
    this.isIndirect = true;
  }

  /** Ends the path. It keeps the light's hue. `throughput` is what `radiance` is yet to be multiplied by. */
  apply(radiance: Color, throughput = WHITE): void {
    if (!this.isIndirect) return;
    this.isIndirect = false;
    const { r, g, b } = this.direct;
    const peak = Math.max(
      (radiance.r - r) * throughput.r,
      (radiance.g - g) * throughput.g,
      (radiance.b - b) * throughput.b,
    );
    if (peak > this.max) radiance.scale(this.max / peak).addScaled(this.direct, 1 - this.max / peak);
  }
}
