import { InputError, type KeyPath } from "../src/base/errors.ts";
import { quote, suggest } from "../src/base/suggest.ts";
import type { Patch } from "./patch.ts";

/** The names by which a problem knows a patch, the nearest first. */
export const namesOf = ({ name, partOf, region }: Patch): string[] => [
  name,
  ...partOf,
  ...(region === undefined ? [] : [region]),
];

/** The positions of the patches that a problem names at `path`. */
export function findPatches(patches: readonly Patch[], name: string, path: KeyPath): number[] {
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
  const names = new Set(patches.flatMap(namesOf));
  for (const name of own.keys()) if (!names.has(name)) findPatches(patches, name, [section, "patches", name]);
  return (patch, key) => {
    const holder = namesOf(patch).find((each) => own.get(each)?.[key] !== undefined);
    return holder === undefined
      ? [general[key], [section, key]]
      : [own.get(holder)![key], [section, "patches", holder, key]];
  };
}
