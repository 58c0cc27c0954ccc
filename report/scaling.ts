// The table and the plots of substructuring solvers.
import type { Scaling, ScalingRow } from "../solver/studies/scaling.ts";
import { groupBy } from "../src/base/collections.ts";
import type { Figure, Panel, Style, Trace } from "./plot.ts";
import { type Table, threeDecimals } from "./table.ts";

const COLUMNS = [
  { key: "solver" },
  { key: "multipliers" },
  { key: "degree", label: "p" },
  { key: "split" },
  { key: "refine" },
  { key: "patches" },
  { key: "unknowns" },
  { key: "elements", label: "H/h" },
  { key: "iterations" },
  { key: "condition", format: (value: number): string => value.toPrecision(3) },
  { key: "seconds", format: threeDecimals },
] as const;

export const scalingTable = ({ rows }: Scaling): Table => ({
  groupBy: 2,
  columns: COLUMNS,
  rows: rows.map((row) => COLUMNS.map(({ key }) => row[key])),
});

const STYLES: readonly Style[] = [
  "first",
  "second",
  "third",
  "fourth",
  "nitsche",
  "bezier",
  "windowed",
  "dual",
  "penalty",
];

/** Words for each thing in which rows can differ. */
const ASPECTS: readonly ((row: ScalingRow) => string)[] = [
  ({ solver }) => solver,
  ({ multipliers }) => multipliers,
  ({ degree }) => `p = ${degree}`,
  ({ patches }) => `${patches} patches`,
];

/** The residual against the step. */
export function residualPanel(
  series: readonly Omit<Trace, "as" | "points">[],
  histories: readonly (readonly number[])[],
): Panel {
  return {
    title: "Residuals",
    x: { label: "iteration", scale: "count" },
    y: { label: "preconditioned residual", scale: "log" },
    traces: series.map((each, k) => ({
      ...each,
      as: histories[k].length > MOST_MARKERS ? "line" : "markers",
      points: histories[k].map((residual, step) => [step, residual]),
    })),
  };
}

const MOST_MARKERS = 40;

/** Rows that differ only in their refinement form a series, and share a style in both panels. */
export function scalingFigure({ title = "Scaling", rows: all }: Scaling, only?: "residuals" | "condition"): Figure {
  const rows = all.filter(({ condition }) => condition !== null);
  const differing = ASPECTS.filter((aspect) => new Set(rows.map(aspect)).size > 1);
  const labelOf = (row: ScalingRow): string =>
    (differing.length > 0 ? differing : ASPECTS.slice(0, 1)).map((aspect) => aspect(row)).join(", ");
  const series = [...groupBy(rows, labelOf)].map(([label, members], k) => ({
    label,
    style: STYLES[k % STYLES.length],
    members: members.toSorted((a, b) => a.elements - b.elements),
  }));
  const conditions = rows.map(({ condition }) => condition!);
  const isWide = Math.max(...conditions) > 30 * Math.min(...conditions);
  const panels: Record<"residuals" | "condition", Panel> = {
    residuals: residualPanel(
      series.flatMap(({ members, ...look }) =>
        members.map((row, k) => (series.length > 1 ? look : lookOfMesh(row, k))),
      ),
      series.flatMap(({ members }) => members.map(({ residuals }) => residuals)),
    ),
    condition: {
      title: "Condition number",
      x: { label: "(1 + log H/h)²", include: [0, 1.05 * Math.max(...rows.map(growthOf))] },
      y: { label: "condition number", ...(isWide ? { scale: "log" } : { include: [0] }) },
      traces: series.map(({ members, ...look }) => ({
        ...look,
        as: "markers",
        points: members.map((row) => [growthOf(row), row.condition!]),
      })),
    },
  };
  return { title, panels: only ? [panels[only]] : Object.values(panels), columns: 2 };
}

/** The meshes of a lone series are told apart. */
const lookOfMesh = ({ elements }: ScalingRow, k: number): Pick<Trace, "label" | "style"> => ({
  label: `H/h = ${elements}`,
  style: STYLES[(k + 1) % STYLES.length],
});

const growthOf = ({ elements }: ScalingRow): number => (1 + Math.log(elements)) ** 2;
