import { InputError } from "../../src/base/errors.ts";
import { quote } from "../../src/base/suggest.ts";
import { type Box, formatPoint } from "../box.ts";
import type { Point } from "../curve.ts";
import { type Arc, samplesOf } from "./arcs.ts";

/** An arc with the names that it goes by: its layer, its ids, or its loop's name. */
export interface Stroke {
  readonly arc: Arc;
  readonly names: readonly string[];
  /** The region that its loop is filled with. */
  readonly region?: string;
  /** Drawn with dashes or dots, as construction lines are. */
  readonly isDashed?: boolean;
  /** Painted so that it does not show on a white page, as a background is. */
  readonly isBlank?: boolean;
}

/** The curves of a file or an outline, in any order and direction. */
export interface Drawing {
  readonly strokes: readonly Stroke[];
  /** What `layers` could choose from. */
  readonly layers?: readonly string[];
  /** The colours of the strokes, as "#rrggbb", which `layers` can choose too. */
  readonly colours?: readonly string[];
  readonly units?: string;
  /** The sheet that it is drawn on. */
  readonly page?: Box;
  /** What the reader could not take as the file means it. */
  readonly warnings?: readonly string[];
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
