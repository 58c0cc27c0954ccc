import { writeFileSync } from "node:fs";
import * as asc from "assemblyscript/asc";

const KERNELS = ["solver/linalg/direct/front-kernel", "solver/linalg/line-kernel", "solver/assembly/metric-kernel"];
const FLAGS = [
  "--enable",
  "simd",
  "--runtime",
  "stub",
  "--importMemory",
  "--noAssert",
  "-O3",
  "--outFile",
  "kernel.wasm",
];

/** Compiles each AssemblyScript kernel, and writes it as a module that any bundle can inline. */
export async function buildKernels() {
  for (const kernel of KERNELS) {
    const writeFile = (_name, binary) =>
      writeFileSync(
        `${kernel}.generated.ts`,
        `export const WASM_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`,
      );
    const { error } = await asc.main([`${kernel}.as.ts`, ...FLAGS], { stderr: process.stderr, writeFile });
    if (error) throw error;
  }
}
