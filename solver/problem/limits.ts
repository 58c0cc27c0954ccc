/** Bounds on a problem. Each lies far above real use, and is checked before the memory is taken. */
export const LIMITS = {
  /** Samples of one line. */
  linePoints: 100_000,
  /** Modes of one problem. */
  modes: 1000,
  /** Halvings of every patch. */
  split: 7,
  /** Default for the estimated memory, in gigabytes. */
  memory: 8,
} as const;
