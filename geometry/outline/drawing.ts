import { InputError } from "../../src/base/errors.ts";
import { quote, suggest } from "../../src/base/suggest.ts";
import { formatPoint } from "../box.ts";
import type { Point } from "../curve.ts";
import { FILE_LIMITS } from "../limits.ts";
import { type Affine, type Arc, mapArc, samplesOf } from "./arcs.ts";

/** An arc with the names that it goes by: its layer, its ids, or its loop's name. */
export interface Stroke {
  readonly arc: Arc;
  readonly names: readonly string[];
  /** The region that its loop is filled with. */
  readonly region?: string;
}

/** The curves of a file or an outline, in any order and direction. */
export interface Drawing {
  readonly strokes: readonly Stroke[];
  /** What `layers` could choose from. */
  readonly layers?: readonly string[];
  readonly units?: string;
  /** How many things of each kind were passed over. */
  readonly leftOut?: Readonly<Record<string, number>>;
}

export interface DrawingOptions {
  /** Takes only these layers of a DXF, or the elements with these ids or labels of an SVG. */
  layers?: readonly string[];
  /** Multiplies every coordinate. */
  scale?: number;
}

/** A drawing that gives no patches. Its place holds a sketch, so that the fault can be shown. */
export function drawingFault({ strokes, layers = [] }: Drawing, point: Point, what: string): InputError {
  const shown = layers.slice(0, 12).map(quote).join(", ") + (layers.length > 12 ? ", …" : "");
  const remedy = layers.length > 1 ? `mend it, or choose among the layers ${shown}` : "mend it there";
  const lines = strokes.map(({ arc }) => samplesOf(arc, 8));
  return new InputError(
    `${what} at ${formatPoint(point)}; a drawing must be closed loops that do not touch, so ${remedy}`,
    { sketch: { lines, point } },
  );
}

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
