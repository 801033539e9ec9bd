// Makes a copy of the kernel that counts its vector operations, so that the benchmarks can be set against the processor's peak rate.
import binaryen from "assemblyscript/binaryen";

/** Matches the instructions that occupy a vector unit: arithmetic, logic and shuffles, but no plain load or store. */
const VECTOR_OPERATION =
  /^ *(?:[if]\d+x\d+\.(?!splat|extract_lane)|v128\.(?:and|or|xor|not|bitselect|load\d+_lane)).*$/gm;
const INCREMENT_COUNTER = "global.get $operations i64.const 1 i64.add global.set $operations";
const DECLARE_COUNTER = '(global $operations (mut i64) (i64.const 0)) (export "vectorOperations" (global $operations))';

/** Compiles the counting copy from the kernel in WebAssembly's text format, which has one instruction on each line. */
export function countingKernel(text: string): Uint8Array {
  const counting = text
    .replace(VECTOR_OPERATION, (line) => `${line} ${INCREMENT_COUNTER}`)
    .replace('(export "memory"', (start) => `${DECLARE_COUNTER} ${start}`);
  const module = binaryen.parseText(counting);
  module.setFeatures(binaryen.Features.All);
  return module.emitBinary();
}
