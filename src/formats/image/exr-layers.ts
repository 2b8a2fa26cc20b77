// Reads any of an OpenEXR file's channels, in every part.
import { decodeChannels } from './exr.js';
import { type ExrHeader, readExrHeaders } from './exr-header.js';

export interface ExrLayers {
  /** Full names, such as `albedo.R`. */
  readonly channelNames: readonly string[];
  /** The named channels of one layer, interleaved. */
  read(names: readonly string[]): Promise<Float32Array>;
}

/** It leaves out the parts that are deep, or of another size than the first. `reportingDamage` words its errors. */
export function openExrLayers(bytes: Uint8Array, file: string): ExrLayers {
  const headers = readExrHeaders(bytes);
  const [{ width, height }] = headers;
  const channels = new Map<string, { header: ExrHeader; name: string }>();
  for (const header of headers.filter((each) => !each.isDeep && each.width === width && each.height === height)) {
    for (const { name } of header.channels) {
      // Some programs name a layer in its channels, and some in its part.
      const fullName = header.name && !name.includes('.') ? `${header.name}.${name}` : name;
      if (!channels.has(fullName)) channels.set(fullName, { header, name });
    }
  }
  const read = (names: readonly string[]): Promise<Float32Array> => {
    const found = names.flatMap((name) => channels.get(name) ?? []);
    return decodeChannels(
      bytes,
      found[0].header,
      found.map(({ name }) => name),
      file,
    );
  };
  return { channelNames: [...channels.keys()], read };
}
