import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/command.ts";

/** These only gather what a package or a page offers, and no folder of theirs imports them. */
const ENTRY_POINTS = ["src/index.ts", "geometry/index.ts", "solver/index.ts", "viewer/main.ts"];

test("no folders import each other, not even by way of others", () => {
  const imports = new Map();
  for (const top of ["src", "geometry", "solver", "report", "viewer", "cli"]) {
    for (const name of readdirSync(join(ROOT, top), { recursive: true, encoding: "utf8" })) {
      const file = join(top, name);
      if (!file.endsWith(".ts") || ENTRY_POINTS.some((entry) => join(entry) === file)) continue;
      const paths = readFileSync(join(ROOT, file), "utf8").matchAll(/(?:from |import\()"(\.[^"]+)"/g);
      const folders = Array.from(paths, ([, path]) => dirname(join(dirname(file), path)));
      imports.set(dirname(file), new Set([...(imports.get(dirname(file)) ?? []), ...folders]));
    }
  }
  expect(imports.size).toBeGreaterThan(25);
  for (const [folder, direct] of imports) {
    const reached = new Set([...direct].filter((other) => other !== folder));
    for (const other of reached) for (const next of imports.get(other) ?? []) reached.add(next);
    expect([...reached], folder).not.toContain(folder);
  }
});
