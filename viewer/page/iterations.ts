import { plot } from "../../report/plot.ts";
import { residualPanel } from "../../report/scaling.ts";
import { solverText } from "../../report/summary.ts";
import { once } from "../../src/base/collections.ts";
import type { Display } from "../display.ts";
import type { Result } from "../messages.ts";
import { box, input } from "./dom.ts";
import { withCoefficients } from "./splines.ts";

/** What the picture shows of a step. */
export interface Step {
  readonly result: Result;
  /** Those of the solution and of the start, whose colours and heights all steps share. */
  readonly range: readonly Display[];
  readonly words: string;
}

const PLOT = { width: 248, height: 190, heading: false };

/** The slider through the steps of a substructuring solver. Its last place is the solution. */
export class Iterations {
  private result?: Result;
  private start?: () => Result;
  private step?: Step;

  constructor(onMove: () => void) {
    input("iteration").addEventListener("input", () => {
      this.move();
      onMove();
    });
  }

  /** The step that is chosen, unless that is the solution. */
  get chosen(): Step | undefined {
    return this.step;
  }

  show(result: Result): void {
    const [{ iterates = [], summary }] = result.runs;
    const hasSteps = result.runs.length === 1 && iterates.length > 1;
    this.result = hasSteps ? result : undefined;
    this.start = once(() => withCoefficients(result, iterates[0].coefficients));
    box("solver-note").textContent = summary.solver ? solverText(summary.solver) : "";
    box("iterations").hidden = !hasSteps;
    input("iteration").max = String(iterates.length - 1);
    input("iteration").value = input("iteration").max;
    this.move();
  }

  private move(): void {
    const { result } = this;
    this.step = undefined;
    if (!result) return;
    const [{ iterates, summary }] = result.runs;
    const { method, iterations, residuals } = summary.solver!;
    const { step, coefficients } = iterates![input("iteration").valueAsNumber];
    const words = `step ${step} of ${iterations} · residual ${residuals![step].toExponential(1)}`;
    input("iteration").ariaValueText = words;
    box("iteration-label").textContent = `Step ${step}`;
    const panel = { ...residualPanel([{ label: method, style: "first" }], [residuals!]), rules: [step] };
    const svg = plot({ title: panel.title, panels: [{ ...panel, title: "" }], columns: 1 }, PLOT);
    box("residuals").replaceChildren(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
    if (step === iterations) return;
    const start = this.start!();
    const range = [...result.displays, ...start.displays];
    this.step = { result: step === 0 ? start : withCoefficients(result, coefficients), range, words };
  }
}
