// The jump matrix B, for which B u = 0 says that a torn vector is T x. It has a row for each coefficient that follows
// others, which is that coefficient less what T makes of the others. On a mortar interface those are the rows of C.
import type { Point } from "../../geometry/curve.ts";
import { between } from "../../geometry/sides.ts";
import { groupBy, range } from "../../src/base/collections.ts";
import { blockDiagonal, SparseMatrix } from "../../src/base/sparse.ts";
import { meanSpan } from "../../src/duals/differences.ts";
import { grevillePoints } from "../../src/spline/knots.ts";
import { extendBasis } from "../linalg/basis.ts";
import type { Operator } from "../linalg/operator.ts";
import { combine, scatter } from "../linalg/vectors.ts";
import type { Trace } from "../space/trace.ts";
import { assembledSolver, type Setting } from "./method.ts";

/** Some rows of B that belong to one subdomain: those inside a piece of an interface, or all its others. */
interface Group {
  readonly subdomain: number;
  readonly place: Point;
  /** The entry of the coefficient that each row is for. */
  readonly entries: readonly number[];
  /** Orthonormal combinations of the rows, which are its primal constraints. */
  readonly combinations: readonly (readonly number[])[];
}

export interface Jumps {
  /** B and Bᵀ. */
  readonly matrix: SparseMatrix;
  readonly transposed: SparseMatrix;
  /** G, whose orthonormal rows combine those of B into the primal constraints, and the subdomain of each of them. */
  readonly primals: SparseMatrix;
  readonly subdomainOf: readonly number[];
  /** The x for which T x is nearest to a torn vector, in the norm of D. */
  readonly average: Operator["apply"];
  /** The products with B_D = (B D⁻¹ Bᵀ)⁻¹ B D⁻¹, and with its transpose. */
  readonly scaled: Operator["apply"];
  readonly scaledTransposed: Operator["apply"];
}

export function jumpsOf(setting: Setting): Jumps {
  const { size, extension, owners, diagonal } = setting.torn;
  const groups = groupsOf(setting);
  const followers = Int32Array.from(groups.flatMap(({ entries }) => entries));
  const matrix = SparseMatrix.fromRows(followers.length, size, (row, sum) => {
    const entry = followers[row];
    sum.add(entry, 1);
    for (let k = extension.starts[entry]; k < extension.starts[entry + 1]; k++)
      sum.add(owners[extension.indices[k]], -extension.values[k]);
  });

  let rows = 0;
  const primals = groups.flatMap(({ subdomain, entries, combinations }) => {
    const first = rows;
    rows += entries.length;
    return combinations.map((factors) => ({ subdomain, first, factors }));
  });

  // B D⁻¹ Bᵀ joins every two interfaces that meet, in full. Tᵀ D T joins them only by their corners, and serves as well:
  // with E putting a jump on the followers, B_Dᵀ = (I − T (Tᵀ D T)⁻¹ Tᵀ D) E.
  const placeOf = new Int32Array(size).fill(-1);
  groups.forEach(({ entries }, k) => entries.forEach((entry) => (placeOf[entry] = k)));
  extension.forEach((entry, unknown) => {
    if (placeOf[owners[unknown]] < 0) placeOf[owners[unknown]] = placeOf[entry];
  });
  const weights = blockDiagonal(size, 1, (entry) => diagonal[entry]);
  const places = [...groups.map(({ place }) => place), [0, 0] as const];
  const solve = assembledSolver(
    extension,
    weights,
    { places, placeOf: placeOf.map((k) => (k < 0 ? groups.length : k)) },
    setting.monitor,
  );
  const gathering = extension.transpose();
  const average: Operator["apply"] = (u) => solve(gathering.apply(weights.apply(u)));
  return {
    matrix,
    transposed: matrix.transpose(),
    primals: SparseMatrix.fromRows(primals.length, rows, (k, sum) =>
      primals[k].factors.forEach((factor, i) => sum.add(primals[k].first + i, factor)),
    ),
    subdomainOf: primals.map(({ subdomain }) => subdomain),
    average,
    scaled(forces) {
      const unbalanced = combine(forces, -1, weights.apply(extension.apply(solve(gathering.apply(forces)))));
      return Float64Array.from(followers, (entry) => unbalanced[entry]);
    },
    scaledTransposed(jump) {
      const u = scatter(jump, followers, size);
      return combine(u, -1, extension.apply(average(u)));
    },
  };
}

function groupsOf(setting: Setting): Group[] {
  const { torn, interfaces, components } = setting;
  const left = new Set(range(torn.size));
  for (const owner of torn.owners) left.delete(owner);
  const groups: Group[] = [];
  for (const { kind, pieces } of interfaces) {
    // Of two glued sides, either may follow the other.
    for (const trace of pieces.flatMap(({ slave, master }) => (kind === "glued" ? [slave, master] : [slave]))) {
      const rows = range(trace.nodes.length)
        .slice(1, -1)
        .flatMap((i) => range(components).map((c) => ({ i, c, entry: torn.entryOf(trace.nodes[i] * components + c) })))
        .filter(({ entry }) => left.delete(entry));
      if (rows.length === 0) continue;
      const { side, knots } = trace;
      groups.push({
        subdomain: side.patch,
        place: side.curve.point(between([knots.start, knots.end], 0.5)),
        entries: rows.map(({ entry }) => entry),
        combinations: averagesOn(trace, rows, setting),
      });
    }
  }
  // Glued corners, poles, rollers, rigid stretches and values at points hold exactly in every step.
  for (const [subdomain, entries] of groupBy(left, (entry) => torn.subdomainOf[entry])) {
    const combinations = entries.map((one) => entries.map((other) => Number(one === other)));
    groups.push({ subdomain, place: torn.subdomains[subdomain].middle, entries, combinations });
  }
  return groups;
}

/** An average that the others give to within this part is left out. */
const DEPENDENT = 1e-6;

/** The factors that make some rows, for node i and component c, into the mean jump of each component and the mean turn. */
function averagesOn(
  { side, knots, weights }: Trace,
  rows: readonly { i: number; c: number }[],
  { components, isVector }: Setting,
): number[][] {
  const integrals = rows.map(({ i }) => weights[i] * meanSpan(knots.knots, knots.degree + 1, i));
  const motions = range(components).map((component) => rows.map(({ c }) => Number(c === component)));
  if (isVector) {
    const points = Array.from(grevillePoints(knots), (t) => side.curve.point(t));
    const [x, y] = points[points.length >> 1];
    motions.push(rows.map(({ i, c }) => [y - points[i][1], points[i][0] - x][c] ?? 0));
  }
  const averages = motions.map((motion) => {
    const factors = motion.map((value, k) => value * integrals[k]);
    const length = Math.hypot(...factors) || 1;
    return factors.map((factor) => factor / length);
  });
  return extendBasis([], averages, DEPENDENT).added;
}
