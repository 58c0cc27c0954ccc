// A kernel is a few loops that exist twice, in AssemblyScript with SIMD and in plain TypeScript. Both work on one
// heap, and take offsets into it: in doubles for `heap`, and in 32-bit integers for `integers`.
import { decodeBase64 } from "../../src/base/base64.ts";

export type KernelName = "simd" | "plain";

export interface Memory {
  readonly heap: Float64Array;
  /** The same memory. */
  readonly integers: Int32Array;
}

export interface Kernel<Loops> extends Memory {
  readonly name: KernelName;
  readonly loops: Loops;
}

const PAGE_BYTES = 65536;

const views = (buffer: ArrayBuffer): Memory => ({ heap: new Float64Array(buffer), integers: new Int32Array(buffer) });

/**
 * Returns a function that creates the kernel with a heap of `size` doubles. It falls back on the plain loops where
 * WebAssembly or its SIMD is missing, or cannot have that much memory.
 */
export function defineKernel<Loops>(
  wasmBase64: string,
  plain: (memory: Memory) => Loops,
): (size: number, preferred?: KernelName) => Kernel<Loops> {
  let compiled: WebAssembly.Module | undefined;
  const simd = (size: number): Kernel<Loops> | undefined => {
    try {
      compiled ??= new WebAssembly.Module(decodeBase64(wasmBase64)!);
      const pages = Math.ceil((8 * size) / PAGE_BYTES);
      const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
      // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- the two versions export the same functions
      const loops = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Loops;
      return { name: "simd", loops, ...views(memory.buffer) };
    } catch {
      return undefined;
    }
  };
  return (size, preferred = "simd") => {
    const kernel = preferred === "simd" ? simd(size) : undefined;
    if (kernel) return kernel;
    const memory = views(new ArrayBuffer(8 * size));
    return { name: "plain", loops: plain(memory), ...memory };
  };
}
