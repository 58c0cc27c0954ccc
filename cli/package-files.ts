import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The command runs from dist/cli, two folders below the package. */
export const packagePath = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const packageText = (path: string): string => readFileSync(packagePath(path), "utf8");

export function exampleNames(): string[] {
  return readdirSync(packagePath("examples"))
    .flatMap((file) => /^(.*)\.json$/.exec(file)?.[1] ?? [])
    .toSorted();
}
