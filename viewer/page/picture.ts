import { scientific } from "../../report/table.ts";
import type { Result } from "../messages.ts";
import type { Choice } from "../places.ts";
import type { RunData } from "../saved.ts";
import { BAR, type ColourScale, colourScale, DARK, drawColourBar, scheme, shortNumber } from "../scene/colours.ts";
import { MARKED_LINES } from "../scene/materials.ts";
import { Stage } from "../scene/stage.ts";
import { markedLines } from "../scene/surface.ts";
import { annotate, chosenRuns } from "./annotations.ts";
import { box, byId, input, make, place, select, setOptions } from "./dom.ts";
import { HandleLayer, type Move } from "./handle-layer.ts";
import { Iterations } from "./iterations.ts";
import { Overlay } from "./overlay.ts";
import { listenToPointer, type PointerActions } from "./pointer.ts";
import { showReadout } from "./readout.ts";
import { splinesOf } from "./splines.ts";

/** At the slider's middle: the height of a surface, and the largest displacement, in units of the model's size. */
const AMPLITUDE = { height: 0.34, displacement: 0.035 };
/** Handles start switched on only if there are this few. */
const FEW_HANDLES = 8;
/** More interfaces than these would drown the field. */
const FEW_INTERFACES = 40;
/** The milliseconds of one swing of a mode. */
const PERIOD = 1600;

function facts({ summary: { unknowns, errors, energy = 0, estimate }, modes, mode = 0 }: RunData): string {
  const parts = [`${unknowns.toLocaleString("en")} unknowns`];
  if (modes) parts.push(`mode ${mode + 1}`, `frequency ${shortNumber(modes[mode].frequency, 6)}`);
  else if (errors) parts.push(`L² error ${scientific(errors.l2)}`, `H¹ error ${scientific(errors.h1)}`);
  else parts.push(`energy ${shortNumber(energy, 6)}`);
  if (estimate !== undefined) parts.push(`estimated error ${estimate.toExponential(1)}`);
  return parts.join(" · ");
}

/** The 3D picture, what lies over it, and the controls that change only how a result looks. */
export class Picture {
  private readonly stage = Stage.create(byId("canvas", HTMLCanvasElement));
  private readonly handles?: HandleLayer;
  private result?: Result;
  private scale?: ColourScale;

  private readonly overlay = new Overlay();
  private readonly iterations = new Iterations(() => this.paint());
  private isAnimating = false;

  constructor(move: Move, actions: PointerActions) {
    const { stage } = this;
    for (const id of ["display-section", "field", "animate", "show-subdomains"])
      box(id).addEventListener("input", () => this.paint());
    matchMedia(DARK).addEventListener("change", () => this.paint());
    select("field").addEventListener("input", () => this.clearRange(), { capture: true });
    box("no-webgl").hidden = stage !== undefined;
    box("stage").classList.toggle("flat", !stage);
    byId("save-png", HTMLButtonElement).disabled = !stage;
    if (!stage) return;
    this.handles = new HandleLayer(stage, move);
    listenToPointer(stage, this.overlay, () => this.result, actions);
    stage.onFrame = () => this.position(stage);
    box("top-view").addEventListener("click", () => stage.fit("top"));
    box("reset-view").addEventListener("click", () => this.resetView());
    for (const type of ["pointermove", "pointerdown"] as const) {
      stage.canvas.addEventListener(
        type,
        (event) =>
          this.result &&
          showReadout(stage, event, this.iterations.chosen?.result ?? this.result, select("field").selectedIndex),
      );
    }
    stage.canvas.addEventListener("pointerleave", () => place(box("readout"), undefined));
  }

  /** A `fresh` result is of another problem, and gets that problem's default look. Only an example starts with handles. */
  show(result: Result, fresh: boolean, isExample: boolean): void {
    const before = this.result;
    this.result = result;
    const comparing = result.runs.length > 1;
    const switched =
      fresh || comparing !== before!.runs.length > 1 || result.problem.physics !== before!.problem.physics;
    setOptions(
      select("field"),
      result.quantities.map(({ key, label }) => [key, label]),
      switched ? (comparing ? "error" : "") : undefined,
    );
    if (fresh) {
      input("amplitude").value = input("amplitude").defaultValue;
      input("show-handles").checked = isExample && !comparing && result.handles.length <= FEW_HANDLES;
      input("show-interfaces").checked = result.runs[0].interfaces.length <= FEW_INTERFACES;
    }
    if (switched) this.clearRange();
    this.overlay.chosen = [];
    box("animate-row").hidden = !result.runs[0].modes;
    input("show-handles").disabled = result.handles.length === 0;
    this.iterations.show(result);
    this.paint();
    if (switched) this.resetView();
  }

  /** Marks the place that a new condition would get. */
  choose(choice?: Choice): void {
    this.overlay.chosen = this.result ? chosenRuns(this.result, choice) : [];
    if (this.stage) this.overlay.draw(this.stage);
  }

  private wordsOn(run: RunData): string {
    return this.iterations.chosen?.words ?? facts(run);
  }

  private clearRange(): void {
    input("range-from").value = input("range-to").value = "";
  }

