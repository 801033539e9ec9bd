// A copy of the kernel that counts its own vector operations, for the microbenchmarks' share of the processor's limit.
import binaryen from "assemblyscript/binaryen";

/** What takes one of the processor's vector units: arithmetic, logic and shuffles, but no plain load or store. */
const OPERATION = /^ *(?:[if]\d+x\d+\.(?!splat|extract_lane)|v128\.(?:and|or|xor|not|bitselect|load\d+_lane)).*$/gm;
const COUNT = "global.get $operations i64.const 1 i64.add global.set $operations";
const COUNTER = '(global $operations (mut i64) (i64.const 0)) (export "vectorOperations" (global $operations))';

/** From the kernel in WebAssembly's text format, with an instruction on each line. */
export function countingKernel(text: string): Uint8Array {
  const counting = text
    .replace(OPERATION, (line) => `${line} ${COUNT}`)
    .replace('(export "memory"', (start) => `${COUNTER} ${start}`);
  const module = binaryen.parseText(counting);
  module.setFeatures(binaryen.Features.All);
  return module.emitBinary();
}
