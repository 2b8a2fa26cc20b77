export { InputError, type SourcePosition, type Warning } from './errors.js';
export type { RgbImage } from './formats/image.js';
export { type LoadedScene, type LoadOptions, loadScene } from './render/load-scene.js';
export { writeImage } from './render/output-file.js';
export { type Progress, type RenderOptions, type RenderResult, render } from './render/render.js';
