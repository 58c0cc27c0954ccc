import { fileStem, importGeometry } from "../../geometry/formats/read.ts";
import { formatJson } from "../../solver/problem/write.ts";
import { isSubstructuring, SOLVERS } from "../../solver/studies/catalogue.ts";
import { DEFAULT_MODES } from "../../solver/studies/modes.ts";
import { withMode } from "../../solver/studies/stored.ts";
import { messageOf } from "../../src/base/errors.ts";
import { WorkerClient } from "../client.ts";
import { starterProblem, withOverrides, withPointsAt, withSections } from "../edits.ts";
import type { Reply, Result } from "../messages.ts";
import { choicesAt } from "../places.ts";
import { readContent, type RunData } from "../saved.ts";
import { shortNumber } from "../scene/colours.ts";
import { box, byId, download, input, select, setOptions } from "./dom.ts";
import { Editor } from "./editor.ts";
import { Forms } from "./forms.ts";
import { TextHistory } from "./history.ts";
import { showLayers } from "./layers.ts";
import { MeshControls } from "./mesh-controls.ts";
import { drawingIn, type Opened, openFiles } from "./open-files.ts";
import { Picture } from "./picture.ts";
import { showPlots, type Study } from "./plots.ts";
import { showReadings } from "./readings.ts";
import { splinesOf } from "./splines.ts";
import { Status } from "./status.ts";

const FIRST_EXAMPLE = "curved-interface";
/** The kinds of multiplier differ little on a coarse mesh, so an example smaller than this is refined to compare them. */
const COARSE_DOFS = 700;

/** The problem that a result belongs to: its name, and its number among those that were opened. */
interface Origin {
  readonly name: string;
  readonly opened: number;
}

/** One's own model needs its physics and conditions, and an example its coupling and mesh. */
function unfold(isOwn: boolean): void {
  for (const name of ["model", "conditions"]) byId(`${name}-section`, HTMLDetailsElement).open = isOwn;
  for (const name of ["coupling", "mesh", "display"]) byId(`${name}-section`, HTMLDetailsElement).open = !isOwn;
}

/** Ties the page together: controls edit the text, the worker solves it, and the result is shown. */
export class App {
  private readonly workerSource: string;
  private readonly client: WorkerClient;
  private readonly examples = new Map<string, string>(JSON.parse(box("examples").textContent));
  private readonly editor = new Editor(() => this.solve());
  private readonly controls = new MeshControls((change) => this.edit(change));
  private readonly forms = new Forms(
    (change) => this.edit(change),
    (choice) => this.picture.choose(choice),
  );
  private readonly picture: Picture = new Picture(
    (handle, point, settled) => this.edit((text) => withPointsAt(text, handle.members, point), settled),
    {
      click: (point) =>
        this.forms.offer(
          point && this.shown?.opened === this.opened ? choicesAt(splinesOf(this.shown.result)[0].layout, point) : [],
        ),
      line: (...ends) => {
        const [from, to] = ends.map((end) => end.map((c) => Number(c.toPrecision(6))));
        this.edit((text) => withSections(text, { lines: [{ from, to }] }));
      },
    },
  );
  private readonly history = new TextHistory(
    (text) => {
      this.editor.text = text;
      this.solve();
    },
    () => this.editor.text,
  );
  /** The text before and after a comparison refined it. */
  private refined?: readonly [before: string, after: string];
  private isExample = false;
  private readonly status = new Status();
  private name = "";
  /** Counts the problems that were opened, and the requests that were sent. */
  private opened = 0;
  private requests = 0;
  /** The result in the picture, which outlasts a problem that fails. What is saved of it takes its name. */
  private shown?: Origin & { result: Result };
  private study: Study = "";
  /** How many modes are sought in place of the solution, if any. */
  private modes?: number;

  constructor(workerSource: string) {
    this.workerSource = workerSource;
    this.client = new WorkerClient(workerSource);
  }

