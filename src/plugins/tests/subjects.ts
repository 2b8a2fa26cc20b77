import { BsdfQuery } from '../../core/bsdf-query.js';
import type { SceneObject } from '../../core/scene-object.js';
import { SurfaceHit } from '../../core/surface-hit.js';

/** A question to a BSDF that is on no shape, in the middle of its textures. The angles are those of `wi`, in radians. */
export function queryFrom(theta: number, phi: number): BsdfQuery {
  const query = new BsdfQuery(new SurfaceHit());
  query.hit.uv.set(0.5, 0.5);
  query.wi.set(Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta));
  return query;
}

/** Tells apart the subjects of one test, which are often of one type. */
export function nameOf({ node, id, classType }: SceneObject): string {
  const line = node?.position?.line;
  const where = id === undefined ? line && `(line ${line})` : `"${id}"`;
  return [node?.type ?? classType, where].filter(Boolean).join(' ');
}
