// The one-dimensional experiment: how well each kind of dual projects a function that is only piecewise smooth.
import { Curve } from "../../geometry/curve.ts";
import { InputError, requireInteger, within } from "../../src/base/errors.ts";
import { conditions } from "../../src/duals/conditions.ts";
import { DUAL_KINDS, type DualKind } from "../../src/duals/duals.ts";
import { quasiProject, splineError } from "../../src/duals/projection.ts";
import { checkOrdered, type Knot, KnotVector, MAX_DEGREE } from "../../src/spline/knots.ts";
import { nodesOf } from "../expression/algebra.ts";
import { readDatum } from "../expression/data.ts";
import { compileField } from "../expression/evaluate.ts";
import { Scope } from "../expression/scope.ts";
import { halved } from "../mesh/knots.ts";

export interface ProjectOptions {
  /** `trace`, `flux`, an expression in t (or x), or a function. Default: both `trace` and `flux`. */
  function?: string | ((t: number) => number);
  /** Default: what the repeated ends of `knots` say; else 3 with `knots`, and 2 to 5 without. */
  degree?: number | readonly number[];
  /** The first mesh. Its ends need not be repeated. Default: 8 elements on [0, 1], with the coarse knots. */
  knots?: readonly number[];
  /** The interior knots of Θ₀, each as often as its multiplicity. */
  coarse?: readonly number[];
  /** The number of meshes, each with every element halved. Default 4. */
  levels?: number;
}

/** The L² errors of the projections on one mesh. */
export interface ProjectionCase extends Record<DualKind, number> {
  function: string;
  degree: number;
  elements: number;
  /** Whether round-off limits the error of the enhanced projection. */
  roundOff: boolean;
}

export interface ProjectionSetup {
  readonly name: string;
  readonly f: (t: number) => number;
  readonly knots: KnotVector;
  readonly coarse: readonly Knot[];
}

const MOST_ELEMENTS = 2e6;

const curve = new Curve(
  new KnotVector(2, [0, 0, 0, 0.5, 1, 1, 1]),
  Float64Array.of(0.5, 0, 1, 0.6, 0.3, 1, 0.4, 0.7, 1, 0.5, 1, 1),
);

/** u = sin 3x sin 2y on a C¹ curve: its trace is C¹ at t = ½, and its normal derivative C⁰. */
function trace(t: number): number {
  const { x, y } = curve.at(t);
  return Math.sin(3 * x) * Math.sin(2 * y);
}
function flux(t: number): number {
  const { x, y, dx, dy } = curve.at(t);
  const along = 3 * Math.cos(3 * x) * Math.sin(2 * y) * dy - 2 * Math.sin(3 * x) * Math.cos(2 * y) * dx;
  return along / Math.hypot(dx, dy);
}
const EXPERIMENT = new Map(Object.entries({ trace: { continuity: 1, f: trace }, flux: { continuity: 0, f: flux } }));

/**
 * Projects a function with each kind of dual on a sequence of meshes.
 *
 * @example
 * import { project } from "isomortar";
 * const [{ approximate, enhanced }] = project({ function: "abs(t - 0.5)", degree: 2, coarse: [0.5, 0.5] }).cases;
 * console.log(approximate > 1e-4, enhanced < 1e-14); // → true true
 */
export function project(options: ProjectOptions = {}): { cases: ProjectionCase[] } {
  const { levels = 4 } = options;
  requireInteger("levels", levels, 1, 20);
  const cases = projectionSetups(options).flatMap(({ name, f, knots: first, coarse }) => {
    if (first.spans.length * 2 ** (levels - 1) > MOST_ELEMENTS) {
      throw new InputError(`the last level would pass the limit of ${MOST_ELEMENTS} elements; use fewer`, {
        path: ["levels"],
      });
    }
    const size = within(["function"], () => splineError(first, new Float64Array(first.count), f));
    let knots = first;
    return Array.from({ length: levels }, (_, level): ProjectionCase => {
      if (level > 0) knots = halved(knots);
      const [dual, approximate, enhanced, sharpened, windowed] = DUAL_KINDS.map((kind) =>
        within(["function"], () => splineError(knots, quasiProject(knots, f, kind, { coarse }), f)),
      );
      const roundOff = enhanced <= 10 * 2 ** knots.degree * Number.EPSILON * size;
      return {
        function: name,
        degree: knots.degree,
        elements: knots.spans.length,
        dual,
        approximate,
        enhanced,
        sharpened,
        windowed,
        roundOff,
      };
    });
  });
  return { cases };
}

/** Each function and degree with its first mesh. */
export function projectionSetups(options: ProjectOptions): ProjectionSetup[] {
  const { knots } = options;
  const repeated = knots ? knots.lastIndexOf(knots[0]) : 0;
  const degrees = [options.degree ?? (knots ? repeated || 3 : [2, 3, 4, 5])].flat();
  for (const degree of degrees) requireInteger("the degree", degree, 1, MAX_DEGREE);
  return (options.function === undefined ? [...EXPERIMENT.keys()] : [options.function]).flatMap((given) => {
    const known = typeof given === "string" ? EXPERIMENT.get(given.trim().toLowerCase()) : undefined;
    const f = known?.f ?? (typeof given === "string" ? within(["function"], () => readFunction(given)) : given);
    return degrees.map((degree) => {
      const usual =
        known && !knots && degree > known.continuity ? [{ knot: 0.5, multiplicity: degree - known.continuity }] : [];
      const coarse = options.coarse ? countKnots(options.coarse) : usual;
      const mesh = knots
        ? within(["knots"], () => openKnots(degree, knots))
        : within(["coarse"], () => KnotVector.uniform(degree, 8).insert(coarse));
      within(["coarse"], () => conditions(mesh, coarse));
      if (known && (mesh.start < 0 || mesh.end > 1))
        throw new InputError("trace and flux live on [0, 1]; give a function of your own", { path: ["knots"] });
      return { name: typeof given === "string" ? given : "f", f, knots: mesh, coarse };
    });
  });
}

function readFunction(text: string): (t: number) => number {
  const { expr } = readDatum(new Scope({ t: "x" }), text, []);
  if (nodesOf([expr]).some(({ op }) => op === "y"))
    throw new InputError("the function has one variable, t or x, and no y");
  const field = compileField([expr]);
  const x = new Float64Array(1);
  return (t) => field({ x: x.fill(t), y: x })[0][0];
}

function countKnots(list: readonly number[]): Knot[] {
  const counts = new Map<number, number>();
  for (const knot of list) counts.set(knot, (counts.get(knot) ?? 0) + 1);
  return Array.from(counts, ([knot, multiplicity]) => ({ knot, multiplicity }));
}

function openKnots(degree: number, list: readonly number[]): KnotVector {
  checkOrdered(0, list);
  const [start, end] = [list[0], list.at(-1)!];
  if (start === end) throw new InputError("the first and the last knot must differ");
  return KnotVector.open(degree, start, end, countKnots(list.filter((t) => t > start && t < end)));
}
