import type { BuildContext } from '../../core/build-context.js';
import * as param from '../../core/parameters.js';
import { type Shape, ShapeTexture } from '../../core/shape.js';
import type { SurfaceHit } from '../../core/surface-hit.js';
import { suggest } from '../../errors.js';
import type { MeshAttribute } from '../../formats/mesh.js';
import { Color } from '../../math/color.js';
import { MeshShape } from '../shapes/mesh-shape.js';

const parameters = {
  name: { ...param.string('Such as `vertex_color` or `face_color`.'), default: 'required' },
  scale: param.float('Multiplies the values. Bytes run from 0 to 255, so they need 0.00392.', { default: 1 }),
};

interface Source extends MeshAttribute {
  readonly indices: Uint32Array;
}

export class MeshAttributeTexture extends ShapeTexture {
  static readonly summary = 'Values that a mesh file holds for each vertex or face, such as colours.';
  static readonly parameters = parameters;

  private readonly name: string;
  private readonly scale: number;
  private readonly sources = new Map<Shape, Source>();
  private readonly color = new Color();

  constructor(
    { name, scale }: param.Values<typeof parameters>,
    private readonly context: BuildContext,
  ) {
    super();
    if (name === undefined) throw context.error('The "mesh_attribute" texture needs a "name", such as "vertex_color".');
    this.name = name;
    this.scale = scale;
  }

  attachTo(shape: Shape): void {
    const { name, context } = this;
    const mesh = shape instanceof MeshShape ? shape.mesh : undefined;
    const attribute = mesh?.attributes?.get(name);
    if (!mesh || !attribute) {
      const hint = suggest(name, [...(mesh?.attributes?.keys() ?? [])]) || ' It has none at all.';
      const line = shape.node?.position?.line;
      throw context.error(`The ${shape}${line ? ` on line ${line}` : ''} has no attribute "${name}".${hint}`, 'name');
    }
    if (attribute.isBytes && this.scale === 1) {
      context.warn(`"${name}" holds bytes, which run from 0 to 255. For 0 to 1, set "scale" to 0.00392.`, 'name');
    }
    this.sources.set(shape, { ...attribute, indices: mesh.indices });
  }

  eval(hit: SurfaceHit): Color {
    const source = this.sources.get(hit.shape);
    if (source === undefined) throw this.context.error(`The ${this} can be used only on a mesh.`);
    const { values, channels, indices } = source;
    const { primitive, barycentrics } = hit;
    // A face is like three equal corners, and one channel like three equal ones.
    const isFace = source.owner === 'face';
    const a = channels * (isFace ? primitive : indices[3 * primitive]);
    const b = channels * (isFace ? primitive : indices[3 * primitive + 1]);
    const c = channels * (isFace ? primitive : indices[3 * primitive + 2]);
    const green = channels === 3 ? 1 : 0;
    const blue = 2 * green;
    const { x, y } = barycentrics;
    const rest = 1 - x - y;
    const { color } = this;
    color.r = rest * values[a] + x * values[b] + y * values[c];
    color.g = rest * values[a + green] + x * values[b + green] + y * values[c + green];
    color.b = rest * values[a + blue] + x * values[b + blue] + y * values[c + blue];
    return color.scale(this.scale);
  }

  /** A material asks for these two before it is on any mesh, so they are those of a typical reflectance. */
  get mean(): number {
    return 0.5;
  }

  get maximum(): number {
    return 1;
  }
}
