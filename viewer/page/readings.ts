import { formatPoint } from "../../geometry/box.ts";
import type { Table } from "../../report/table.ts";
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
  const rows = (
    title: string,
    { columns, rows: all }: Table,
    first: (row: Table["rows"][number]) => string,
    kept: (key: string) => boolean,
  ): HTMLElement[] =>
    all
      .slice(0, MOST_ROWS)
      .flatMap((row) => [
        make("dt", {}, `${title} ${first(row)}`),
        make(
          "dd",
          {},
          columns
            .flatMap(({ key }, c) =>
              kept(key)
                ? [
                    `${key.replace("reaction_", "").replace("reaction", "")} ${typeof row[c] === "number" ? shortNumber(row[c], 5) : "undefined"}`,
                  ]
                : [],
            )
            .join(", "),
        ),
      ]);
  box("tables").replaceChildren(
    ...(readings
      ? [
          ...rows(
            "Probe at",
            probeTable(readings.physics, readings.probes, BRIEF),
            ([x, y]) => formatPoint([Number(x), Number(y)]),
            (key) => !["x", "y", "patch"].includes(key),
          ),
          ...rows(
            "Reaction of",
            SOLUTION_TABLES.reactions(readings),
            ([entry]) => String(entry),
            (key) => key.startsWith("reaction"),
          ),
        ]
      : []),
  );
  box("tables-section").hidden = box("tables").childElementCount === 0;
  const section = byId("warnings-section", HTMLDetailsElement);
  // Warnings that were folded away stay so until they change.
  if (box("warnings").textContent !== warnings.join("")) section.open = true;
  section.hidden = warnings.length === 0;
  box("warning-count").textContent = `${warnings.length} warning${warnings.length === 1 ? "" : "s"}`;
  box("warnings").replaceChildren(...warnings.map((warning) => make("li", {}, warning)));
}
