// The build puts this in the place of the package, which would fetch its WebAssembly.

import load, { type Highs } from 'highs';

let wasm: Blob;

export function setSolver(given: Blob): void {
  wasm = given;
}

export default async function loadGiven(): Promise<Highs> {
  const module = await WebAssembly.compile(await wasm.arrayBuffer());
  // The package declares `wasmBinary`, but reads only this hook of Emscripten's.
  const options = {
    locateFile: (name: string) => name,
    instantiateWasm: (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) =>
      WebAssembly.instantiate(module, imports).then(receive),
  };
  return load(options);
}
