import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const STAMP_FILE = join(ROOT, "dist", ".stamp");

/** A digest of everything that the build reads. */
export function sourceStamp() {
  const folders = ["src", "geometry", "solver", "report", "viewer", "cli", "examples", "scripts"];
  const files = folders.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((file) => join(folder, file)),
  );
  const hash = createHash("sha256");
  for (const file of ["package.json", ...files.toSorted((a, b) => a.localeCompare(b))]) {
    if (statSync(join(ROOT, file)).isFile()) hash.update(file).update(readFileSync(join(ROOT, file)));
  }
  return hash.digest("hex");
}
