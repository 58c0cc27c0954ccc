import { locatePoint } from "../../geometry/invert.ts";
import type { Shown } from "../../solver/studies/shown.ts";
import { subdivide } from "../../src/spline/table.ts";
import type { Display } from "../display.ts";
import type { Result } from "../messages.ts";
import type { Choice } from "../places.ts";
import { shortNumber } from "../scene/colours.ts";
import { conditionSigns, fieldSigns, sideVertex, vertexAt } from "../signs.ts";
import { input } from "./dom.ts";
import { pointOfChoice } from "./forms.ts";
import { Overlay } from "./overlay.ts";
import { splinesOf } from "./splines.ts";

/** Gives the overlay what the checked boxes ask for, for a result and the quantity whose extremes are marked. A comparison gets none of it. */
export function annotate(overlay: Overlay, result: Result, key?: string): void {
  const [shown] = splinesOf(result);
  const [display] = result.displays;
  const isSingle = result.runs.length === 1;
  const on = (layer: string): boolean => input(`show-${layer}`).checked && isSingle;
  const keys = result.quantities.map((quantity) => quantity.key);
  overlay.signs = [
    ...(on("conditions") ? conditionSigns(shown, display) : []),
    ...(on("arrows") ? fieldSigns(display, keys) : []),
  ];
  overlay.extremes = on("extremes") && key ? extremeMarks(shown, display, key) : [];
  overlay.lines = (isSingle ? shown.lines : []).map((line) => {
    const inside = line.flatMap(({ location }) => location ?? []);
    return [inside[0], inside.at(-1)!].map((location) => vertexAt(display, location));
  });
}

function extremeMarks({ layout, extremes }: Shown, display: Display, key: string): Overlay["extremes"] {
  const { min, max } = extremes()[key];
  if (!(min.value < max.value)) return [];
  return Object.entries({ min, max }).flatMap(([end, { value, point, patch: name }]) => {
    const patch = layout.patches.findIndex((each) => each.name === name);
    const location = locatePoint([layout.patches[patch]], point, layout.tolerance);
    const isNoise = Math.abs(value) < 1e-9 * Math.max(-min.value, max.value);
    const text = `${end} ${shortNumber(isNoise ? 0 : value, 4)}`;
    return location ? [{ vertex: vertexAt(display, { ...location, patch }), text }] : [];
  });
}

/** The runs of vertices that show a chosen place. */
export function chosenRuns(result: Result, choice?: Choice): number[][] {
  const [{ layout }] = splinesOf(result);
  const display = result.displays.at(-1)!;
  const point = choice && pointOfChoice(choice);
  const location = point && locatePoint(layout.patches, point, layout.tolerance);
  if (location) return [[vertexAt(display, location)]];
  return (choice?.segments ?? []).map(({ side, range }) =>
    subdivide(range, 12).map((t) => sideVertex(layout, display, side, t)),
  );
}
