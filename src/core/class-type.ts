/** The kinds of plugin: Nori's twelve, then film and volume. Each value is the kind's readable name. */
export enum ClassType {
  Scene = 'scene',
  Mesh = 'shape',
  Texture = 'texture',
  Bsdf = 'BSDF',
  PhaseFunction = 'phase function',
  Emitter = 'emitter',
  Medium = 'medium',
  Camera = 'camera',
  Integrator = 'integrator',
  Sampler = 'sampler',
  Test = 'test',
  ReconstructionFilter = 'reconstruction filter',
  Film = 'film',
  Volume = 'volume',
}
