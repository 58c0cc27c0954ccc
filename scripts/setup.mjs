// Installs what is missing and builds what is stale. It needs nothing but Node, and is run through npm.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { ROOT, sourceStamp, STAMP_FILE } from "./stamp.mjs";

process.chdir(ROOT);

function run(note, ...args) {
  console.error(note);
  const { status } = spawnSync(process.execPath, args, { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {});
const locked = readJson("package-lock.json").packages;
const missing = Object.keys(readJson("package.json").devDependencies).some(
  (name) => readJson(`node_modules/${name}/package.json`).version !== locked[`node_modules/${name}`].version,
);

if (missing)
  run(
    "Installing dependencies…",
    process.env.npm_execpath,
    "ci",
    "--include=dev",
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
  );
if (!existsSync(STAMP_FILE) || readFileSync(STAMP_FILE, "utf8") !== sourceStamp())
  run("Building…", "scripts/build.mjs");
