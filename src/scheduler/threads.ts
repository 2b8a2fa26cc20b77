import { availableParallelism } from 'node:os';
import { InputError } from '../errors.js';

const MOST_THREADS = 1024;

/** The number of threads that the user asked for, or else one for each core. */
export function threadCount(wanted = Math.min(availableParallelism(), MOST_THREADS)): number {
  if (Number.isInteger(wanted) && wanted >= 1 && wanted <= MOST_THREADS) return wanted;
  throw new InputError(`The number of threads must be from 1 to ${MOST_THREADS}, but is ${wanted}.`);
}
