import { locatePoint } from "../../geometry/invert.ts";
import { type Extremes, findExtremes } from "../../solver/results/extremes.ts";
import { subdivide } from "../../src/spline/table.ts";
import type { Result } from "../messages.ts";
import type { Choice } from "../places.ts";
import { shortNumber } from "../scene/colours.ts";
import { conditionSigns, fieldSigns, sideVertex, type Sign, vertexAt } from "../signs.ts";
import { input } from "./dom.ts";
import { pointOfChoice } from "./forms.ts";
import { Overlay } from "./overlay.ts";
import { splinesOf } from "./readout.ts";

const found = new WeakMap<Result, { extremes: Extremes; conditions: Sign[] }>();

/** Gives the overlay what the checked boxes ask for, for a result and its shown quantity. */
export function annotate(overlay: Overlay, result: Result, key: string): void {
  const { model, fields } = splinesOf(result);
  const { layout } = model;
  const display = result.displays.at(-1)!;
  if (!found.has(result))
    found.set(result, { extremes: findExtremes(fields.at(-1)!), conditions: conditionSigns(model, display) });
  const { extremes, conditions } = found.get(result)!;
  const on = (layer: string): boolean => input(`show-${layer}`).checked && result.runs.length === 1;
  overlay.signs = [
    ...(on("conditions") ? conditions : []),
    ...(on("arrows")
      ? fieldSigns(
          display,
          result.quantities.map((quantity) => quantity.key),
        )
      : []),
  ];
  overlay.extremes = (
    on("extremes") && extremes[key].min.value < extremes[key].max.value ? (["min", "max"] as const) : []
  ).flatMap((end) => {
    const { value, point, patch: name } = extremes[key][end];
    const patch = layout.patches.findIndex((each) => each.name === name);
    const location = locatePoint([layout.patches[patch]], point, layout.tolerance);
    const isNoise = Math.abs(value) < 1e-9 * Math.max(-extremes[key].min.value, extremes[key].max.value);
    return location
      ? [{ vertex: vertexAt(display, { ...location, patch }), text: `${end} ${shortNumber(isNoise ? 0 : value, 4)}` }]
      : [];
  });
  overlay.lines =
    result.runs.length > 1
      ? []
      : model.lines.map((line) =>
          [line.find(({ location }) => location)!, line.findLast(({ location }) => location)!].map(({ location }) =>
            vertexAt(display, location!),
          ),
        );
}

/** The runs of vertices that show a chosen place. */
export function chosenRuns(result: Result, choice?: Choice): number[][] {
  const [{ layout }, display] = [splinesOf(result).model, result.displays.at(-1)!];
  const point = choice && pointOfChoice(choice);
  const location = point && locatePoint(layout.patches, point, layout.tolerance);
  if (location) return [[vertexAt(display, location)]];
  return (
    choice?.segments.map(({ side, range }) => subdivide(range, 12).map((t) => sideVertex(layout, display, side, t))) ??
    []
  );
}
