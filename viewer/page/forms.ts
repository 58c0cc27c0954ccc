import type { Point } from "../../geometry/curve.ts";
import { toNumber } from "../../geometry/formats/text.ts";
import type { BoundaryEntry, Problem } from "../../solver/problem/types.ts";
import { CONDITIONS, familyOf, PDES } from "../../solver/studies/catalogue.ts";
import { problemOf, withCondition, withPhysics, withSections } from "../edits.ts";
import type { Choice } from "../places.ts";
import { box, byId, input, make, select, setOptions } from "./dom.ts";
import type { Edit } from "./mesh-controls.ts";

type Value = number | string;

/** One way to enter a condition: its label, the labels of its numbers, and the key and the value that those give. */
interface Form {
  readonly label: string;
  readonly fields: readonly string[];
  readonly keys: (values: Value[]) => Omit<BoundaryEntry, "on">;
}

const MATERIAL = {
  conductivity: "Conductivity",
  absorption: "Absorption",
  young: "Young's modulus",
  poisson: "Poisson's ratio",
  thickness: "Thickness",
  density: "Density",
};

const valueOf = (text: string): Value => (Number.isNaN(toNumber(text)) ? text.trim() : toNumber(text));
const textField = (label: string, field: HTMLInputElement): HTMLElement =>
  make("label", { className: "row wide" }, label, field);

/** The forms for the physics, the material and the conditions. They show the text, and edit it. */
export class Forms {
  private readonly edit: Edit;
  private readonly onChoice: (choice?: Choice) => void;
  private problem?: Problem;
  private choices: readonly Choice[] = [];

  constructor(edit: Edit, onChoice: (choice?: Choice) => void) {
    this.edit = edit;
    this.onChoice = onChoice;
    setOptions(
      select("physics"),
      Object.keys(PDES).map((name) => [name, name]),
    );
    select("physics").addEventListener("change", () => edit((text) => withPhysics(text, select("physics").value)));
    select("place").addEventListener("change", () => this.showKinds());
    select("kind").addEventListener("change", () => this.showFields());
    box("cancel-condition").addEventListener("click", () => this.offer([]));
    box("add-probe").addEventListener("click", () => this.addProbe());
    box("new-condition").addEventListener("submit", (event) => {
      event.preventDefault();
      const values = Array.from(box("condition-fields").querySelectorAll("input"), ({ value }) => valueOf(value));
      const entry = { on: this.choice().on, ...this.form().keys(values) };
      this.offer([]);
      edit((text) => withCondition(text, entry));
    });
  }

  /** Follows the text. One that cannot be read leaves the forms as they are. */
  update(text: string): void {
    try {
      this.problem = problemOf(text);
    } catch {
      return;
    }
    const { physics, material = {}, boundary = [] } = this.problem;
    select("physics").value = physics;
    const keys = Object.entries(MATERIAL).filter(([key]) => PDES[physics].material.some(({ name }) => name === key));
    if (box("material").dataset.physics !== physics)
      box("material").replaceChildren(...keys.map(([key, label]) => this.materialField(key, label)));
    box("material").dataset.physics = physics;
    const given = new Map<string, unknown>(Object.entries(material));
    for (const [key] of keys) {
      const [field, value] = [input(`material-${key}`), given.get(key)];
      field.disabled = Array.isArray(value);
      if (field !== document.activeElement)
        field.value = typeof value === "string" ? value : (JSON.stringify(value) ?? "");
    }
    box("conditions").replaceChildren(
      ...boundary.map(({ on, ...condition }, k) => {
        const words = [condition, on]
          .map((part) => JSON.stringify(part).replaceAll(/["{}]/g, "").replaceAll(/[:,]/g, "$& "))
          .join(" on ");
        const remove = make("button", { type: "button", ariaLabel: `Remove ${words}` }, "×");
        remove.addEventListener("click", () =>
          this.edit((now) => withSections(now, { boundary: problemOf(now).boundary!.toSpliced(k, 1) })),
        );
        return make("li", {}, make("span", { title: words }, words), remove);
      }),
    );
  }

  /** Shows the form for a new condition at one of some places, or hides it. */
  offer(choices: readonly Choice[]): void {
    this.choices = choices;
    box("new-condition").hidden = choices.length === 0;
    if (choices.length === 0) return this.onChoice();
    byId("conditions-section", HTMLDetailsElement).open = true;
    setOptions(
      select("place"),
      choices.map(({ label }, k) => [String(k), label]),
      "0",
    );
    this.showKinds();
    box("new-condition").scrollIntoView({ block: "nearest" });
  }

  private choice(): Choice {
    return this.choices[Number(select("place").value)];
  }

  private forms(): readonly Form[] {
    const family = familyOf(PDES[this.problem?.physics ?? "poisson"]);
    return Object.entries(CONDITIONS)
      .filter(([, { takesPoints }]) => takesPoints || this.choice().segments.length > 0)
      .flatMap(([key, { forms }]) =>
        (forms[family] ?? []).map(([label, fields, value]) => ({
          label,
          fields,
          keys: (values) => ({ [key]: value(values) }),
        })),
      );
  }

  private form(): Form {
    return this.forms().find(({ label }) => label === select("kind").value)!;
  }

  private showKinds(): void {
    setOptions(
      select("kind"),
      this.forms().map(({ label }) => [label, label]),
    );
    box("add-probe").hidden = this.choice().segments.length > 0;
    this.showFields();
    this.onChoice(this.choice());
  }

  private showFields(): void {
    box("condition-fields").replaceChildren(
      ...this.form().fields.map((label) =>
        textField(label, make("input", { type: "text", value: "0", required: true })),
      ),
    );
  }

  private addProbe(): void {
    const point = pointOfChoice(this.choice());
    this.offer([]);
    if (point) this.edit((text) => withSections(text, { probes: [...(problemOf(text).probes ?? []), point] }));
  }

  private materialField(key: string, label: string): HTMLElement {
    const field = make("input", { type: "text", id: `material-${key}` });
    field.addEventListener("change", () => {
      const value = field.value.trim() === "" ? undefined : valueOf(field.value);
      this.edit((text) => withSections(text, { material: { ...problemOf(text).material, [key]: value } }));
    });
    return textField(label, field);
  }
}

export function pointOfChoice({ on }: Choice): Point | undefined {
  return typeof on === "object" && "point" in on ? [Number(on.point[0]), Number(on.point[1])] : undefined;
}
