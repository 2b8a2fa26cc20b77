import { Worker } from 'node:worker_threads';
import { type FromWorker, type ToWorker, unpackError } from './messages.js';

/** A job that splits into independent units: Mitsuba's `ParallelProcess`. */
export interface ParallelProcess<Unit, Result> {
  /** A module that calls `serve`. */
  readonly workerModule: URL;
  /** Posted to each worker once. Shared memory in it is not copied. */
  readonly resources: unknown;
  /** Drawn one at a time, as workers become free. */
  readonly units: Iterator<Unit>;
  /** Called once for each unit, in the order of `units`, whichever worker finishes first. */
  commit(unit: Unit, result: Result): void;
}

/** With one unit waiting behind the one that it works on, a worker never idles while messages travel. */
const UNITS_IN_FLIGHT = 2;
/** For each worker, how far the units may run ahead of one that is slow. This bounds the results that wait. */
const MOST_UNCOMMITTED = 64;

/**
 * Runs a process on new worker threads. An error ends it and is thrown; of several units' errors, the earliest unit's.
 * When the promise settles, no thread is left.
 */
export async function runProcess<Unit, Result>(
  process: ParallelProcess<Unit, Result>,
  threads: number,
  signal?: AbortSignal,
): Promise<void> {
  signal?.throwIfAborted();
  const workers: Worker[] = [];
  let onAbort = (): void => {};
  try {
    await new Promise<void>((resolve, reject) => {
      onAbort = () => reject(signal?.reason);
      signal?.addEventListener('abort', onAbort);
      for (let i = 0; i < threads; i++) workers.push(startWorker(process.workerModule));
      new Dispatcher(process, workers, resolve, reject).dispatch();
    });
  } finally {
    signal?.removeEventListener('abort', onAbort);
    await Promise.all(workers.map((worker) => worker.removeAllListeners('message').terminate()));
  }
}

function startWorker(module: URL): Worker {
  // A worker inherits the process's flags, and this one is an error where the entry is a file.
  const execArgv = process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined;
  // Workers make little garbage, and V8 would let each one's nursery grow to 48 MB.
  return new Worker(module, { execArgv, resourceLimits: { maxYoungGenerationSizeMb: 6 } });
}

interface Ticket<Unit> {
  readonly unit: Unit;
  reply?: FromWorker;
}

class Dispatcher<Unit, Result> {
  private readonly load = new Map<Worker, number>();
  private readonly uncommitted = new Map<number, Ticket<Unit>>();
  private issued = 0;
  private committed = 0;

  constructor(
    private readonly process: ParallelProcess<Unit, Result>,
    workers: readonly Worker[],
    private readonly finish: () => void,
    fail: (error: unknown) => void,
  ) {
    for (const worker of workers) {
      worker.on('error', fail);
      worker.on('messageerror', fail);
      worker.on('exit', (code) => fail(new Error(`A worker thread stopped unexpectedly, with code ${code}.`)));
      worker.on('message', (message: FromWorker) => {
        try {
          this.receive(worker, message);
        } catch (error) {
          fail(error);
        }
      });
      worker.postMessage({ kind: 'resources', resources: process.resources } satisfies ToWorker);
      this.load.set(worker, 0);
    }
  }

  /** Gives every worker a first unit before any gets a second. */
  dispatch(): void {
    for (let level = 0; level < UNITS_IN_FLIGHT; level++) {
      for (const [worker, load] of this.load) if (load === level) this.issue(worker);
    }
    if (this.uncommitted.size === 0) this.finish();
  }

  private issue(worker: Worker): void {
    if (this.uncommitted.size >= MOST_UNCOMMITTED * this.load.size) return;
    const next = this.process.units.next();
    if (next.done) return;
    const index = this.issued++;
    this.uncommitted.set(index, { unit: next.value });
    this.addLoad(worker, 1);
    worker.postMessage({ kind: 'unit', index, unit: next.value } satisfies ToWorker);
  }

  private receive(worker: Worker, message: FromWorker): void {
    const ticket = this.uncommitted.get(message.index ?? -1);
    if (ticket) ticket.reply = message;
    else if (message.kind === 'failure') throw unpackError(message.error);
    this.addLoad(worker, -1);

    for (let first = this.uncommitted.get(this.committed); first?.reply; first = this.uncommitted.get(this.committed)) {
      if (first.reply.kind === 'failure') throw unpackError(first.reply.error);
      this.uncommitted.delete(this.committed++);
      this.process.commit(first.unit, first.reply.result as Result);
    }
    this.dispatch();
  }

  private addLoad(worker: Worker, change: number): void {
    this.load.set(worker, (this.load.get(worker) ?? 0) + change);
  }
}
