import { box, byId, make } from "./dom.ts";

const MOST_LAYERS = 60;

/** Lists a drawing's layers, all chosen at first, or hides the list. A choice of all is none, which leaves hidden ones out. */
export function showLayers(layers: readonly string[], onChange: (chosen?: string[]) => void): void {
  const fields = layers.slice(0, MOST_LAYERS).map((value) => make("input", { type: "checkbox", checked: true, value }));
  byId("layers-section", HTMLDetailsElement).hidden = layers.length < 2;
  box("layers").replaceChildren(
    ...fields.map((field) =>
      make("label", { className: "check", title: field.value }, field, make("span", {}, field.value)),
    ),
  );
  for (const field of fields)
    field.addEventListener("change", () => {
      const chosen = fields.filter(({ checked }) => checked).map(({ value }) => value);
      onChange(chosen.length === fields.length ? undefined : chosen);
    });
}
