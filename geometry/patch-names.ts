import { InputError, type KeyPath } from "../src/base/errors.ts";
import { quote, suggest } from "../src/base/suggest.ts";
import type { Patch } from "./patch.ts";

/** The name of a part of a patch that was split. */
export const partName = (whole: string, number: number): string => `${whole}/${number}`;

/**
 * Returns a function that lists the names by which a problem knows a patch, the nearest first: its own, those of the
 * patches that it was split from unless something else has such a name, and its region's.
 */
export function namesIn(patches: readonly Patch[]): (patch: Patch) => string[] {
  const taken = new Set(patches.flatMap(({ name, region = name }) => [name, region]));
  return ({ name, region }) => {
    const names = [name];
    for (let whole; (whole = /^(.+)\/\d+$/s.exec(names.at(-1)!)?.[1]) && (!taken.has(whole) || whole === region);)
      names.push(whole);
    return region === undefined ? names : [...names, region];
  };
}

/** The positions of the patches that a problem names at `path`. */
export function findPatches(patches: readonly Patch[], name: string, path: KeyPath): number[] {
  const namesOf = namesIn(patches);
  const found = [...patches.keys()].filter((k) => namesOf(patches[k]).includes(name));
  if (found.length > 0) return found;
  const known = [...new Set(patches.map((patch) => namesOf(patch).at(-1)!))];
  throw new InputError(`there is no patch ${quote(name)}; ${suggest(name, known)}`, { path });
}

/** Returns a function that finds the value of a key under a patch's nearest name, or else the section's, with the path where it stood. */
export function perPatch<T extends object>(
  section: string,
  general: T,
  special: Readonly<Record<string, T>>,
  patches: readonly Patch[],
): <K extends keyof T & string>(patch: Patch, key: K) => [value: T[K] | undefined, path: KeyPath] {
  const own = new Map(Object.entries(special));
  const namesOf = namesIn(patches);
  const names = new Set(patches.flatMap(namesOf));
  for (const name of own.keys()) if (!names.has(name)) findPatches(patches, name, [section, "patches", name]);
  return (patch, key) => {
    const holder = namesOf(patch).find((each) => own.get(each)?.[key] !== undefined);
    return holder === undefined
      ? [general[key], [section, key]]
      : [own.get(holder)![key], [section, "patches", holder, key]];
  };
}
