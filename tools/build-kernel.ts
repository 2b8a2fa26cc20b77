// Compiles the AssemblyScript kernel into a TypeScript module, so that loading it needs no file system.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const COMMON = [
  '-O3 --noAssert --runtime stub --use abort=',
  '--importMemory --noExportMemory --maximumMemory 65536',
  // Warning 201 is about 64-bit addresses, which the kernel never has.
  '--disableWarning 201 --outFile kernel.wasm',
].flatMap((flags) => flags.split(' '));
const MODULES = {
  builderWasm: ['src/accel/kernel/build.ts', '--enable', 'simd'],
  traversalWasm: ['src/accel/kernel/traverse.ts', '--enable', 'simd,threads', '--sharedMemory'],
};

async function compile(args: string[]): Promise<string> {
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

let source = '// Written by tools/build-kernel.ts: WebAssembly modules in base64.\n';
for (const [name, args] of Object.entries(MODULES)) {
  source += `export const ${name}: string = '${await compile(args)}';\n`;
}
writeFileSync('src/accel/kernel.generated.ts', source);
