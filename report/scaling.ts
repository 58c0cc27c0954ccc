// The table and the plots of substructuring solvers.
import type { Scaling, ScalingRow } from "../solver/studies/scaling.ts";
import { groupBy } from "../src/base/collections.ts";
import type { Figure, Panel, Style, Trace } from "./plot.ts";
import { type Table, threeDecimals } from "./table.ts";

const COLUMNS = [
  { key: "solver" },
  { key: "multipliers" },
  { key: "slaveSide", label: "slave" },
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
  // Series are set apart only if they run over several meshes.
  groupBy: groupBy(rows, ({ degree, split, refine }) => `${degree} ${split} ${refine}`).size > 1 ? 3 : 0,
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
const ASPECTS = {
  solver: ({ solver }) => solver,
  multipliers: ({ multipliers }) => multipliers,
  slaveSide: ({ slaveSide }) => `${slaveSide} slave`,
  degree: ({ degree }) => `p = ${degree}`,
  split: ({ patches }) => `${patches} patches`,
  refine: ({ refine }) => `refined ${refine}×`,
} satisfies Record<string, (row: ScalingRow) => string>;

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

/** A line of a condition number joins the rows that differ only in what runs along its axis. */
export function scalingFigure({ title = "Scaling", rows: all }: Scaling, only?: "residuals" | "condition"): Figure {
  const rows = all.filter(({ condition }) => condition !== null);
  const differing = Object.entries(ASPECTS).filter(([, words]) => new Set(rows.map(words)).size > 1);
  const styles = new Map<string, Style>();
  /** The rows in groups that differ only in one aspect, each with its words and a style of its own. */
  const seriesAlong = (aspect?: string): { label: string; style: Style; members: ScalingRow[] }[] => {
    const labelOf = (row: ScalingRow): string =>
      differing.flatMap(([key, words]) => (key === aspect ? [] : words(row))).join(", ") || row.solver;
    return Array.from(groupBy(rows, labelOf), ([label, members]) => {
      if (!styles.has(label)) styles.set(label, STYLES[styles.size % STYLES.length]);
      return { label, style: styles.get(label)!, members };
    });
  };
  const conditions = rows.map(({ condition }) => condition!);
  const isWide = Math.max(...conditions) > 30 * Math.min(...conditions);
  const conditionPanel = (aspect: string, x: Panel["x"], placeOf: (row: ScalingRow) => number): Panel => ({
    title: aspect === "split" ? "Against the patches" : "Against the mesh",
    x,
    y: { label: "condition number", ...(isWide ? { scale: "log" } : { include: [0] }) },
    traces: seriesAlong(aspect).map(({ members, ...look }) => ({
      ...look,
      as: "markers",
      points: members.map((row) => [placeOf(row), row.condition!] as const).toSorted((a, b) => a[0] - b[0]),
    })),
  });

  const panels: Panel[] = [];
  const varies = (aspect: string): boolean => differing.some(([key]) => key === aspect);
  if (only !== "residuals") {
    const include = [0, 1.05 * Math.max(...rows.map(growthOf))];
    panels.push(conditionPanel("refine", { label: "(1 + log H/h)²", include }, growthOf));
    if (varies("split") && !varies("refine"))
      panels.push(conditionPanel("split", { label: "patches", scale: "log2" }, ({ patches }) => patches));
  }
  if (only !== "condition") {
    // Each row has its own line, for as long as the styles last.
    const series = seriesAlong(styles.size + rows.length <= STYLES.length ? undefined : "refine");
    const looks = series.flatMap(({ members, ...look }) => members.map(() => look));
    panels.unshift(
      residualPanel(
        looks,
        series.flatMap(({ members }) => members.map(({ residuals }) => residuals)),
      ),
    );
  }
  return { title, panels, columns: 3 };
}

const growthOf = ({ elements }: ScalingRow): number => (1 + Math.log(elements)) ** 2;
