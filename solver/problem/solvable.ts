import type { Point } from "../../geometry/curve.ts";
import { nameOfPart } from "../../geometry/parts.ts";
import { between } from "../../geometry/sides.ts";
import { InputError } from "../../src/base/errors.ts";
import type { Model } from "./model.ts";

/** Refuses a faulty geometry, and a part that can move freely. */
export function requireSolvable(model: Model): void {
  const [fault] = model.layout.faults;
  if (fault) throw new InputError(fault.message, { path: ["geometry", "patches", fault.patch] });
  const [free] = freeParts(model);
  // With several parts, the geometry's warnings tell why they are apart.
  const causes = model.layout.parts.length > 1 ? model.layout.warnings.slice(0, 1) : [];
  if (free) throw new InputError([free, ...causes].join(". Note that "), { path: ["boundary"] });
}

/** A message for each connected part that its Dirichlet conditions do not hold. */
export function freeParts({ layout, physics: { pde, components: count }, conditions }: Model): string[] {
  const parts = layout.parts.map((members) => ({
    members,
    prescribed: Array.from({ length: count }, (): Point[] => []),
  }));
  const partOf = new Map(parts.flatMap((part) => part.members.map((patch) => [patch, part] as const)));
  for (const { components, parts: segments } of conditions.filter(({ kind }) => kind === "value")) {
    for (const { side, range } of segments) {
      const steps = (side.curve.knots.degree + 1) * side.curve.knots.spans.length;
      const { prescribed } = partOf.get(side.patch)!;
      for (let i = 0; i <= steps; i++)
        for (const c of components) prescribed[c].push(side.curve.point(between(range, i / steps)));
    }
  }
  return parts.flatMap(({ members, prescribed }) => {
    const motion = pde.freeMotion(prescribed, layout.tolerance);
    if (!motion) return [];
    const hint = parts.length > 1 ? ", or close the gap to its neighbours" : "";
    return [
      `${nameOfPart(layout.patches, members)} is not held and can move freely: it can ${motion}; give a side of it a "value"${hint}`,
    ];
  });
}
