// Compiles the AssemblyScript kernels into a TypeScript module, so that loading it needs no file system.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const OUTPUT = 'src/accel/kernel.generated.ts';
/** All that the result depends on. The compiler's manifest stands for its version. */
const INPUTS = [
  ...readdirSync('src/accel/kernel').map((file) => `src/accel/kernel/${file}`),
  'src/accel/layout.ts',
  'src/denoise/kernel/convolve.ts',
  'tools/build-kernel.ts',
  createRequire(import.meta.url).resolve('assemblyscript/package.json'),
];
const COMMON = [
  '-O3 --noAssert --runtime stub --use abort=',
  '--importMemory --noExportMemory --maximumMemory 65536',
  // Warning 201 is about 64-bit addresses, which the kernel never has.
  '--disableWarning 201 --outFile kernel.wasm',
].flatMap((flags) => flags.split(' '));
const MODULES = {
  builderWasm: ['src/accel/kernel/build.ts', '--enable', 'simd'],
  convolutionWasm: ['src/denoise/kernel/convolve.ts', '--enable', 'simd'],
  traversalWasm: ['src/accel/kernel/traverse.ts', '--enable', 'simd,threads', '--sharedMemory'],
};

async function compile(args: string[]): Promise<string> {
  const { default: asc } = await import('assemblyscript/asc');
  let base64 = '';
  const { error } = await asc.main([...args, ...COMMON], {
    stderr: process.stderr,
    writeFile: (_name, contents) => {
      base64 = Buffer.from(contents).toString('base64');
    },
  });
  if (error) throw error;
  return base64;
}

const digest = INPUTS.reduce((hash, file) => hash.update(readFileSync(file)), createHash('sha256')).digest('hex');
let source = `// Written by tools/build-kernel.ts: WebAssembly modules in base64, from sources with the hash\n// ${digest}\n`;
if (!existsSync(OUTPUT) || !readFileSync(OUTPUT, 'utf8').startsWith(source)) {
  for (const [name, args] of Object.entries(MODULES)) {
    source += `export const ${name}: string = '${await compile(args)}';\n`;
  }
  writeFileSync(OUTPUT, source);
}
