// Replaces each compiled worker entry by one file. A thread then starts without resolving some two hundred modules.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist/render/worker-chunks', { recursive: true, force: true });
await build({
  entryPoints: ['src/render/render-worker.ts', 'src/render/decode-worker.ts'],
  outdir: 'dist/render',
  bundle: true,
  // Codecs stay out of the entries, and are loaded on first use.
  splitting: true,
  chunkNames: 'worker-chunks/[name]-[hash]',
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  logLevel: 'warning',
});
