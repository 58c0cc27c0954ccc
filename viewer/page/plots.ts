import { convergenceFigure, INTERFACE_FIGURES } from "../../report/figures.ts";
import { type Panel, plot } from "../../report/plot.ts";
import { linesFigure } from "../../report/result-figures.ts";
import type { Comparison } from "../../solver/studies/compare.ts";
import type { RunData } from "../saved.ts";
import { box, make, select, setOptions } from "./dom.ts";

/** A convergence study, or words in its place. */
export type Study = Comparison | string;

const SIZE = { width: 248, narrow: 202, wide: 420, height: 226 };

/** The plots under a comparison, each a panel of the command line's figures. */
export function showPlots(runs: readonly RunData[], study: Study): void {
  const comparing = runs.length > 1;
  const { readings } = runs[0].summary;
  box("plots").hidden = !comparing && !readings?.lines.length;
  box("interface-row").hidden = !comparing || runs[0].details.length < 2;
  if (!comparing)
    return box("plots").replaceChildren(
      ...(readings?.lines.length ? linesFigure(readings).panels.map((panel) => card(panel, SIZE.wide, true)) : []),
    );
  setOptions(
    select("interface"),
    runs[0].details.map(({ index, label }) => [String(index), label]),
  );
  const details = runs.flatMap((run) => run.details.filter(({ index }) => String(index) === select("interface").value));
  const panelsOf = (name: keyof typeof INTERFACE_FIGURES): readonly Panel[] =>
    details.length > 0 ? INTERFACE_FIGURES[name](details).panels : [];
  const [jump, flux] = [panelsOf("jump"), panelsOf("flux")];
  const rates =
    typeof study === "string"
      ? []
      : convergenceFigure(study).panels.map((panel) => ({ ...panel, title: `Convergence, ${panel.title}` }));
  box("plots").replaceChildren(
    ...(typeof study === "string"
      ? [make("p", { className: "placeholder" }, study)]
      : rates.slice(-1).map((panel) => card(panel))),
    ...[...jump.slice(0, 1), ...flux.slice(0, 1)].map((panel) => card(panel)),
    ...panelsOf("sparsity").map((panel) => card(panel, SIZE.narrow)),
    ...[...rates.slice(0, -1), ...jump.slice(1), ...flux.slice(1)].map((panel) => card(panel)),
  );
}

function card(panel: Panel, width: number = SIZE.width, hasKey: boolean = false): HTMLElement {
  const svg = plot(
    { title: panel.title, panels: [hasKey ? { ...panel, title: "" } : panel], columns: 1 },
    { width, height: SIZE.height, heading: hasKey },
  );
  return make("figure", {}, new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
}
