import { conforms, type Contact } from "../contacts.ts";
import type { Layout } from "../layout.ts";
import { SIDES } from "../patch.ts";
import { type Segment, type Side, wholeSide } from "../sides.ts";

/** A file's text, and what of the geometry its format could not hold. */
export interface Written {
  readonly text: string;
  readonly warnings: string[];
}

const isWhole = ({ side, range }: Segment): boolean => wholeSide(side).range.every((end, i) => end === range[i]);
const joinsWholeSides = ({ first, second }: Contact): boolean => isWhole(first) && isWhole(second);
const sideLine = (side: Side): string => `${side.patch + 1} ${SIDES.indexOf(side.name) + 1}`;

/** Writes GeoPDEs v2.1, with knots scaled to [0, 1] as GeoPDEs expects, and the interfaces found from the geometry. */
export function writeGeopdes(layout: Layout): Written {
  const { patches } = layout;
  const interfaces = layout.interfaces.filter(joinsWholeSides);
  const warnings = layout.interfaces
    .filter((contact) => !joinsWholeSides(contact))
    .map(
      ({ first, second }) =>
        `${first.side.label} and ${second.side.label} meet only in part, which GeoPDEs cannot declare`,
    );
  for (const contact of interfaces) {
    const [a, b] = [contact.first.side, contact.second.side];
    if (conforms(contact, a.curve.knots, b.curve.knots, layout.tolerance)) continue;
    warnings.push(
      `${a.label} and ${b.label} differ in their knots or control points; GeoPDEs needs them to match, and may be wrong or fail on this interface`,
    );
  }
  const lines = ["# nurbs mesh v.2.1", "#", `2 2 ${patches.length} ${interfaces.length} 1`];
  patches.forEach(({ knots, net }, i) => {
    lines.push(
      `PATCH ${i + 1}`,
      knots.map(({ degree }) => degree).join(" "),
      knots.map(({ count }) => count).join(" "),
      ...knots.map((vector) => vector.knots.map((t) => (t - vector.start) / (vector.end - vector.start)).join(" ")),
      ...[0, 1, 2].map((c) => net.filter((_, k) => k % 3 === c).join(" ")),
    );
  });
  interfaces.forEach(({ first, second, reversed }, i) => {
    lines.push(`INTERFACE ${i + 1}`, sideLine(first.side), sideLine(second.side), reversed ? "-1" : "1");
  });
  lines.push("SUBDOMAIN 1", patches.map((_, i) => i + 1).join(" "));
  boundaries(layout, warnings).forEach(({ title, sides }, i) => {
    lines.push(title ?? `BOUNDARY ${i + 1}`, String(sides.length), sides.map(sideLine).join("\n"));
  });
  return { text: `${lines.filter(Boolean).join("\n")}\n`, warnings };
}

interface Boundary {
  title?: string;
  readonly sides: readonly Side[];
}

/** The groups, without sides that lie in an interface, and then every other outer side alone. */
function boundaries(layout: Layout, warnings: string[]): Boundary[] {
  const coupled = new Set(layout.interfaces.flatMap(({ first, second }) => [first.side, second.side]));
  const groups: Boundary[] = [];
  const bySides = new Map<string, Boundary>();
  for (const [name, sides] of layout.groups) {
    const title = /^\d+$/.test(name) ? undefined : name.replaceAll(/\s+/g, " ").replace(/^[#% ]+/, "") || undefined;
    const key = sides.map((side) => side.label).join(" ");
    // A name for the sides of a numbered group becomes that boundary's title.
    const twin = bySides.get(key);
    if (title && twin && !twin.title) {
      twin.title = title;
      continue;
    }
    groups.push({ title, sides: sides.filter((side) => !coupled.has(side)) });
    bySides.set(key, groups.at(-1)!);
    if (name !== String(groups.length)) warnings.push(`group ${name} becomes boundary ${groups.length}`);
    const lost = sides.filter((side) => coupled.has(side)).map((side) => side.label);
    if (lost.length > 0)
      warnings.push(
        `group ${name} loses ${lost.join(", ")}: a GeoPDEs boundary takes only sides that are wholly outer`,
      );
  }
  const grouped = new Set(groups.flatMap(({ sides }) => sides));
  const rest = layout.sides.filter((side) => !coupled.has(side) && !grouped.has(side) && !side.collapsed);
  return [...groups, ...rest.map((side) => ({ sides: [side] }))];
}
