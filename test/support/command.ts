import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect } from "vitest";

export const ROOT = join(import.meta.dirname, "../..");
export const COMMAND = join(ROOT, "dist/cli/isomortar.js");

/** An empty folder that lasts for one test file, and the built command running in it. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), "isomortar-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const run = (args, options = {}) =>
    spawnSync(process.execPath, [COMMAND, ...(typeof args === "string" ? args.split(" ") : args)], {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 1e8,
      ...options,
    });
  const succeed = (args, options) => {
    const { status, stdout, stderr } = run(args, options);
    expect(status === 0 ? "done" : stderr).toBe("done");
    return stdout;
  };
  return {
    folder,
    run,
    succeed,
    json: (args, options) => JSON.parse(succeed(`${args} --json`, options)),
    path: (name) => join(folder, name),
  };
}

/** Whether an outside program is there. Continuous integration never goes without one; elsewhere a line says how to get it. */
export function available(found, advice) {
  if (found) return true;
  if (process.env.ISOMORTAR_REQUIRE_TOOLS) throw new Error(`a required program is missing: ${advice}`);
  process.stderr.write(`Skipping some tests: ${advice}.\n`);
  return false;
}
