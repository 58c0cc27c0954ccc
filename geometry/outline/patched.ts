import type { FaceMap } from "../graph/faces.ts";
import type { Stroke } from "../strokes/drawing.ts";
import type { Filling } from "./filling.ts";
import type { Names } from "./names.ts";
import type { Tiling } from "./tiling.ts";

/** What either reading of a drawing gives: its patches, and all that was decided on the way. */
export interface Patched {
  /** In the model's coordinates. */
  readonly map: FaceMap;
  readonly filling: Filling;
  readonly names: Names;
  readonly tilings: readonly Tiling[];
  /** The size of the tilings, and the factor that is still to be applied to them. */
  readonly size: number;
  readonly scale: number;
  readonly leftOut: Readonly<Record<string, number>>;
  readonly omitted: readonly Stroke[];
  readonly warnings: readonly string[];
}
