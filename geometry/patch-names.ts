import { InputError, type KeyPath } from "../src/base/errors.ts";
import { quote, suggest } from "../src/base/suggest.ts";
import type { Patch } from "./patch.ts";

/** The positions of the patches that a problem names at `path`, by their own name or their region's. */
export function findPatches(patches: readonly Patch[], name: string, path: KeyPath): number[] {
  const found = [...patches.keys()].filter((k) => patches[k].name === name || patches[k].region === name);
  if (found.length > 0) return found;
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
  for (const name of own.keys()) if (!names.has(name)) findPatches(patches, name, [section, "patches", name]);
  return ({ name, region = name }, key) => {
    const holder = [name, region].find((each) => own.get(each)?.[key] !== undefined);
    return holder === undefined
      ? [general[key], [section, key]]
      : [own.get(holder)![key], [section, "patches", holder, key]];
  };
}
