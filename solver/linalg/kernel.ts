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
  readonly shared?: WebAssembly.Memory;
}

const PAGE_BYTES = 65536;

const views = (buffer: ArrayBuffer): Memory => ({ heap: new Float64Array(buffer), integers: new Int32Array(buffer) });

/**
 * Returns a function that creates the kernel with a heap of so many doubles, or on the heap of another kernel. It falls
 * back on the plain loops where WebAssembly or its SIMD is missing, or cannot have that much memory.
 */
export function defineKernel<Loops>(
  wasmBase64: string,
  plain: (memory: Memory) => Loops,
): (heap: number | Kernel<unknown>, preferred?: KernelName) => Kernel<Loops> {
  let compiled: WebAssembly.Module | undefined;
  const simd = (memory: WebAssembly.Memory): Kernel<Loops> => {
    compiled ??= new WebAssembly.Module(decodeBase64(wasmBase64)!);
    // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- the two versions export the same functions
    const loops = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Loops;
    return { name: "simd", loops, shared: memory, ...views(memory.buffer) };
  };
  return (heap, preferred = "simd") => {
    if (typeof heap !== "number") return heap.shared ? simd(heap.shared) : { ...heap, loops: plain(heap) };
    try {
      const pages = Math.ceil((8 * heap) / PAGE_BYTES);
      if (preferred === "simd") return simd(new WebAssembly.Memory({ initial: pages, maximum: pages }));
    } catch {
      // The plain loops below serve everywhere.
    }
    const memory = views(new ArrayBuffer(8 * heap));
    return { name: "plain", loops: plain(memory), ...memory };
  };
}
