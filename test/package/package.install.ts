import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createContext, runInContext } from "node:vm";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT, workspace } from "../support/command.ts";

const { path } = workspace();
const outside = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_ENV|INIT_CWD)/.test(name),
  ),
);
const execute = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: "utf8", env: outside, stdio: ["ignore", "pipe", "pipe"] });
const npm = (cwd, ...args) => execute(cwd, process.execPath, process.env.npm_execpath, ...args);

const PROGRAM = `
import { InputError, solve, type Problem, type Solution } from "isomortar";
import { analyseGeometry, annularSector, type PatchData } from "isomortar/geometry";
import { approximateDualMatrix, KnotVector, type SparseMatrix } from "isomortar/spline";

const ring: PatchData = annularSector("ring", [1, 2], [0, Math.PI / 2]);
const problem: Problem = { physics: "poisson", geometry: { patches: [ring] }, source: (x, y) => 1 + 0 * x * y, boundary: [{ on: "rest", value: 0 }] };
const solution: Solution = solve(problem, { refine: 1 });
const duals: SparseMatrix = approximateDualMatrix(KnotVector.uniform(3, 10));
let shared = false;
try {
  new KnotVector(1, []);
} catch (error) {
  shared = error instanceof InputError;
}
// @ts-expect-error The types are real ones, and not "any".
const wrong: Problem = { ...problem, physics: "heat" };
const area = analyseGeometry({ patches: [ring] }).areas[0];
console.log([(2 * solution.energy).toFixed(4), area.toFixed(4), duals.bandwidth, shared, wrong.physics].join(" "));
`;
const PRINTED = "0.1440 2.3562 3 true heat";

const SOURCES = {
  "npm pack": () => {
    npm(ROOT, "pack", "--pack-destination", path(""));
    return path(readdirSync(path("")).find((file) => file.endsWith(".tgz")));
  },
  "a git URL": () => `git+${pathToFileURL(ROOT).href}`,
};

describe.each(Object.entries(SOURCES))("installed from %s", (name, source) => {
  const folder = path(name);
  beforeAll(() => {
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
    npm(folder, "install", "--no-audit", "--no-fund", source());
    writeFileSync(join(folder, "program.ts"), PROGRAM);
  });

  test("the command solves an example, and writes the viewer", () => {
    expect(npm(folder, "exec", "--no", "--", "isomortar", "solve", "curved-interface", "--html", "out.html")).toContain(
      "H1 1.11e-04",
    );
    expect(readFileSync(join(folder, "out.html"), "utf8")).toContain('{"name":"curved-interface"');
  });

  test("a program against the three entry points type-checks and runs", () => {
    execute(
      folder,
      join(ROOT, "node_modules/.bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "program.ts",
    );
    expect(execute(folder, process.execPath, "program.js").trim()).toBe(PRINTED);
  });

  test("the same program bundles for a browser, and runs without anything of Node's", () => {
    const { outputFiles } = buildSync({
      entryPoints: [join(folder, "program.ts")],
      bundle: true,
      platform: "browser",
      write: false,
    });
    const printed = [];
    runInContext(
      outputFiles[0].text,
      createContext({
        console: { log: (text) => printed.push(text) },
        atob,
        btoa,
        performance,
        TextDecoder,
        TextEncoder,
      }),
    );
    expect(printed).toEqual([PRINTED]);
  });

  test("it brings its schema and no other package", () => {
    expect(readdirSync(join(folder, "node_modules")).filter((entry) => !entry.startsWith("."))).toEqual(["isomortar"]);
    expect(JSON.parse(readFileSync(join(folder, "node_modules/isomortar/dist/schema.json"), "utf8")).required).toEqual([
      "physics",
      "geometry",
    ]);
  });
});
