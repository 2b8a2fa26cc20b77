/** Below this, a collection is not worth its tenth of a second. */
const LEAST_HEAP_BYTES = 64 << 20;

/**
 * Gives what parsing a large scene left behind back to the system, before the threads need their memory. V8 would not:
 * a rendering main thread allocates too little. Only the inspector can ask for a collection that also shrinks the heap.
 */
export async function reclaimMemory(): Promise<void> {
  if (!process.features.inspector || process.memoryUsage().heapTotal < LEAST_HEAP_BYTES) return;
  const { Session } = await import('node:inspector/promises');
  const session = new Session();
  session.connect();
  // The inspector's answer does not keep the process alive, nor wake it.
  const heartbeat = setInterval(() => {}, 1);
  await session.post('HeapProfiler.collectGarbage').finally(() => clearInterval(heartbeat));
  // Not from inside that answer, while the inspector is still at work.
  setImmediate(() => session.disconnect());
}
