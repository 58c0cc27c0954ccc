import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { solve } from "../../solver/index.ts";
import { ROOT, workspace } from "../support/command.ts";
import { example } from "../support/problems.ts";

const { path } = workspace();
const { energy } = solve(example("curved-interface"));

// Prints what the engine made of the bytecode.
writeFileSync(
  path("watch.cjs"),
  `const { prototype } = require("node:vm").Script;
   const run = prototype.runInThisContext;
   prototype.runInThisContext = function () {
     process.stderr.write({ false: "taken", true: "rejected", undefined: "not offered" }[this.cachedDataRejected]);
     return run.call(this);
   };`,
);

const cutShort = (file) => writeFileSync(file, readFileSync(file).subarray(0, 1000));

test.each([
  ["as built", "taken", () => {}, []],
  ["of another Node", "not offered", (folder) => writeFileSync(join(folder, "main.engine"), "[]"), []],
  ["of an unknown Node", "not offered", (folder) => rmSync(join(folder, "main.engine")), []],
  ["missing", "not offered", (folder) => rmSync(join(folder, "main.bytecode")), []],
  ["cut short", "rejected", (folder) => cutShort(join(folder, "main.bytecode")), []],
  ["made under other flags", "rejected", () => {}, ["--no-flush-bytecode"]],
])("with its bytecode %s, the installed command gives the library's result", (name, fate, change, flags) => {
  const copy = path(`bytecode ${name}`);
  for (const part of ["dist/cli", "examples", "package.json"])
    cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  change(join(copy, "dist/cli"));
  const command = [join(copy, "dist/cli/isomortar.js"), "solve", "curved-interface", "--json"];
  const { stdout, stderr } = spawnSync(process.execPath, [...flags, "--require", path("watch.cjs"), ...command], {
    encoding: "utf8",
  });
  expect(stderr).toBe(fate);
  expect(JSON.parse(stdout).energy).toBe(energy);
});
