// Takes down what a build offers to programs. test/reference/released.json is this record of the first release.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const COMMANDS = ["solve", "compare", "project", "view", "check", "convert", "examples"];
const JSON_COMMANDS = [
  "solve curved-interface",
  "solve plate-with-hole",
  "compare curved-interface --levels 2 --slave-side finer",
  "project --levels 1",
  "check thick-cylinder",
  "examples",
];

// These have arcs as interfaces, where the released `enhanced` failed the patch test. On an arc that kind was
// `approximate`, which still gives the released figures. test/solver/patch-test.test.ts holds the corrected ones.
const WITH_ARCS = ["examples/thick-cylinder.json", "examples/two-material-disc.json"];

/** The paths of all keys, with the type of each value. The items of a list share their paths. */
function keysOf(value, path = "") {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${path}[]`));
  if (typeof value !== "object" || value === null) return [`${path}: ${value === null ? "null" : typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => keysOf(item, `${path}.${key}`));
}

export async function surfaceOf(root) {
  const run = (...args) =>
    execFileSync(process.execPath, [join(root, "dist/cli/isomortar.js"), ...args], { encoding: "utf8" });
  const entries = await Promise.all(
    ["index", "geometry", "spline"].map(async (name) => {
      const module = await import(pathToFileURL(join(root, `dist/${name}.js`)).href);
      return [name, Object.keys(module)];
    }),
  );
  const problems = [
    ...readdirSync(join(root, "examples")).map((file) => `examples/${file}`),
    "test/fixtures/format-1.json",
  ];
  const resultsOf = (file) => {
    const { dofs, unknowns, area, energy, errors, probes, reactions, interfaces } = JSON.parse(
      run("solve", join(root, file), "--json", ...(WITH_ARCS.includes(file) ? ["--multipliers", "approximate"] : [])),
    );
    return { dofs, unknowns, area, energy, errors, probes, reactions, interfaces };
  };
  return {
    exports: Object.fromEntries(entries),
    flags: Object.fromEntries(
      COMMANDS.map((name) => [name, run(name, "--help").match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm)]),
    ),
    keys: Object.fromEntries(
      JSON_COMMANDS.map((line) => [line, [...new Set(keysOf(JSON.parse(run(...line.split(" "), "--json"))))]]),
    ),
    results: Object.fromEntries(problems.map((file) => [file, resultsOf(file)])),
  };
}
