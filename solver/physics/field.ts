import type { Box } from "../../geometry/box.ts";
import type { Range } from "../../geometry/curve.ts";

/** A batch of physical points. */
export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** On a boundary, the outward normal. */
  readonly nx?: Float64Array;
  readonly ny?: Float64Array;
  /** A short step into the element, in x and y. Data that jumps at a point is read from that side. */
  readonly inward?: readonly Float64Array[];
  /** Where a solution is known, its jet: the value, the x derivative and the y derivative of each component in turn. */
  readonly jet?: readonly Float64Array[];
  /** Where a heat problem has been solved, its values, as the only entry. */
  readonly temperature?: readonly Float64Array[];
  /** Where the error has been estimated, its map. */
  readonly estimate?: Float64Array;
}

/** Some functions of position, evaluated for a whole batch. The next call may overwrite the arrays returned. */
export type Field = (at: Points) => readonly Float64Array[];

export const BREAKS = { none: 0, few: 1, many: 2 } as const;

/** What is known of one function over a box, without sampling it. */
export interface Bound {
  readonly low: number;
  readonly high: number;
  /** A bound on the part of it that a few Gauss points might miss. */
  readonly doubt: number;
  /** How many jumps or kinks that part may hold. With none, it is a narrow peak. */
  readonly breaks: (typeof BREAKS)[keyof typeof BREAKS];
}

/** Some functions whose jumps and peaks can be searched for. */
export interface Data {
  /** They need not be finite. */
  readonly values: Field;
  /** Whole numbers that change wherever one of the functions switches from one formula to another. */
  readonly levels: Field;
  /** On a side, `angles` holds the direction of the normal. */
  bound(box: Box, angles?: Range): readonly Bound[];
  /** So many of the first functions are a material's. They count wherever they change, and not by their integral. */
  readonly materials: number;
}
