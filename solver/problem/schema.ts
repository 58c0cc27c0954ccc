import * as z from "zod/mini";
import type { GeometryData } from "../../geometry/data.ts";
import { InputError, within } from "../../src/base/errors.ts";
import { MAX_DEGREE } from "../../src/spline/knots.ts";
import { SOLVERS } from "../linalg/solver.ts";
import { SLAVE_SIDES } from "../mesh/plan.ts";
import { MULTIPLIERS } from "../mortar/multipliers.ts";
import { type PdeName, PDES } from "../physics/pdes.ts";
import {
  bounded,
  described,
  integer,
  isRecord,
  keyword,
  name,
  named,
  number,
  object,
  parseWith,
  tidied,
} from "./lenient.ts";
import type { Expression, Overrides, Problem } from "./types.ts";

const list = <T extends z.ZodMiniType>(item: T, of: string): z.ZodMiniArray<T> =>
  z.array(item, `should be a list of ${of}`);
const pair = <T extends z.ZodMiniType>(item: T, form: string): z.ZodMiniArray<T> =>
  z.array(item, `should be ${form}`).check(z.length(2, `should be ${form} (decimals take a point, not a comma)`));
const perDirection = (least: number, most: number): z.ZodMiniType<number | number[]> =>
  z.union(
    [integer(least, most), pair(integer(least, most), "[u, v]")],
    `should be a whole number from ${least} to ${most}, or [u, v]`,
  );

/** Only programs can pass one. As a schema it reports a wrong type, so that unions treat it like their other choices. */
const callback = z.custom<Extract<Expression, Function>>().check(
  z.check((context) => {
    if (typeof context.value !== "function")
      context.issues.push({ code: "invalid_type", expected: "function", input: context.value });
  }),
);
const expressionForms = [z.number(), z.string(), callback] as const;
const expression = z.union(expressionForms, "should be a finite number or an expression");
const components = z.union(
  [...expressionForms, pair(expression, "[x, y]")],
  "should be an expression, or [x, y] for elasticity",
);
const point = pair(number(), "[x, y]");
const sides = list(name, "sides");

