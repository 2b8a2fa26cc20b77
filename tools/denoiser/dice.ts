import { seededRandom, type UniformRandom } from '../gallery/noise.js';

/** The seeded random choices that make a training scene. */
export class Dice {
  readonly uniform: UniformRandom;

  constructor(seed: number) {
    this.uniform = seededRandom(seed);
  }

  logUniform(low: number, high: number): number {
    return Math.exp(this.uniform(Math.log(low), Math.log(high)));
  }

  /** Both ends included. */
  integer(low: number, high: number): number {
    return Math.floor(this.uniform(low, high + 1));
  }

  chance(probability: number): boolean {
    return this.uniform(0, 1) < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)];
  }

  albedo(): number[] {
    const value = this.chance(0.75) ? this.uniform(0.3, 0.9) : this.logUniform(0.01, 0.4);
    return this.tint(this.uniform(0, 1) ** 2).map((channel) => value * channel);
  }

  lightColor(): number[] {
    return this.tint(0.8 * this.uniform(0, 1) ** 2);
  }

  private tint(saturation: number): number[] {
    const channels = [0, 1, 2].map(() => 1 - saturation * Math.sqrt(this.uniform(0, 1)));
    return channels.map((channel) => channel / Math.max(...channels));
  }
}
