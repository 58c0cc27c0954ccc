import { MULTIPLIERS, type Multipliers, SLAVE_SIDES } from "../../solver/studies/catalogue.ts";
import { withOverrides, withSubdivisions } from "../edits.ts";
import type { Result } from "../messages.ts";
import { box, input, make, select, setOptions } from "./dom.ts";

export type Edit = (change: (text: string) => string) => void;

const DEGREES = [1, 2, 3, 4, 5, 6, 7, 8];
/** More patches than these are meshed together. */
const MOST_ROWS = 24;
const kindIn = (id: string): Multipliers => MULTIPLIERS.find((kind) => kind === select(id).value)!;

/** The controls that change what is solved. */
export class MeshControls {
  private readonly edit: Edit;
  private names = "";

  constructor(edit: Edit) {
    this.edit = edit;
    const kinds = MULTIPLIERS.map((kind) => [kind, kind] as const);
    setOptions(select("multipliers"), kinds, "enhanced");
    setOptions(select("against"), kinds, "approximate");
    select("degree").addEventListener("change", () =>
      edit((text) => withOverrides(text, { degree: Number(select("degree").value) })),
    );
    select("multipliers").addEventListener("change", () =>
      edit((text) => withOverrides(text, { multipliers: kindIn("multipliers") })),
    );
    select("against").addEventListener("change", () => edit((text) => text));
    select("slave-side").addEventListener("change", () => {
      const slaveSide = SLAVE_SIDES.find((side) => side === select("slave-side").value);
      edit((text) => withOverrides(text, { slaveSide }));
    });
    box("split").addEventListener("click", () => edit((text) => withOverrides(text, { split: 1 })));
    box("finer").addEventListener("click", () => edit((text) => withOverrides(text, { refine: 1 })));
    box("coarser").addEventListener("click", () => edit((text) => withOverrides(text, { refine: -1 })));
  }

  /** The kind to show beside the problem's own. */
  get against(): Multipliers | undefined {
    return input("compare").checked ? kindIn("against") : undefined;
  }

  set against(kind: Multipliers | undefined) {
    input("compare").checked = kind !== undefined;
    if (kind) select("against").value = kind;
  }

  update({ patches: all, runs, problem: { coupling } }: Result): void {
    const patches = all.length > MOST_ROWS ? [] : all;
    box("patch-heading").hidden = patches.length === 0;
    const degree = all.reduce((least, patch) => Math.min(least, ...patch.degree), Infinity);
    setOptions(
      select("degree"),
      [...new Set([...DEGREES, degree])].map((p) => [String(p), String(p)]),
      String(degree),
    );
    select("multipliers").value = runs.at(-1)!.summary.multipliers;
    const sides = SLAVE_SIDES.map((side) => [side, `the ${side} side`] as const);
    if (coupling?.slaves?.length) setOptions(select("slave-side"), [["listed", "as listed"], ...sides], "listed");
    else setOptions(select("slave-side"), sides, coupling?.slaveSide ?? "finer");
    box("against-row").hidden = runs.length === 1;
    const names = JSON.stringify(patches.map(({ name }) => name));
    if (names !== this.names) box("patches").replaceChildren(...patches.map(({ name }) => this.row(name)));
    this.names = names;
    box("patches")
      .querySelectorAll("input")
      .forEach((field, k) => {
        if (field !== document.activeElement) field.value = String(patches[k >> 1].subdivisions[k & 1]);
      });
  }

  private row(name: string): HTMLElement {
    const fields = ["u", "v"].map((direction) => {
      const ariaLabel = `Subdivisions of ${name} along ${direction}`;
      return make("input", { type: "number", min: "1", required: true, ariaLabel });
    });
    const row = make("div", { className: "patch" }, make("span", { title: name }, name), ...fields);
    row.addEventListener("change", () => {
      const counts = fields.map((field) => field.valueAsNumber);
      if (fields.every((field) => field.reportValidity())) this.edit((text) => withSubdivisions(text, name, counts));
    });
    return row;
  }
}
