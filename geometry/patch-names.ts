import { InputError, type KeyPath } from "../src/base/errors.ts";
import { quote, suggest } from "../src/base/suggest.ts";
import type { Patch } from "./patch.ts";

/** The position of the patch that a problem names at `path`. */
export function findPatch(patches: readonly Patch[], name: string, path: KeyPath): number {
  const index = patches.findIndex((patch) => patch.name === name || patch.region === name);
  if (index >= 0) return index;
  const known = [...new Set(patches.map((patch) => patch.region ?? patch.name))];
  throw new InputError(`there is no patch ${quote(name)}; ${suggest(name, known)}`, { path });
}

/** Returns a function that finds a patch's own value of a key, or else its region's or the section's, with the path where it stood. */
export function perPatch<T extends object>(
  section: string,
  general: T,
  special: Readonly<Record<string, T>>,
  patches: readonly Patch[],
): <K extends keyof T & string>(patch: Patch, key: K) => [value: T[K] | undefined, path: KeyPath] {
  const own = new Map(Object.entries(special));
  const names = new Set(patches.flatMap(({ name, region = name }) => [name, region]));
  for (const name of own.keys()) if (!names.has(name)) findPatch(patches, name, [section, "patches", name]);
  return ({ name, region = name }, key) => {
    const holder = [name, region].find((each) => own.get(each)?.[key] !== undefined);
    return holder === undefined
      ? [general[key], [section, key]]
      : [own.get(holder)![key], [section, "patches", holder, key]];
  };
}
