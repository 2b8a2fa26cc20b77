const compiled = new Map<string, WebAssembly.Module>();

/** Starts one of the kernel's modules on the given memory. Each is compiled once in a thread. */
export function instantiate<Exports>(base64: string, memory: WebAssembly.Memory): Exports {
  let module = compiled.get(base64);
  if (!module) {
    module = new WebAssembly.Module(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
    compiled.set(base64, module);
  }
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}
