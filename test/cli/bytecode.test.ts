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

const edit = (name, change) => (folder) => writeFileSync(join(folder, name), change(readFileSync(join(folder, name))));

function installed(name) {
  const copy = path(name);
  for (const part of ["dist/cli", "examples", "package.json"])
    cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  return join(copy, "dist/cli");
}

test.each([
  ["as built", "taken", () => {}, []],
  ["of another Node", "not offered", edit("main.stamp", () => "0".repeat(40)), []],
  ["of an unknown Node", "not offered", (folder) => rmSync(join(folder, "main.stamp")), []],
  ["missing", "not offered", (folder) => rmSync(join(folder, "main.bytecode")), []],
  ["cut short", "not offered", edit("main.bytecode", (bytes) => bytes.subarray(0, 1000)), []],
  ["damaged", "not offered", edit("main.bytecode", (bytes) => bytes.fill(0, 8192, 12288)), []],
  [
    "of another source",
    "not offered",
    edit("main.js", (bytes) => String(bytes).replace("Exit status", "Exit Status")),
    [],
  ],
  ["made under other flags", "rejected", () => {}, ["--no-flush-bytecode"]],
])("with its bytecode %s, the installed command gives the library's result", (name, fate, change, flags) => {
  const folder = installed(`bytecode ${name}`);
  change(folder);
  const command = [join(folder, "isomortar.js"), "solve", "curved-interface", "--json"];
  const { stdout, stderr } = spawnSync(process.execPath, [...flags, "--require", path("watch.cjs"), ...command], {
    encoding: "utf8",
  });
  expect(stderr).toBe(fate);
  expect(JSON.parse(stdout).energy).toBe(energy);
});

test("a broken installation names the file that it lacks, and its stack trace no folder of the build", () => {
  const command = [join(installed("no viewer"), "isomortar.js"), "solve", "l-shape", "--html", path("page.html")];
  const env = { ...process.env, ISOMORTAR_DEBUG: "1" };
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: "utf8", env });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: .*viewer\.html/m);
  expect(stderr).toMatch(/at .*isomortar\/dist\/cli\/main\.js:\d/);
  expect(stderr).not.toContain(join(ROOT, "dist"));
});
