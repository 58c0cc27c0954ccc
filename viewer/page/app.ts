import { DEFAULT_MODES } from "../../solver/studies/shapes.ts";
import { messageOf } from "../../src/base/errors.ts";
import { WorkerClient } from "../client.ts";
import { withOverrides, withPointsAt } from "../edits.ts";
import type { Reply, Result } from "../messages.ts";
import { readContent, type RunData, withMode } from "../saved.ts";
import { shortNumber } from "../scene/colours.ts";
import { box, download, input, make, select, setOptions } from "./dom.ts";
import { Editor } from "./editor.ts";
import { MeshControls } from "./mesh-controls.ts";
import { type Opened, openFiles } from "./open-files.ts";
import { Picture } from "./picture.ts";
import { showPlots, type Study } from "./plots.ts";
import { Status } from "./status.ts";

const FIRST_EXAMPLE = "curved-interface";
/** The kinds of multiplier differ little on a coarse mesh, so an example smaller than this is refined to compare them. */
const COARSE_DOFS = 700;

/** The problem that a result belongs to: its name, and its number among those that were opened. */
interface Origin {
  readonly name: string;
  readonly opened: number;
}

/** Ties the page together: controls edit the text, the worker solves it, and the result is shown. */
export class App {
  private readonly workerSource: string;
  private readonly client: WorkerClient;
  private readonly examples = new Map<string, string>(JSON.parse(box("examples").textContent));
  private readonly editor = new Editor(() => this.solve());
  private readonly controls = new MeshControls((change) => this.edit(change));
  private readonly picture = new Picture((handle, point, settled) =>
    this.edit((text) => withPointsAt(text, handle.members, point), settled),
  );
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
    box("save-problem").addEventListener("click", () => download(`${this.name}.json`, new Blob([this.editor.text])));
    box("save-png").addEventListener("click", () => void this.savePng());
    box("save-vtk").addEventListener("click", () => this.saveVtk());

    const content = readContent(box("content").textContent);
    if (!content) return this.openExample(FIRST_EXAMPLE);
    this.controls.against = content.runs.length > 1 ? content.runs[0].summary.multipliers : undefined;
    this.open(content, false);
    this.modes = content.runs[0].modes?.length;
    this.solve(false, content.runs);
    this.study = content.comparison ?? "";
  }

  private open({ name, text }: Opened, isExample: boolean): void {
    this.name = name;
    this.opened++;
    this.modes = undefined;
    this.editor.text = text;
    const examples = [...this.examples.keys()].map((key) => [key, key] as const);
    setOptions(
      select("example"),
      isExample ? examples : [["", `${name} (opened)`], ...examples],
      isExample ? name : "",
    );
  }

  private openExample(name: string): void {
    if (!this.examples.has(name)) return;
    this.open({ name, text: this.examples.get(name)! }, true);
    this.solve();
  }

  private openFiles(list?: FileList | null): void {
    const files = [...(list ?? [])];
    input("files").value = "";
    if (files.length === 0) return;
    openFiles(files).then(
      (opened) => {
        this.open(opened, false);
        this.solve();
      },
      (error: unknown) => this.editor.mark(messageOf(error)),
    );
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
    this.edit((text) => (this.controls.against && untouched && coarse ? withOverrides(text, { refine: 1 }) : text));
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
    const against = modes ? undefined : this.controls.against;
    const [request, origin] = [++this.requests, { name: this.name, opened: this.opened }];
    this.study = "Measuring convergence…";
    this.status.busy(saved ? "Opening…" : "Solving…");
    this.client.send(
      { kind: "solve", text: this.editor.text, against, study: settled && against !== undefined, saved, modes },
      (reply) => {
        // During a drag, a result that is already outdated is still the newest picture that there is.
        if (request === this.requests || (reply.kind === "result" && !settled)) this.receive(reply, origin);
      },
    );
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
    const { title = name, warnings } = result.runs[0].summary;
    const fresh = opened !== this.shown?.opened;
    this.shown = { result, name, opened };
    box("title").textContent = title;
    document.title = `${title} · isomortar`;
    box("warnings").replaceChildren(...warnings.map((warning) => make("li", {}, warning)));
    this.editor.mark();
    const [{ modes, mode }] = result.runs;
    const shapes = modes?.map(
      ({ frequency }, k) => [String(k), `Mode ${k + 1}: frequency ${shortNumber(frequency, 5)}`] as const,
    ) ?? [["modes", "Modes"] as const];
    setOptions(select("mode"), [["static", "Solution under the loads"], ...shapes], String(mode ?? "static"));
    this.controls.update(result);
    this.picture.show(result, fresh);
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
