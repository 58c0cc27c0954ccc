import { writeFile } from "node:fs/promises";
import * as asc from "assemblyscript/asc";

/** Compiles the dense kernel, and writes it as a module that any bundle can inline. */
export async function buildKernel() {
  let binary;
  const flags = [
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
  const { error } = await asc.main(["solver/linalg/kernel.as.ts", ...flags], {
    stderr: process.stderr,
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw error;
  const text = `// Built from kernel.as.ts.\nexport const KERNEL_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`;
  await writeFile("solver/linalg/kernel.generated.ts", text);
}
