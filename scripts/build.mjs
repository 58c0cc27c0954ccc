// Builds dist/: the three entry points with their types, the command, the viewer and the JSON Schema.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { bundle, importSource, writeNotices } from "./bundle.mjs";
import { buildKernels } from "./kernels.mjs";
import { ROOT, sourceStamp, STAMP_FILE } from "./stamp.mjs";
import { buildViewer } from "./viewer.mjs";

process.chdir(ROOT);
rmSync("dist", { recursive: true, force: true });
await buildKernels();

const library = await bundle({
  entryPoints: { index: "solver/index.ts", geometry: "geometry/index.ts", spline: "src/index.ts" },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  splitting: true,
});
// The command is one function in a plain script, since V8 keeps bytecode only for those: see cli/bytecode.ts.
const command = await bundle({
  entryPoints: ["cli/main.ts"],
  outdir: "dist/cli",
  platform: "node",
  format: "cjs",
  minify: true,
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "commandUrl" },
  banner: { js: '(function (require, commandUrl) { "use strict";' },
  footer: { js: "})" },
});
await bundle({ entryPoints: ["cli/isomortar.ts"], outdir: "dist/cli", platform: "node" });
const { keepBytecode } = await importSource("cli/bytecode.ts");
keepBytecode(pathToFileURL("dist/cli/"));
chmodSync("dist/cli/isomortar.js", 0o755);
const viewer = await buildViewer();
writeNotices("dist/THIRD-PARTY.txt", [library, command, viewer]);

const { problemJsonSchema } = await importSource("solver/problem/schema.ts");
writeFileSync("dist/schema.json", `${JSON.stringify(problemJsonSchema(), null, 2)}\n`);

const { bin } = JSON.parse(readFileSync("node_modules/typescript/package.json", "utf8"));
execFileSync(process.execPath, [`node_modules/typescript/${bin.tsc}`, "-p", "scripts/tsconfig.types.json"], {
  stdio: "inherit",
});
writeFileSync(STAMP_FILE, sourceStamp());
