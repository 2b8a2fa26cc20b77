import { parentPort } from 'node:worker_threads';
import { type FromWorker, packError, type ToWorker } from './messages.js';

/** Does work units inside a worker. A result must depend only on the unit and the resources. */
export interface WorkProcessor<Unit, Result> {
  process(unit: Unit): Result | Promise<Result>;
}

/** The body of a worker's entry module: builds a processor from each process's resources, and feeds it the units. */
export function serve<Resources, Unit, Result>(create: (resources: Resources) => WorkProcessor<Unit, Result>): void {
  const port = parentPort;
  if (!port) throw new Error('serve() runs only in a worker thread.');
  const reply = (message: FromWorker): void => port.postMessage(message);
  let processor: WorkProcessor<Unit, Result>;

  port.on('message', async (message: ToWorker) => {
    try {
      if (message.kind === 'resources') processor = create(message.resources as Resources);
      else reply({ kind: 'result', index: message.index, result: await processor.process(message.unit as Unit) });
    } catch (error) {
      reply({ kind: 'failure', index: message.kind === 'unit' ? message.index : undefined, error: packError(error) });
    }
  });
}