  /** Swings a mode for as long as that is asked for. */
  private animate(): void {
    const isAsked = (): boolean => input("animate").checked && this.result?.runs[0].modes !== undefined;
    if (this.isAnimating || !isAsked()) return;
    this.isAnimating = true;
    const frame = (time: number): void => {
      this.isAnimating = isAsked();
      this.paint(this.isAnimating ? Math.sin((2 * Math.PI * time) / PERIOD) : 1);
      if (this.isAnimating) requestAnimationFrame(frame);
    };
    requestAnimationFrame(frame);
  }

  private resetView(): void {
    this.stage?.fit(this.result?.displays[0].value.length === 1 && !this.isDrawing() ? "oblique" : "top");
  }

  /** A drawing is first seen as it was drawn. */
  private isDrawing(): boolean {
    return splinesOf(this.result!)[0].geometry.drawing !== undefined;
  }

  private paint(swing: number = 1): void {
    const { result, stage } = this;
    if (!result) return;
    const step = this.iterations.chosen;
    box("captions").replaceChildren(
      ...result.runs.map((run) => {
        const kind = run.interfaces.length > 0 ? `${run.summary.multipliers} multipliers` : "no interfaces";
        return make("div", { className: "caption" }, make("strong", {}, kind), make("span", {}, this.wordsOn(run)));
      }),
    );
    if (!stage) return;
    const { displays, runs, size } = step?.result ?? result;
    const quantity = select("field").selectedIndex;
    const { key, label } = result.quantities[quantity];
    box("log-row").hidden = key !== "error";
    const limits = [input("range-from").valueAsNumber, input("range-to").valueAsNumber];
    const scale = colourScale(
      step?.range ?? displays,
      quantity,
      { key, label },
      key === "error" && input("log").checked,
      limits,
    );
    this.scale = scale;
    const [{ value, surfaceVertices, marks }] = result.displays;
    const isScalar = value.length === 1;
    const largest = isScalar
      ? 1
      : value[0].subarray(0, surfaceVertices).reduce((most, ux, k) => Math.max(most, Math.hypot(ux, value[1][k])), 0);
    const slider = input("amplitude").valueAsNumber;
    const amplitude = isScalar ? slider * AMPLITUDE.height : (slider ** 2 * AMPLITUDE.displacement) / (largest || size);
    box("amplitude-label").textContent = isScalar ? "Height" : `Deformation × ${shortNumber(amplitude * size, 2)}`;
    const on = (layer: string): boolean => input(`show-${layer}`).checked;
    const layers = {
      knots: on("knots"),
      contours: on("contours"),
      interfaces: on("interfaces"),
      conditions: on("conditions"),
      net: on("net"),
      subdomains: on("subdomains"),
    };
    stage.show(
      displays,
      { quantity, scale, amplitude: swing * amplitude, layers, spiky: key === "error" && !input("log").checked },
      runs[0].summary.dofs / value.length,
    );
    this.handles?.update(result, on("handles"));
    // A step's extremes are no result.
    annotate(this.overlay, step?.result ?? result, step ? undefined : key);
    this.animate();

    const bar = Object.assign(byId("bar", HTMLCanvasElement), { width: 2 * BAR.width, height: 2 * BAR.height });
    bar.ariaLabel = `${label}, from ${scale.extremes.map((extreme) => shortNumber(extreme)).join(" to ")}`;
    bar.hidden = layers.subdomains;
    bar.getContext("2d")!.scale(2, 2);
    drawColourBar(bar.getContext("2d")!, scale);
    box("legend").replaceChildren(
      ...markedLines(displays[0], layers).map((kind) => {
        const swatch = make("i");
        swatch.style.background = MARKED_LINES[kind].colour;
        return make("span", {}, swatch, MARKED_LINES[kind].label);
      }),
    );
    const labels = layers.interfaces ? displays.flatMap(() => marks) : [];
    box("marks").replaceChildren(
      ...labels.map(({ text }) => make("span", { className: `mark ${text}`, hidden: true }, text)),
    );
  }

  private position(stage: Stage): void {
    const captions = box("captions").querySelectorAll<HTMLElement>(".caption");
    const marks = box("marks").querySelectorAll<HTMLElement>(".mark");
    stage.viewports().forEach((viewport, run) => {
      const surface = stage.surfaces[run];
      if (!surface) return;
      place(captions[run], [viewport.left, viewport.top]);
      const words = marks.length > 0 ? surface.display.marks : [];
      words.forEach(({ vertex }, k) =>
        place(marks[run * words.length + k], stage.toScreen(surface.vertex(vertex), viewport)),
      );
    });
    this.handles?.position();
    this.overlay.draw(stage);
  }

  /** The picture with its captions and its colour bar. */
  async png(): Promise<Blob | null> {
    const { stage, result, scale } = this;
    if (!stage || !result || !scale) return null;
    stage.draw();
    const { width, height, clientWidth, clientHeight } = stage.canvas;
    const canvas = make("canvas", { width, height });
    const context = canvas.getContext("2d")!;
    context.drawImage(stage.canvas, 0, 0);
    context.scale(width / clientWidth, height / clientHeight);
    context.font = "13px system-ui, sans-serif";
    context.fillStyle = scheme().ink;
    stage.viewports().forEach(({ left, top }, run) => {
      const { summary } = result.runs[run];
      context.fillText(`${summary.multipliers} · ${this.wordsOn(result.runs[run])}`, left + 16, top + 26);
    });
    context.translate(0, clientHeight - BAR.height - 4);
    if (!input("show-subdomains").checked) drawColourBar(context, scale);
    return new Promise((done) => canvas.toBlob(done));
  }
}
