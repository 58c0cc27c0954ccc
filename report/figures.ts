// What each figure shows. plot.ts draws them.
import type { Multipliers } from "../solver/studies/catalogue.ts";
import type { Comparison, Series } from "../solver/studies/compare.ts";
import type { InterfaceDetail } from "../solver/studies/details.ts";
import type { ProjectionCase, ProjectionSetup } from "../solver/studies/project.ts";
import { groupBy } from "../src/base/collections.ts";
import { applyDual, DUAL_KINDS } from "../src/duals/duals.ts";
import { splineValues, subdivide, tabulate } from "../src/spline/table.ts";
import type { Figure, Panel, Trace, XY } from "./plot.ts";

/** The optimal slope below the best curve, and the slope of the approximate duals above theirs if they fall short. */
function slopesOf(traces: readonly Trace[], optimal: number): Panel["slopes"] {
  const usable = traces.filter(({ points }) => points.length > 1 && points.every(([, error]) => error > 0));
  if (usable.length === 0) return [];
  const [best] = usable.map(({ points }) => points.at(-1)!).toSorted((a, b) => a[1] - b[1]);
  const [before, last] = usable.find(({ style }) => style === "approximate")?.points.slice(-2) ?? [];
  const order = last ? Math.round(2 * Math.log2(before[1] / last[1])) / 2 : optimal;
  const stalled = order > 0 && order <= optimal - 0.5 && last[1] > 2 * best[1];
  return [{ order: optimal, at: best }, ...(stalled ? [{ order, at: last, above: true }] : [])];
}

function convergencePanel(title: string, xLabel: string, yLabel: string, traces: Trace[], optimal: number): Panel {
  return {
    title,
    x: { label: xLabel, scale: "log2" },
    y: { label: yLabel, scale: "log" },
    traces,
    slopes: slopesOf(traces, optimal),
  };
}

/** The errors against the element size or, with `byCost`, against the nonzeros of the solved system. */
export function convergenceFigure(
  { title = "Convergence", series, reference }: Comparison,
  byCost: boolean = false,
): Figure {
  const variant = ({ degree, slaveSide }: Series): string => `p = ${degree}${slaveSide ? `, ${slaveSide} slave` : ""}`;
  const groups = [...groupBy(series, variant)];
  const panels = (["l2", "h1"] as const).flatMap((norm) =>
    groups.map(([name, members]) => {
      const traces = members.map(({ multipliers, levels }): Trace => ({
        label: multipliers,
        style: multipliers,
        as: "markers",
        points: levels.map(({ errors, systemNonzeros }, level) => [
          byCost ? systemNonzeros : 2 ** -level,
          errors[norm],
        ]),
      }));
      const what = `${norm === "l2" ? "L²" : "H¹"} ${reference === "exact" ? "error" : "distance to a finer solution"}`;
      if (byCost)
        return {
          title: name,
          x: { label: "nonzeros of the system", scale: "log" },
          y: { label: what, scale: "log" },
          traces,
        } satisfies Panel;
      return convergencePanel(name, "element size h / h₀", what, traces, members[0].optimal[norm]);
    }),
  );
  return { title, panels, columns: groups.length === 1 ? 2 : groups.length };
}

export function projectionFigure(cases: readonly ProjectionCase[]): Figure {
  const groups = groupBy(cases, (row) => `${row.function}, p = ${row.degree}`);
  const panels = [...groups].map(([title, rows]) => {
    const traces = DUAL_KINDS.map((kind): Trace => ({
      label: kind,
      style: kind,
      as: "markers",
      points: rows.map((row) => [1 / row.elements, row[kind]]),
    }));
    return convergencePanel(title, "1 / elements", "L² error", traces, rows[0].degree + 1);
  });
  return {
    title: "Projection by each kind of dual",
    panels,
    columns: new Set(cases.map(({ degree }) => degree)).size,
  };
}

