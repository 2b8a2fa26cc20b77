import * as param from '../../core/parameters.js';

export const shapeParameters = {
  to_world: param.transform('Places the shape.'),
  flip_normals: param.boolean('Turns the front side to the back.', false),
  silhouette_sampling_weight: param.float('Ignored: Mitsuba uses it only for derivatives.', { default: 1 }),
};

export type ShapeValues = param.Values<typeof shapeParameters>;
