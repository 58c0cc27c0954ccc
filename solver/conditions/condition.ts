import type { Point } from "../../geometry/curve.ts";
import type { Location } from "../../geometry/invert.ts";
import { range } from "../../src/base/collections.ts";
import { type Claim, claimsOn } from "../constraints/dirichlet.ts";
import { type Relation, valueAtPoint } from "../constraints/relation.ts";
import { rollerRelations } from "../constraints/roller.ts";
import type { Pde } from "../physics/pde.ts";
import type { SideData } from "../quadrature/side-data.ts";
import type { Space } from "../space/space.ts";
import { pointLoadTerm, sideLoadTerm } from "../terms/load.ts";
import { type Axes, springTerms } from "../terms/spring.ts";
import type { Term } from "../terms/term.ts";

/** One key of an entry of the boundary list, with its places and its compiled data. */
export interface Condition {
  /** Its position in that list, and its key there. */
  readonly entry: number;
  readonly key: string;
  readonly action: Action;
  /** The components that it acts on. */
  readonly components: readonly number[];
  readonly parts: readonly SideData[];
  readonly points: readonly {
    readonly point: Point;
    readonly location: Location;
    readonly values: readonly number[];
  }[];
}

/** What a condition does with its data. Many kinds of condition share one action. */
export interface Action {
  /** How pictures show it. */
  readonly symbol: "clamp" | "roller" | "spring" | "rigid" | "load";
  /** Whether it has a reaction, and stays when the loads are left out. */
  readonly isSupport: boolean;
  /** Whether its data count for each unit of area, and so are multiplied by the measure. */
  readonly isPerArea: boolean;
  /** For a spring, the axes of its stiffnesses. */
  readonly axes?: Axes;
  /** Whether it makes one body of all the patches that it lies on. */
  readonly joins?: boolean;
  /** Whether it keeps that body from turning. */
  readonly holdsTurn?: boolean;
  /** The directions, by component, in which it allows no rigid motion at a point with the given normal. */
  readonly holds?: (condition: Condition, count: number, normal: Point) => number[][];
  /** What it becomes on a mesh, for a PDE of `count` components. */
  readonly claims?: (condition: Condition, space: Space, count: number) => Claim[];
  readonly relations?: (condition: Condition, space: Space, pde: Pde) => Relation[];
  readonly terms?: (condition: Condition, space: Space, count: number) => Term[];
  /** What the exact solution must do, from the data at some points of a stretch. Residuals and corners follow from it. */
  readonly demands?: (condition: Condition, data: readonly Float64Array[], count: number) => Demand[];
}

/** Along one axis, the solution is either held, or its flux is `load` − `stiffness` × u. Those two include the measure. */
export interface Demand {
  readonly axes: Axes;
  readonly axis: number;
  readonly isHeld?: boolean;
  /** The value at which it is held, if that is given. */
  readonly value?: Float64Array;
  readonly load?: Float64Array;
  readonly stiffness?: Float64Array;
}

/** The data are the values of its components. */
export const PRESCRIBE: Action = {
  symbol: "clamp",
  isSupport: true,
  isPerArea: false,
  holds: ({ components }, count) => components.map((c) => range(count).map((d) => Number(c === d))),
  claims: ({ parts, components, entry }, space, count) =>
    parts.flatMap((part) => claimsOn(space, count, part, components, entry)),
  relations: ({ points, components, entry }, space, pde) =>
    points.flatMap(({ location, values }) =>
      components.map((c, k) => ({ ...valueAtPoint(space, pde.components.length, location, c, values[k]), entry })),
    ),
  demands: ({ components }, data) =>
    components.map((axis, k) => ({ axes: "fixed", axis, isHeld: true, value: data[k] })),
};

/** A normal from rounded coordinates is off by their rounding over the length of a span, so it counts for less than a point. */
export const NORMAL_WEIGHT = 1 / 30;

/** The datum is u · n. */
export const SLIDE: Action = {
  symbol: "roller",
  isSupport: true,
  isPerArea: false,
  holds: (_, count, normal) => [range(count).map((c) => (normal[c] ?? 0) * NORMAL_WEIGHT)],
  relations: ({ parts, entry }, space, pde) =>
    parts.flatMap((part) => (part.side.collapsed ? [] : rollerRelations(space, pde.components.length, part, entry))),
  demands: (_, [value]) => [{ axes: "side", axis: 0, isHeld: true, value }],
};

/** The data are a flux or a traction, or at points the whole of it. */
export const LOAD: Action = {
  symbol: "load",
  isSupport: false,
  isPerArea: true,
  terms: ({ parts, points }, space) => [
    ...points.map(({ location, values }) => pointLoadTerm(space, location, values)),
    ...parts.map((part) => sideLoadTerm(space, part)),
  ],
  demands: (_, data) => data.map((load, axis) => ({ axes: "fixed", axis, load })),
};

/** On an interface, the datum is an interference, which `mortar/overlap.ts` turns into a jump. */
export const OVERLAP: Action = { symbol: "load", isSupport: false, isPerArea: false };

/** The data are those of `springTerms`. */
export const resisting = (axes: Axes): Action => ({
  symbol: "spring",
  isSupport: true,
  isPerArea: true,
  axes,
  terms: ({ parts, entry }, space, count) => parts.flatMap((part) => springTerms(space, count, part, axes, entry)),
  demands: (_, data, count) =>
    range(count).map((axis) => ({ axes, axis, stiffness: data[axis], load: data[count + axis] })),
});

/** The terms that some conditions add to the weak form. */
export const termsOf = (conditions: readonly Condition[], space: Space, count: number): Term[] =>
  conditions.flatMap((condition) => condition.action.terms?.(condition, space, count) ?? []);