  start(): void {
    select("example").addEventListener("change", () => this.openExample(select("example").value));
    input("compare").addEventListener("change", () => this.toggleComparison());
    select("interface").addEventListener("change", () => showPlots(this.shown!.result.runs, this.study));
    select("mode").addEventListener("change", () => this.chooseMode(select("mode").value));
    box("open").addEventListener("click", () => input("files").click());
    input("files").addEventListener("change", () => this.openFiles(input("files").files));
    document.addEventListener("dragover", (event) => event.preventDefault());
    document.addEventListener("drop", (event) => {
      if (event.dataTransfer?.files.length) event.preventDefault();
      this.openFiles(event.dataTransfer?.files);
    });
    box("save-problem").addEventListener("click", () => this.saveProblem());
    for (const id of ["accuracy", "solver"]) select(id).addEventListener("change", () => this.solve());
    box("clear-lines").addEventListener("click", () => this.edit((text) => withSections(text, { lines: [] })));
    box("save-png").addEventListener("click", () => void this.savePng());
    box("save-vtk").addEventListener("click", () => this.saveVtk());

    const content = readContent(box("content").textContent);
    if (!content) return this.openExample(FIRST_EXAMPLE);
    this.controls.against = content.runs.length > 1 ? content.runs[0].summary.multipliers : undefined;
    this.open(content, false);
    this.modes = content.runs[0].modes?.length;
    const method = content.runs[0].summary.solver?.method;
    if (isSubstructuring(method)) select("solver").value = method;
    byId("decomposition-section", HTMLDetailsElement).open = isSubstructuring(method);
    this.solve(false, content.runs);
    this.study = content.comparison ?? "";
  }

  private open({ name, text }: Opened, isExample: boolean): void {
    this.name = name;
    this.opened++;
    this.modes = undefined;
    this.isExample = isExample;
    this.editor.text = text;
    this.history.start(this.editor.text);
    this.forms.offer([]);
    select("accuracy").value = "";
    const examples = [...this.examples.keys()].map((key) => [key, key] as const);
    setOptions(
      select("example"),
      isExample ? examples : [["", `${name} (opened)`], ...examples],
      isExample ? name : "",
    );
  }

  private openExample(name: string): void {
    if (!this.examples.has(name)) return;
    if (!this.history.mayLeave(this.editor.text))
      return void (select("example").value = this.isExample ? this.name : "");
    showLayers([], () => {});
    unfold(false);
    this.open({ name, text: this.examples.get(name)! }, true);
    this.solve();
  }

  private openFiles(list?: FileList | null): void {
    const files = [...(list ?? [])];
    input("files").value = "";
    if (files.length === 0 || !this.history.mayLeave(this.editor.text)) return;
    this.openChosen(files).catch((error: unknown) => this.editor.mark(messageOf(error)));
  }

  private async openChosen(files: readonly File[]): Promise<void> {
    const drawing = await drawingIn(files);
    if (!drawing) {
      this.open(await openFiles(files), false);
      showLayers([], () => {});
      unfold(true);
      return this.solve();
    }
    let opened: number | undefined;
    // Once the drawing has opened, other layers change only the geometry of its problem.
    const take = async (layers?: string[]): Promise<void> => {
      const geometry = await importGeometry(drawing.text, drawing.name, { layers });
      if (opened === this.opened) return this.edit((text) => withSections(text, { geometry }));
      this.open({ name: fileStem(drawing.name), text: formatJson(starterProblem(drawing.name, geometry)) }, false);
      ({ opened } = this);
      unfold(true);
      this.solve();
    };
    showLayers(
      drawing.layers,
      (layers) => void take(layers).catch((error: unknown) => this.editor.mark(messageOf(error))),
    );
    await take();
  }

  /** With an accuracy, the file has the mesh that was found. */
  private saveProblem(): void {
    const adapted =
      this.shown?.opened === this.opened && box("mistake").hidden && box("stage").ariaBusy === "false"
        ? this.shown.result.adapted
        : undefined;
    download(`${this.name}.json`, new Blob([adapted ? formatJson(adapted) : this.editor.text]));
    this.history.markSaved(this.editor.text);
  }

  private chooseMode(choice: string): void {
    const run = this.shown?.result.runs[0];
    if (run?.modes && choice !== "static") return this.solve(true, [withMode(run, Number(choice))]);
    this.modes = choice === "static" ? undefined : DEFAULT_MODES;
    this.solve();
  }

