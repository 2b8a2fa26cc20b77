// What the server streams to a page: a sequence of updates, each a 32-bit length and then the bytes from `packData`.

import type { RgbImage } from '../formats/image/image.js';
import type { ToneOptions } from '../render/tone-map.js';
import { viewOf } from '../util/bytes.js';
import { packData, unpackData } from '../util/plain-data.js';

export interface Status {
  readonly scene: string;
  readonly phase: 'loading' | 'rendering' | 'done' | 'stopped' | 'failed';
  /** From 0 to 1. */
  readonly progress: number;
  readonly summary: string;
  /** Empty unless the render is running and has an estimate. */
  readonly timeLeft: string;
  /** The absolute paths of the output files. */
  readonly outputs: readonly string[];
  /** Whether this render has written them. */
  readonly isSaved: boolean;
  readonly messages: readonly Message[];
  /** The tone mapping of the output files. */
  readonly tone: ToneOptions;
  readonly isWatching: boolean;
  /** Whether denoised images will follow. */
  readonly isDenoising?: boolean;
}

export interface Message {
  readonly severity: 'error' | 'warning';
  readonly reason: string;
  /** File, line and column. */
  readonly location?: string;
}

export interface Update {
  readonly status: Status;
  readonly image?: RgbImage;
  /** Null withdraws that of an earlier render. */
  readonly denoised?: RgbImage | null;
}

export function encodeUpdate(update: Update): Uint8Array[] {
  const body = packData(update);
  const length = new Uint8Array(4);
  viewOf(length).setUint32(0, body.length, true);
  return [length, body];
}

export async function* decodeUpdates(stream: ReadableStream<Uint8Array>): AsyncGenerator<Update> {
  const reader = stream.getReader();
  let chunk: Uint8Array = new Uint8Array();
  const take = async (length: number): Promise<Uint8Array | undefined> => {
    const bytes = new Uint8Array(length);
    for (let end = 0; end < length; ) {
      const next = chunk.length > 0 ? chunk : (await reader.read()).value;
      if (!next) return undefined;
      const part = next.subarray(0, length - end);
      bytes.set(part, end);
      end += part.length;
      chunk = next.subarray(part.length);
    }
    return bytes;
  };
  for (;;) {
    const length = await take(4);
    const body = length && (await take(viewOf(length).getUint32(0, true)));
    if (!body) return;
    yield unpackData(body) as Update;
  }
}
