import { formatPoint } from "../../geometry/box.ts";
import type { Model } from "../../solver/problem/model.ts";
import type { SolutionField } from "../../solver/results/field.ts";
import type { Result } from "../messages.ts";
import { nearestSegment } from "../places.ts";
import { modelFor, restoreField } from "../saved.ts";
import { shortNumber } from "../scene/colours.ts";
import type { Stage } from "../scene/stage.ts";
import { box, make, place } from "./dom.ts";

const restored = new WeakMap<Result, { model: Model; fields: SolutionField[] }>();

/** The solutions as splines. */
export function splinesOf(result: Result): { model: Model; fields: SolutionField[] } {
  if (!restored.has(result)) {
    const model = modelFor(result.problem, result.runs[0]);
    restored.set(result, { model, fields: result.runs.map((run) => restoreField(model, run)) });
  }
  return restored.get(result)!;
}

/** Shows the value under the pointer, evaluated from the spline. */
export function showReadout(stage: Stage, event: PointerEvent, result: Result, quantity: number): void {
  const hit = event.buttons === 0 || event.type === "pointerdown" ? stage.pick(event) : undefined;
  if (!hit) return place(box("readout"), undefined);
  const { model, fields } = splinesOf(result);
  const at = fields[hit.run].at(hit.patch, hit.u, hit.v);
  const { label } = result.quantities[quantity];
  const [value] = fields[hit.run].physics.patches[hit.patch].quantities(at)[quantity];
  const side = nearestSegment(model.layout, [at.x[0], at.y[0]])?.side;
  const groups = [...model.layout.groups].flatMap(([name, sides]) => (side && sides.includes(side) ? [name] : []));
  box("readout").replaceChildren(
    make("strong", {}, `${label} = ${Number.isFinite(value) ? shortNumber(value, 7) : "undefined"}`),
    make("span", {}, `at ${formatPoint([at.x[0], at.y[0]])} in ${result.patches[hit.patch].name}`),
    ...(side ? [make("span", {}, `side ${[side.label, ...groups.slice(0, 4)].join(", ")}`)] : []),
  );
  const { left, top, width } = stage.canvas.getBoundingClientRect();
  place(box("readout"), [Math.max(0, Math.min(event.clientX - left + 14, width - 250)), event.clientY - top + 16]);
}