const patch = object({
  name: described("Default: the patch's position, from 1.", name),
  degree: pair(integer(1, MAX_DEGREE), "[u, v]"),
  knots: pair(list(number(), "knots"), "[[u…], [v…]]"),
  points: list(point, "[x, y]"),
  weights: described(
    "One for each point. The points are not multiplied by them.",
    list(bounded({ exclusiveMinimum: 0 }, number()), "weights"),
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

/** The JSON Schema's way to ask for exactly one of some keys. */
const oneOfKeys = (...keys: string[]): Record<string, unknown> => ({
  oneOf: keys.map((key) => ({ properties: { [key]: true }, required: [key] })),
});

const geometry = bounded(
  { ...oneOfKeys("patches", "file"), dependencies: { groups: ["patches"], declared: ["patches"] } },
  geometryKeys,
);

const withinGrading = "should be from 1 to 20";
const exponent = z.optional(
  number(z.number("should be a number from 1 to 20").check(z.gte(1, withinGrading), z.lte(20, withinGrading))),
);
const mesh = {
  degree: described("Default 3. A patch of higher degree keeps its own.", perDirection(1, MAX_DEGREE)),
  subdivisions: described("Parts of each geometry span. Default 8.", perDirection(1, 10_000_000)),
  regularity: described("Continuity at new knots. Default degree − 1.", perDirection(0, MAX_DEGREE - 1)),
  grading: described(
    "For a side, the exponent with which knots crowd towards it.",
    object({ u0: exponent, u1: exponent, v0: exponent, v1: exponent }),
  ),
};

const material = Object.fromEntries(
  Object.values(PDES)
    .flatMap((pde) => pde.material)
    .map((parameter) => [parameter.name, described(parameter.description, expression)]),
);

const ruleKeys = tidied(
  (input, complain) => {
    if (isRecord(input) && Object.keys(input).length !== 1)
      complain('should have one key, "where", "along" or "group"');
    return input;
  },
  object({
    where: described("Holds along the whole side, within the tolerance.", expression),
    along: described("Exactly the stretches of the boundary where this holds.", expression),
    group: described(
      "A boundary of the geometry file.",
      z.union([z.number(), z.string()], "should be a number or a name"),
    ),
  }),
);
const selectorForms = [z.string(), bounded({ minProperties: 1, maxProperties: 1 }, ruleKeys)] as const;
const selectorHelp = 'should be a side such as "left.u0", { "where": … }, { "along": … }, { "group": … }';
const selection = z.union(
  [...selectorForms, list(z.union(selectorForms, selectorHelp), "sides")],
  `${selectorHelp}, a list of these, or "rest"`,
);

const boundaryEntry = object({
  on: selection,
  value: described(
    'An expression, [ux, uy] with null for a free component, or "exact".',
    z.union([...expressionForms, pair(z.nullable(expression), "[ux, uy]")], "should be an expression, or [ux, uy]"),
  ),
  flux: described('k ∂u/∂n, or "exact".', expression),
  traction: described(
    '[tx, ty], or "exact".',
    z.union([z.string(), pair(expression, "[tx, ty]")], 'should be [tx, ty] or "exact"'),
  ),
  pressure: described("Positive pushes inward.", expression),
});

const positive = (what: string): z.ZodMiniType<number> =>
  number(z.number(`should be ${what}`).check(z.gt(0, "should be above 0")));
const slaveSide = keyword(SLAVE_SIDES);
const physicsNames = Object.keys(PDES).filter((key): key is PdeName => key in PDES);

const problem = object({
  $schema: z.optional(z.string("should be text")),
  title: z.optional(name),
  physics: keyword(physicsNames),
  geometry,
  mesh: z.optional(
    object({
      ...mesh,
      patches: described("The same keys, for single patches.", named(object(mesh), "meshes by patch name")),
    }),
  ),
  define: described("Numbers and expressions that other expressions may use.", named(expression, "expressions")),
  material: z.optional(
    object({
      ...material,
      patches: described("The same keys, for single patches.", named(object(material), "materials by patch name")),
    }),
  ),
  exact: described("The exact solution. It turns error norms on.", components),
  source: described("Default: derived from the exact solution, or else zero.", components),
  boundary: described(
    "Sides that no entry names are free.",
    list(bounded(oneOfKeys("value", "flux", "traction", "pressure"), boundaryEntry), "conditions"),
  ),
  coupling: z.optional(
    object({
      multipliers: described("Default enhanced.", keyword(MULTIPLIERS)),
      slaves: described("Patches to prefer as slaves, the most preferred first.", list(name, "patch names")),
      slaveSide: described("The slave where `slaves` does not decide. Default finer.", slaveSide),
      conforming: described("What to do where both traces match. Default glue.", keyword(["glue", "mortar"])),
      penalty: described("The factor of penalty (default 100) and nitsche (default 6).", positive("a number")),
      except: described("Sides that touch but stay apart.", selection),
    }),
  ),
  probes: described("Points at which to report the solution.", list(point, "[x, y]")),
});

const overrides = z.object({
  degree: z.optional(integer(1, MAX_DEGREE)),
  refine: z.optional(integer(0, 20)),
  multipliers: z.optional(keyword(MULTIPLIERS)),
  slaveSide: z.optional(slaveSide),
  solver: z.optional(keyword(SOLVERS)),
  maxMemory: z.optional(positive("a number of gigabytes")),
});

function oneGeometry({ patches, file, ...rest }: z.output<typeof geometry>): Problem["geometry"] {
  if (patches && file === undefined) return { patches, ...rest };
  if (file !== undefined && !patches) {
    if (rest.groups ?? rest.declared)
      throw new InputError('"groups" and "declared" go with "patches"; a geometry file has its own');
    return { file, ...rest };
  }
  throw new InputError('should have either "patches" or "file"');
}

/** Checks a problem's form, and returns it with keywords and numbers in their plain spelling. */
export function parseProblem(input: unknown): Problem {
  const parsed = parseWith(problem, input);
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- `ruleKeys` lets exactly one of its keys through
  return { ...parsed, geometry: within(["geometry"], () => oneGeometry(parsed.geometry)) } as Problem;
}

/** The same for a geometry that stands alone. */
export function parseGeometry(input: unknown): GeometryData {
  const parsed = oneGeometry(parseWith(geometry, input));
  if ("file" in parsed)
    throw new InputError('a geometry file should list its "patches", not name another file', { path: ["file"] });
  return parsed;
}

export function parseOverrides(input: Overrides): Overrides {
  return parseWith(overrides, input);
}

/** The JSON Schema of problem files, for editors. */
export function problemJsonSchema(): object {
  const schema = z.toJSONSchema(problem, { target: "draft-7", unrepresentable: "any" });
  // A function has no form in JSON. It comes out as the empty schema, which would let anything through.
  const dropFunctions = (part: unknown): void => {
    if (isRecord(part) && Array.isArray(part.anyOf))
      part.anyOf = part.anyOf.filter((choice: object) => Object.keys(choice).length > 0);
    if (typeof part === "object" && part !== null) Object.values(part).forEach(dropFunctions);
  };
  dropFunctions(schema);
  return { ...schema, title: "isomortar problem" };
}
