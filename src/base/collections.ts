/** `Map.groupBy`, which Node 20 lacks. Keys and members keep the order in which they come. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** `Array.isArray`, whose own type does not narrow a read-only list. */
export const isList = <T>(value: T | readonly T[]): value is readonly T[] => Array.isArray(value);

/** An object whose values are each computed when first read. */
export function lazyRecord<T>(keys: readonly string[], compute: (key: string, index: number) => T): Record<string, T> {
  const record: Record<string, T> = {};
  keys.forEach((key, index) => {
    let found: T | undefined;
    Object.defineProperty(record, key, { enumerable: true, get: () => (found ??= compute(key, index)) });
  });
  return record;
}

/** The whole numbers from 0 up to `count`. */
export function range(count: number): number[] {
  const numbers: number[] = [];
  for (let k = 0; k < count; k++) numbers.push(k);
  return numbers;
}

/** A function that works each of its results out only once. */
export function memoised<Key, T>(compute: (key: Key) => T): (key: Key) => T {
  const known = new Map<Key, T>();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key)!;
}

/** A function that does some work when it is first called, and keeps the result. */
export function once<T>(work: () => T): () => T {
  let done: { result: T } | undefined;
  return () => (done ??= { result: work() }).result;
}