/** One dual function of each kind, at the first coarse knot; and below, its size, which shows its support. */
export function dualsFigure({ knots, coarse }: ProjectionSetup): Figure {
  const centre = coarse[0]?.knot ?? knots.nearest((knots.start + knots.end) / 2);
  const index = Math.max(0, knots.span(centre) - Math.floor((knots.degree + (coarse[0]?.multiplicity ?? 1) + 1) / 2));
  const table = tabulate(knots, subdivide(knots.breakpoints(), Math.max(2, Math.ceil(600 / knots.spans.length))));
  const unit = new Float64Array(knots.count).fill(1, index, index + 1);
  const curves = DUAL_KINDS.map((kind) => splineValues(table, applyDual(knots, kind, { coarse }, unit)));
  const all = curves.flatMap((values) => [...values]);
  const extent = [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
  const panels = [false, true].flatMap((logarithmic) =>
    DUAL_KINDS.map((kind, k): Panel => {
      const floor = 1e-6 * extent[1];
      const points = Array.from(curves[k], (value, q): XY => [
        table.points[q],
        !logarithmic ? value : value === 0 ? NaN : Math.max(Math.abs(value), floor),
      ]);
      return {
        title: logarithmic ? `${kind}, magnitude` : kind,
        x: { label: "t" },
        y: logarithmic
          ? { label: "|dual function|", scale: "log", include: [floor, extent[1]] }
          : { label: "dual function", include: extent },
        traces: [{ label: kind, style: kind, as: "line", points }],
        rules: coarse.map(({ knot }) => knot),
      };
    }),
  );
  return {
    title: `The duals of B-spline ${index}, degree ${knots.degree}, ${knots.spans.length} elements`,
    panels,
    columns: DUAL_KINDS.length,
  };
}

/** What the columns and the rows of a coupling matrix stand for. */
function axesOf(kind: Multipliers): [string, string] {
  if (kind === "standard") return ["master and slave", "multipliers"];
  return [
    kind === "nitsche" || kind === "penalty" ? "master coefficients" : "master and slave ends",
    "slave coefficients",
  ];
}

function sparsityFigure(details: readonly InterfaceDetail[]): Figure {
  const panels = details.map(({ multipliers, pattern: { runs, nonzeros } }): Panel => ({
    title: runs.length === 0 ? "glued: no coupling matrix" : `${multipliers}: ${nonzeros} nonzeros`,
    x: { label: axesOf(multipliers)[0], scale: "index" },
    y: { label: axesOf(multipliers)[1], scale: "index" },
    traces: [
      {
        label: multipliers,
        style: multipliers,
        as: "cells",
        points: runs.flatMap(([row, first, last]): XY[] => [
          [first, row],
          [last + 1, row + 1],
        ]),
      },
    ],
  }));
  return { title: `Coupling matrix of ${details[0].label}`, panels, columns: 4 };
}

const alongInterface = (title: string, y: Panel["y"], traces: Trace[]): Panel => ({
  title,
  x: { label: "arc length" },
  y,
  traces,
});

function profileTraces(
  details: readonly InterfaceDetail[],
  pick: (profile: InterfaceDetail["profile"], q: number) => number,
): Trace[] {
  return details.map(({ multipliers, profile }) => ({
    label: multipliers,
    style: multipliers,
    as: "line",
    points: profile.arcLength.map((s, q) => [s, pick(profile, q)]),
  }));
}

function fluxFigure(details: readonly InterfaceDetail[]): Figure {
  const {
    label,
    profile: { flux, exactFlux, arcLength },
  } = details[0];
  const names =
    flux.length === 1 ? [["Flux", "k ∂u/∂n"]] : ["x", "y"].map((axis) => [`Traction in ${axis}`, `(σ n)${axis}`]);
  const panels = names.map(([title, symbol], c) => {
    const exact: Trace[] = exactFlux
      ? [{ label: "exact", style: "reference", as: "line", points: arcLength.map((s, q) => [s, exactFlux[c][q]]) }]
      : [];
    return alongInterface(title, { label: symbol }, [
      ...profileTraces(details, (profile, q) => profile.flux[c][q]),
      ...exact,
    ]);
  });
  if (exactFlux) {
    const errors = profileTraces(details, (profile, q) =>
      Math.hypot(...profile.flux.map((values, c) => values[q] - profile.exactFlux![c][q])),
    );
    const title = flux.length === 1 ? "Error of the flux" : "Error of the traction";
    panels.push(alongInterface(title, { label: "|recovered − exact|", scale: "log" }, errors));
  }
  return { title: `${flux.length === 1 ? "Flux" : "Traction"} across ${label}`, panels, columns: 3 };
}

function jumpFigure(details: readonly InterfaceDetail[]): Figure {
  const axes = details[0].profile.jump.length === 1 ? [""] : [" in x", " in y"];
  const tracesOf = (c: number): Trace[] => profileTraces(details, ({ jump }, q) => jump[c][q]);
  const panels = axes.map((axis, c) => alongInterface(`Jump${axis}`, { label: "slave − master" }, tracesOf(c)));
  return { title: `Jump across ${details[0].label}`, panels, columns: 2 };
}

/** The figures of one interface, by the name that `--plot` takes. */
export const INTERFACE_FIGURES = { flux: fluxFigure, jump: jumpFigure, sparsity: sparsityFigure };
