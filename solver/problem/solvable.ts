import type { Point } from "../../geometry/curve.ts";
import type { Layout } from "../../geometry/layout.ts";
import { between } from "../../geometry/sides.ts";
import { InputError } from "../../src/base/errors.ts";
import { Partition } from "../../src/base/partition.ts";
import { quote } from "../../src/base/suggest.ts";
import type { Model } from "./model.ts";

const MOST_NAMED = 6;

/** Refuses a faulty geometry, and a part that can move freely. */
export function requireSolvable(model: Model): void {
  const [fault] = model.layout.faults;
  if (fault) throw new InputError(fault.message, { path: ["geometry", "patches", fault.patch] });
  const [free] = freeParts(model);
  if (free) throw new InputError(free, { path: ["boundary"] });
}

/** A message for each connected part that its Dirichlet conditions do not hold. */
export function freeParts({ layout, physics: { pde, components: count }, conditions }: Model): string[] {
  const connected = new Partition();
  for (const { first, second } of layout.interfaces) connected.join(first.side.patch, second.side.patch);
  const parts = new Map<number, { members: number[]; prescribed: Point[][] }>();
  for (const patch of layout.patches.keys()) {
    if (connected.find(patch) === patch)
      parts.set(patch, { members: [], prescribed: Array.from({ length: count }, () => []) });
    parts.get(connected.find(patch))!.members.push(patch);
  }
  for (const { components, parts: segments } of conditions.filter(({ kind }) => kind === "value")) {
    for (const { side, range } of segments) {
      const steps = (side.curve.knots.degree + 1) * side.curve.knots.spans.length;
      const { prescribed } = parts.get(connected.find(side.patch))!;
      for (let i = 0; i <= steps; i++)
        for (const c of components) prescribed[c].push(side.curve.point(between(range, i / steps)));
    }
  }
  return [...parts.values()].flatMap(({ members, prescribed }) => {
    const motion = pde.freeMotion(prescribed, layout.tolerance);
    if (!motion) return [];
    const hint = parts.size > 1 ? ", or close the gap to its neighbours" : "";
    return [
      `${nameOfPart(layout, members)} is not held and can move freely: it can ${motion}; give a side of it a "value"${hint}`,
    ];
  });
}

function nameOfPart({ patches }: Layout, members: number[]): string {
  const names =
    members
      .slice(0, MOST_NAMED)
      .map((patch) => quote(patches[patch].name))
      .join(", ") + (members.length > MOST_NAMED ? ", …" : "");
  return members.length === 1
    ? `patch ${names}`
    : `the ${members.length === patches.length ? "model" : "part"} of patches ${names}`;
}
