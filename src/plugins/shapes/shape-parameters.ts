import * as param from '../../core/parameters.js';

export const shapeParameters = {
  to_world: param.transform('Places the shape.'),
  flip_normals: param.boolean('Turns the front side to the back.', false),
};

export type ShapeValues = param.Values<typeof shapeParameters>;
