import { type Dirent, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, type WarningHandler } from '../errors.js';
import { readSceneText } from '../xml/sources.js';

/** The files to run, each once: those that are named, and those under the named folders whose root is <test>. */
export function findTests(paths: readonly string[], warn: WarningHandler): string[] {
  const files = paths.flatMap((path) => {
    if (!isFolder(path)) return [path];
    const found = xmlFilesUnder(path).filter((file) => hasTestRoot(file, warn));
    if (found.length > 0) return found;
    throw new InputError('No test found: this folder has no .xml file whose root tag is <test>.', { file: path });
  });
  return [...new Map(files.map((file) => [resolve(file), file])).values()];
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Reading it as a file will name the cause.
    return false;
  }
}

/** Links to folders are not followed, so the search cannot loop. */
function xmlFilesUnder(folder: string): string[] {
  return entriesOf(folder)
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return xmlFilesUnder(path);
      return /\.xml$/i.test(entry.name) ? [path] : [];
    });
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw new InputError(`Cannot search this folder (${(error as NodeJS.ErrnoException).code}).`, { file: folder });
  }
}

/** Looks no further than the first tag, so that a test with a fault further on is reported and not passed over. */
function hasTestRoot(file: string, warn: WarningHandler): boolean {
  try {
    for (const [, name] of readSceneText(file).matchAll(/<!--.*?(?:-->|$)|<([A-Za-z_][\w.:-]*)/gs)) {
      if (name) return name === 'test';
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn({ reason: `${error.reason} It is not run.`, position: error.position });
  }
  return false;
}
