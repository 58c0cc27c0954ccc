import { formatPoint } from "../../geometry/box.ts";
import type { Result } from "../messages.ts";
import { nearestSegment } from "../places.ts";
import { shortNumber } from "../scene/colours.ts";
import type { Stage } from "../scene/stage.ts";
import { box, make, place } from "./dom.ts";
import { splinesOf } from "./splines.ts";

/** Shows the value under the pointer, evaluated from the spline. */
export function showReadout(stage: Stage, event: PointerEvent, result: Result, quantity: number): void {
  const hit = event.buttons === 0 || event.type === "pointerdown" ? stage.pick(event) : undefined;
  if (!hit) return place(box("readout"), undefined);
  const { layout, read } = splinesOf(result)[hit.run];
  const { point, values } = read(hit);
  const { label } = result.quantities[quantity];
  const value = values[quantity];
  const side = nearestSegment(layout, point)?.side;
  const groups = [...layout.groups].flatMap(([name, sides]) => (side && sides.includes(side) ? [name] : []));
  box("readout").replaceChildren(
    make("strong", {}, `${label} = ${Number.isFinite(value) ? shortNumber(value, 7) : "undefined"}`),
    make("span", {}, `at ${formatPoint(point)} in ${result.patches[hit.patch].name}`),
    ...(side ? [make("span", {}, `side ${[side.label, ...groups.slice(0, 4)].join(", ")}`)] : []),
  );
  const { left, top, width } = stage.canvas.getBoundingClientRect();
  place(box("readout"), [Math.max(0, Math.min(event.clientX - left + 14, width - 250)), event.clientY - top + 16]);
}
