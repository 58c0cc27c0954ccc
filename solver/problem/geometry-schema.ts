import * as z from "zod/mini";
import type { GeometryData } from "../../geometry/data.ts";
import { InputError } from "../../src/base/errors.ts";
import { MAX_DEGREE } from "../../src/spline/knots.ts";
import { resolveGeometry } from "./coordinates.ts";
import { Scope } from "./expression/scope.ts";
import { bounded, described, integer, name, named, number, object, parseWith, tidied } from "./lenient.ts";
import { coordinate, list, pair, point, withKeys } from "./schema-parts.ts";
import type { Problem } from "./types.ts";

const sides = list(name, "sides");

const patch = object({
  name: described("Default: the patch's position, from 1.", name),
  degree: pair(integer(1, MAX_DEGREE), "[u, v]"),
  knots: pair(list(number(), "knots"), "[[u…], [v…]]"),
  points: list(point, "[x, y]"),
  weights: described(
    "One for each point. The points are not multiplied by them.",
    list(
      bounded(
        { exclusiveMinimum: 0 },
        tidied((input) => input, coordinate),
      ),
      "weights",
    ),
  ),
});

const geometryKeys = object({
  patches: described(
    "NURBS patches, with u running fastest in their points.",
    bounded({ minItems: 1 }, list(patch, "patches")),
  ),
  file: described("A GeoPDEs, G+Smo or JSON geometry, relative to this file.", z.string("should be a path")),
  tolerance: described(
    "Sides closer than this part of the model's size touch. Default 1e-5.",
    bounded({ exclusiveMinimum: 0, maximum: 0.01 }, number()),
  ),
  groups: described("Named lists of sides, for boundary conditions.", named(sides, "lists of sides")),
  warnings: described("What a reader had to assume about a file.", list(z.string("should be text"), "texts")),
  declared: described(
    "What another program said of the sides. Two that touch, and are both boundary, are a crack.",
    object({ boundary: z.optional(sides), interfaces: z.optional(list(pair(name, "two sides"), "pairs of sides")) }),
  ),
});

export const geometrySchema = bounded(
  { oneOf: withKeys("patches", "file"), dependencies: { groups: ["patches"], declared: ["patches"] } },
  geometryKeys,
);

export function oneGeometry({ patches, file, ...rest }: z.output<typeof geometrySchema>): Problem["geometry"] {
  if (patches && file === undefined) return { patches, ...rest };
  if (file !== undefined && !patches) {
    if (rest.groups ?? rest.declared)
      throw new InputError('"groups" and "declared" go with "patches"; a geometry file has its own');
    return { file, ...rest };
  }
  throw new InputError('should have either "patches" or "file"');
}

/** Checks the form of a geometry that stands alone. */
export function parseGeometry(input: unknown): GeometryData {
  const parsed = oneGeometry(parseWith(geometrySchema, input));
  if ("file" in parsed)
    throw new InputError('a geometry file should list its "patches", not name another file', { path: ["file"] });
  return resolveGeometry(parsed, new Scope());
}
