import { distance } from "fastest-levenshtein";

const MOST_LISTED = 12;

/** Quotes a user's text in a message: on one line, free of control characters, and not too long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** The end of a message about an unknown word: the nearest known one if it is near, or else the known ones. */
export function suggest(word: string, known: readonly string[]): string {
  if (known.length === 0) return "there are none";
  const lower = word.slice(0, 100).toLowerCase();
  const sorted = (text: string): string => text.split("").toSorted().join("");
  const costs = known.map((name) => {
    const other = name.slice(0, 100).toLowerCase();
    const close = sorted(other) === sorted(lower) || (lower.length > 2 && other.startsWith(lower));
    return close ? 0.5 : distance(lower, other);
  });
  const least = costs.reduce((a, b) => Math.min(a, b));
  if (least <= Math.max(1, word.length / 2.5) && word.length > 1)
    return `did you mean ${quote(known[costs.indexOf(least)])}?`;
  return `choose from ${listed(known)}`;
}

export const counted = (count: number, one: string, many: string = `${one}s`): string =>
  `${count} ${count === 1 ? one : many}`;

/** Some words between commas, of which only the first `most` are shown. */
export const listed = (words: readonly string[], most: number = MOST_LISTED): string =>
  words.slice(0, most).join(", ") + (words.length > most ? ", …" : "");
