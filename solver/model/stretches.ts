// Where a condition holds on a segment of a side.
import { roughLength } from "../../geometry/contacts.ts";
import type { Range } from "../../geometry/curve.ts";
import type { Layout } from "../../geometry/layout.ts";
import { between, rangesBetween, type Segment, type Side, unevenPoints } from "../../geometry/sides.ts";
import { breaksOf, subdivide } from "../../src/spline/table.ts";
import { type Expr, nodesOf } from "../expression/algebra.ts";
import { isComparison, withTolerance } from "../expression/calculus.ts";
import { compileField, lazyField } from "../expression/evaluate.ts";
import { Scope } from "../expression/scope.ts";
import { compileData, isOpaque } from "../expression/switches.ts";
import type { Data, Field } from "../physics/field.ts";
import { findCrossings } from "../quadrature/cells.ts";
import { sideBreaks } from "../quadrature/side-breaks.ts";
import { sidePoints } from "../space/trace.ts";

/** Normals are compared within this many relative tolerances, since a short side magnifies its points' rounding. */
const ANGLE_FACTOR = 10;
/** A program's function cannot be bounded, so its changes are looked for between so many samples. */
const SAMPLES = 256;

/** A condition on the points of sides. Its comparisons allow for the tolerance as a distance. */
export class SideCondition {
  private readonly scope: Scope;
  private readonly tolerance: number;
  private readonly holds: Field;
  private readonly isOpaque: boolean;
  /** The two sides of each comparison, as their difference, and whether they are equal within the tolerance. */
  private readonly differences: readonly Expr[];
  private readonly balanced: Field;
  private readonly root: Expr;
  private readonly data = new Map<string, Data | undefined>();

  constructor(scope: Scope, root: Expr, { tolerance, size }: Layout) {
    const { algebra } = scope;
    const tolerant = (expr: Expr): Expr => withTolerance(scope, expr, tolerance, (ANGLE_FACTOR * tolerance) / size);
    const comparisons = nodesOf([root]).filter(isComparison);
    this.scope = scope;
    this.root = root;
    this.tolerance = tolerance;
    this.holds = compileField([tolerant(root)]);
    this.isOpaque = isOpaque(root);
    this.differences = comparisons.map(({ args }) => algebra.apply("subtract", ...args));
    this.balanced = lazyField(() => comparisons.map(({ args }) => tolerant(algebra.apply("equal", ...args))));
  }

  /** It is tried just short of the ends, so that `x < 1` holds on a side that ends at x = 1. */
  holdsAlong(segment: Segment): boolean {
    const { side, range } = segment;
    const [start, end] = [between(range, 0.002), between(range, 0.998)];
    const breaks = breaksOf([start, end], side.curve.knots.breakpoints());
    const steps = Math.max(2 * side.curve.knots.degree + 1, Math.ceil(23 / breaks.length));
    return this.holdsAt(side, subdivide(breaks, steps));
  }

  /** The longest stretches on which it holds. Their ends are where its comparisons change, with no tolerance. */
  stretches({ side, range }: Segment): Segment[] {
    const spans = breaksOf(range, side.curve.knots.breakpoints());
    const switches = spans.slice(1).flatMap((end, k) => this.switches({ side, range: [spans[k], end] }));
    // A change within the tolerance of a knot or an end is at that place.
    const isApart = (t: number): boolean =>
      [...range, side.curve.knots.nearest(t)].every((other) => roughLength(side.curve, [t, other]) > this.tolerance);
    const breaks = breaksOf(range, [...spans, ...switches.filter(isApart)]);
    const failing = breaks
      .slice(1)
      .map((end, k): Range => [breaks[k], end])
      .filter((part) => roughLength(side.curve, part) > this.tolerance)
      .filter((part) => !this.holdsAt(side, unevenPoints(part)));
    return rangesBetween(range, failing)
      .filter((part) => roughLength(side.curve, part) > 2 * this.tolerance)
      .map((part) => ({ side, range: part }));
  }

  private holdsAt(side: Side, parameters: readonly number[]): boolean {
    return this.holds(sidePoints(side, parameters))[0].every(Boolean);
  }

  private switches(span: Segment): readonly number[] {
    const { side, range } = span;
    if (this.isOpaque)
      return findCrossings((t) => String(this.holdsAt(side, [t])), range, 0, SAMPLES).map(([, after]) => after);
    // A comparison whose line runs along the whole span changes only by rounding there, and is left out.
    const balanced = this.balanced(sidePoints(side, subdivide(range, 2 * side.curve.knots.degree + 3)));
    const changing = this.differences.filter((_, k) => !balanced[k].every(Boolean));
    const key = changing.map(({ id }) => id).join();
    if (!this.data.has(key)) {
      const { algebra } = this.scope;
      const signs = changing.map((difference) => algebra.apply("larger", difference, algebra.constant(0)));
      // Adding one keeps the total from vanishing where nothing holds.
      const watched = (this.differences.length > 0 ? signs : [this.root]).map((sign) =>
        algebra.sum([sign, algebra.constant(1)]),
      );
      this.data.set(key, compileData(this.scope, watched));
    }
    return sideBreaks(span, this.data.get(key)).switches;
  }
}
