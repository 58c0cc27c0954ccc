import { decodeBase64 } from "../../geometry/formats/base64.ts";
import { KERNEL_BASE64 } from "./kernel.generated.ts";
import { eliminate } from "./plain-kernel.ts";

/** The dense kernel with its workspace. */
export interface Kernel {
  readonly name: KernelName;
  readonly heap: Float64Array;
  eliminate(update: number, width: number, height: number): boolean | number;
}

export type KernelName = "simd" | "plain";

const PAGE_BYTES = 65536;
const MOST_PAGES = 65000;

let compiled: WebAssembly.Module | null | undefined;

function simdModule(): WebAssembly.Module | null {
  try {
    return new WebAssembly.Module(decodeBase64(KERNEL_BASE64)!);
  } catch {
    return null;
  }
}

/** A kernel with a workspace of `size` numbers. It is the plain one if SIMD is missing or the workspace passes 4 GB. */
export function createKernel(size: number, preferred: KernelName = "simd"): Kernel {
  const pages = Math.ceil((8 * size) / PAGE_BYTES);
  if (compiled === undefined) compiled = simdModule();
  if (preferred === "plain" || !compiled || pages > MOST_PAGES) {
    const heap = new Float64Array(size);
    return { name: "plain", heap, eliminate: (update, width, height) => eliminate(heap, update, width, height) };
  }
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- the signature is that of kernel.as.ts
  return { name: "simd", heap: new Float64Array(memory.buffer), eliminate: exports.eliminate as Kernel["eliminate"] };
}
