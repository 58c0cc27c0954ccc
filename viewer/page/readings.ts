import { formatPoint } from "../../geometry/box.ts";
import type { Cell, Table } from "../../report/table.ts";
import { BRIEF, probeTable, SOLUTION_TABLES } from "../../report/tables.ts";
import type { RunData } from "../saved.ts";
import { shortNumber } from "../scene/colours.ts";
import { box, byId, make } from "./dom.ts";

const MOST_ROWS = 30;

/** The side panel's results: the lines that lead the command's summary, the tables, and the warnings. */
export function showReadings({ summary: { facts, readings, warnings } }: RunData): void {
  box("facts").replaceChildren(
    ...facts.flatMap(([label, text]) => [make("dt", {}, label), make("dd", {}, text.replace(/ \(imbalance.*/, ""))]),
  );
  box("tables").replaceChildren(...(readings ? tablesOf(readings) : []));
  box("tables-section").hidden = box("tables").childElementCount === 0;
  const section = byId("warnings-section", HTMLDetailsElement);
  // Warnings that were folded away stay so until they change.
  if (box("warnings").textContent !== warnings.join("")) section.open = true;
  section.hidden = warnings.length === 0;
  box("warning-count").textContent = `${warnings.length} warning${warnings.length === 1 ? "" : "s"}`;
  box("warnings").replaceChildren(...warnings.map((warning) => make("li", {}, warning)));
}

function tablesOf(readings: NonNullable<RunData["summary"]["readings"]>): HTMLElement[] {
  const place = ([x, y]: readonly Cell[]): string => `Probe at ${formatPoint([Number(x), Number(y)])}`;
  return [
    ...listed(probeTable(readings.physics, readings.probes, BRIEF), place, ["x", "y", "patch"]),
    ...listed(SOLUTION_TABLES.reactions(readings), ([entry]) => `Reaction of ${entry}`, ["entry", "sides"]),
  ];
}

/** The rows of a table as a list of terms and their numbers, without some columns. */
function listed(
  { columns, rows }: Table,
  title: (row: readonly Cell[]) => string,
  omitted: readonly string[],
): HTMLElement[] {
  const text = (key: string, cell: Cell): string =>
    `${key.replace(/reaction_?/, "")} ${typeof cell === "number" ? shortNumber(cell, 5) : "undefined"}`;
  return rows.slice(0, MOST_ROWS).flatMap((row) => {
    const numbers = columns.flatMap(({ key }, c) => (omitted.includes(key) ? [] : [text(key, row[c])]));
    return [make("dt", {}, title(row)), make("dd", {}, numbers.join(", "))];
  });
}
