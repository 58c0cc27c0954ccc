import { InputError } from "../../src/base/errors.ts";
import { quote, suggest } from "../../src/base/suggest.ts";
import { FILE_LIMITS } from "../limits.ts";
import { type Affine, type Arc, mapArc } from "../outline/arcs.ts";
import type { Drawing, Stroke } from "../outline/drawing.ts";

/** Gathers what a reader finds, within the limits. */
export class DrawingBuilder {
  private readonly strokes: Stroke[] = [];
  private readonly leftOut = new Map<string, number>();
  private readonly layers = new Set<string>();
  private readonly chosen?: readonly string[];
  private visits = 0;

  constructor(chosen?: readonly string[]) {
    this.chosen = chosen;
  }

  /** Counts one entity, with every copy that a block or a `use` makes of it. */
  visit(depth: number, copies: number = 1): void {
    if (depth > FILE_LIMITS.nesting)
      throw new InputError(
        `blocks or uses are nested deeper than the limit of ${FILE_LIMITS.nesting}, or hold themselves`,
      );
    if ((this.visits += copies) > FILE_LIMITS.elements)
      throw new InputError(
        `with its blocks or uses expanded, the drawing passes the limit of ${FILE_LIMITS.elements} entities`,
      );
  }

  leaveOut(kind: string): void {
    this.leftOut.set(kind, (this.leftOut.get(kind) ?? 0) + 1);
  }

  /** A hidden layer counts only where it is chosen by name. */
  add(arcs: () => readonly Arc[], map: Affine, names: readonly string[], hiddenBy?: readonly string[]): void {
    for (const name of names) this.layers.add(name);
    const isChosen = (name: string): boolean =>
      this.chosen?.some((other) => other.toLowerCase() === name.toLowerCase()) ?? false;
    if (hiddenBy && !hiddenBy.some(isChosen)) return this.leaveOut("hidden");
    if (this.chosen && !names.some(isChosen)) return this.leaveOut("other layers");
    for (const arc of arcs()) {
      const mapped = mapArc(map, arc);
      if (!mapped.every((point) => point[2] > 0 && point.every((value) => Math.abs(value) < 1e30)))
        throw new InputError("this curve has a number that is far too large, or no number");
      if (this.strokes.push({ arc: mapped, names }) > FILE_LIMITS.arcs)
        throw new InputError(`the drawing passes the limit of ${FILE_LIMITS.arcs} lines and arcs`);
    }
  }

  finish(units?: string): Drawing {
    const all = [...this.layers];
    const unknown = this.chosen?.find((name) => !all.some((other) => other.toLowerCase() === name.toLowerCase()));
    if (unknown !== undefined)
      throw new InputError(`no curve lies on a layer ${quote(unknown)}; ${suggest(unknown, all)}`);
    return { strokes: this.strokes, layers: all, units, leftOut: Object.fromEntries(this.leftOut) };
  }
}
