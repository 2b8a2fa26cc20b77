// Tells the colour, the albedo and the normals among an EXR file's layers, by the names that renderers give them.

/** Three channels that belong together. The main image's name is empty. */
export interface ColorLayer {
  readonly name: string;
  readonly channels: readonly string[];
  readonly alpha?: string;
}

export type Role = 'color' | 'albedo' | 'normal';

/** Best first. They match the last part of a layer's name, in lower case and without spaces or underscores. */
const PATTERNS: Readonly<Record<Role, readonly RegExp[]>> = {
  // An image that was denoised before starts again from the raw one.
  color: [/^(raw|noisyimage)$/, /^$/, /^(combined|beauty|rgba?|colou?r|image|ci)$/],
  albedo: [/^denois.*albedo$/, /^albedo$/, /albedo/, /^(diffcol|diffusecolou?r|basecolou?r)$/],
  normal: [/^denois.*normals?$/, /^((sh|shading)normals?|ns)$/, /^normals?$/, /normal/, /^nn?$/],
};

export function colorLayersOf(channelNames: readonly string[]): ColorLayer[] {
  const byUpperCase = new Map(channelNames.map((name) => [name.toUpperCase(), name]));
  return channelNames.flatMap((first) => {
    const prefix = first.slice(0, -1);
    const letters = { R: 'RGB', X: 'XYZ' }[first.slice(-1).toUpperCase()];
    const find = (letter: string): string | undefined => byUpperCase.get(prefix.toUpperCase() + letter);
    const channels = Array.from(letters ?? '').flatMap((letter) => find(letter) ?? []);
    return channels.length === 3 ? [{ name: prefix.replace(/\.$/, ''), channels, alpha: find('A') }] : [];
  });
}

export function findLayer(layers: readonly ColorLayer[], role: Role): ColorLayer | undefined {
  const keyOf = ({ name }: ColorLayer): string => name.replace(/^.*\./, '').replace(/[ _]/g, '').toLowerCase();
  return PATTERNS[role].flatMap((pattern) => layers.filter((layer) => pattern.test(keyOf(layer)))).at(0);
}