  private toggleComparison(): void {
    this.modes = undefined;
    const untouched = this.editor.text === this.examples.get(this.name);
    const coarse = (this.shown?.result.runs[0].summary.dofs ?? Infinity) < COARSE_DOFS;
    this.edit((text) => {
      if (!this.controls.against) return text === this.refined?.[1] ? this.refined[0] : text;
      if (!untouched || !coarse) return text;
      this.refined = [text, withOverrides(text, { refine: 1 })];
      return this.refined[1];
    });
    // That refinement is not the user's work.
    if (untouched || this.editor.text === this.examples.get(this.name)) this.history.markSaved(this.editor.text);
  }

  /** A text that cannot be edited has a mistake, which solving it will show. */
  private edit(change: (text: string) => string, settled: boolean = true): void {
    try {
      // The controls and handles describe the picture, so they must not edit another problem that failed to open.
      if (this.shown?.opened === this.opened) this.editor.text = change(this.editor.text);
    } catch (error) {
      this.editor.mark(messageOf(error));
    }
    this.solve(settled);
  }

  private solve(settled: boolean = true, saved?: readonly RunData[]): void {
    const { modes } = this;
    const accuracy = Number(select("accuracy").value) || undefined;
    if (settled) this.history.record(this.editor.text);
    if (settled || saved) this.forms.update(this.editor.text);
    const against = modes ? undefined : this.controls.against;
    const [request, origin] = [++this.requests, { name: this.name, opened: this.opened }];
    this.study = "Measuring convergence…";
    this.status.busy(saved ? "Opening…" : "Solving…");
    const converges = settled && against !== undefined;
    // The menu's accuracy of 1 asks only for an estimate.
    const solver = SOLVERS.find((name) => name === select("solver").value);
    const study = { modes, solver, keepsIterates: !against, ...(accuracy === 1 ? { estimate: true } : { accuracy }) };
    this.client.send({ kind: "solve", text: this.editor.text, study, against, converges, saved }, (reply) => {
      // During a drag, a result that is already outdated is still the newest picture that there is.
      if (request === this.requests || (reply.kind === "result" && !settled)) this.receive(reply, origin);
    });
  }

  private receive(reply: Reply, origin: Origin): void {
    if (reply.kind === "progress") this.status.progress(`${reply.phase}…`, reply.fraction);
    if (reply.kind === "error") this.editor.mark(reply.message, reply.line);
    if (reply.kind === "done")
      this.status.idle(
        this.shown && box("mistake").hidden
          ? `Ready in ${Math.round(this.shown.result.milliseconds)} ms`
          : "Not solved",
      );
    if (reply.kind === "study")
      this.study = reply.comparison ?? "This mesh is too large to study convergence here. Use isomortar compare.";
    if (reply.kind === "result") this.show(reply.result, origin);
    if (reply.kind === "study" || reply.kind === "result") showPlots(this.shown!.result.runs, this.study);
  }

  private show(result: Result, { name, opened }: Origin): void {
    const { title = name } = result.runs[0].summary;
    const fresh = opened !== this.shown?.opened;
    this.shown = { result, name, opened };
    box("title").textContent = title;
    document.title = `${title} · isomortar`;
    showReadings(result.runs.at(-1)!);
    box("clear-lines").hidden = !result.problem.lines?.length;
    this.editor.mark();
    const [{ modes, mode }] = result.runs;
    const shapes = modes?.map(
      ({ frequency }, k) => [String(k), `Mode ${k + 1}: f = ${shortNumber(frequency, 5)}`] as const,
    ) ?? [["modes", "Modes"] as const];
    setOptions(select("mode"), [["static", "Under the loads"], ...shapes], String(mode ?? "static"));
    this.controls.update(result);
    this.picture.show(result, fresh, this.isExample);
  }

  private async savePng(): Promise<void> {
    const name = this.shown?.name;
    const blob = await this.picture.png();
    if (blob) download(`${name}.png`, blob);
  }

  private saveVtk(): void {
    if (!this.shown) return;
    const { name } = this.shown;
    const { problem, runs } = this.shown.result;
    const client = new WorkerClient(this.workerSource);
    client.send({ kind: "vtk", problem, run: runs.at(-1)! }, (reply) => {
      if (reply.kind === "file") download(`${name}.vtu`, reply.blob);
      if (reply.kind === "error") this.editor.mark(reply.message);
      if (reply.kind === "done") client.stop();
    });
  }
}
