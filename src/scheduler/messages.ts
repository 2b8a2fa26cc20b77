import { InputError, type SourcePosition } from '../errors.js';

export type ToWorker =
  | { readonly kind: 'resources'; readonly resources: unknown }
  | { readonly kind: 'unit'; readonly index: number; readonly unit: unknown };

export type FromWorker =
  | { readonly kind: 'result'; readonly index: number; readonly result: unknown }
  | { readonly kind: 'failure'; readonly index?: number; readonly error: PackedError };

/** Posting an error keeps its message and stack, but not its class. */
export type PackedError = { readonly reason: string; readonly position?: SourcePosition } | { readonly thrown: Error };

export function packError(error: unknown): PackedError {
  if (error instanceof InputError) return { reason: error.reason, position: error.position };
  const thrown = new Error(error instanceof Error ? error.message : String(error));
  if (error instanceof Error) thrown.stack = error.stack;
  return { thrown };
}

export function unpackError(error: PackedError): Error {
  return 'thrown' in error ? error.thrown : new InputError(error.reason, error.position);
}
