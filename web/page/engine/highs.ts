// The build puts this in the place of the package, which would fetch its WebAssembly.

import load, { type Highs } from 'highs';

let wasm: Blob;

export function setSolver(given: Blob): void {
  wasm = given;
}

export default async function loadGiven(): Promise<Highs> {
  return load({ wasmBinary: await wasm.arrayBuffer(), locateFile: (name) => name });
}
