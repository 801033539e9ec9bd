// Compiles and instantiates the WebAssembly module.
import { instantiateSync } from "@assemblyscript/loader";
import { KERNEL_BASE64 } from "../../build/kernel-bytes.js";
import { RunError } from "../support/errors.js";
import type { Exports } from "./exports.js";

let compiled: WebAssembly.Module | undefined;

export function kernelBytes(base64: string = KERNEL_BASE64): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** Whether this JavaScript engine has WebAssembly with SIMD. */
export function canRunKernel(): boolean {
  return typeof WebAssembly === "object" && WebAssembly.validate(kernelBytes());
}

/** Compiles the kernel, once. The bytes are part of the bundle, so no path or fetch can fail. */
export function compileKernel(): WebAssembly.Module {
  try {
    return (compiled ??= new WebAssembly.Module(kernelBytes()));
  } catch {
    throw new RunError("This JavaScript engine lacks WebAssembly SIMD. Use Node 20 or a current browser.");
  }
}

/** A fresh instance, with its own memory. */
export function instantiate(module: WebAssembly.Module = compileKernel()): Exports {
  // Where address space is short the program exposes the collector, which by itself sees no need to free an old instance's.
  globalThis.gc?.();
  return instantiateSync(module, {}).exports as unknown as Exports;
}
