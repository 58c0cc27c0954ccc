/** A batch of physical points. */
export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** On a boundary, the outward normal. */
  readonly nx?: Float64Array;
  readonly ny?: Float64Array;
  /** Where a solution is known, its jet: the value, the x derivative and the y derivative of each component in turn. */
  readonly jet?: readonly Float64Array[];
}

/** Some functions of position, evaluated for a whole batch. The next call may overwrite the arrays returned. */
export type Field = (at: Points) => readonly Float64Array[];
