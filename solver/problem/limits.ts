/** Bounds on a problem. Each lies far above real use, and is checked before the memory is taken. */
export const LIMITS = {
  /** Characters of one expression. */
  expressionLength: 20_000,
  /** Levels of parentheses in one expression. */
  parentheses: 64,
  /** Levels of operations in one expression, with its `define` names expanded. */
  expressionDepth: 600,
  /** Distinct terms of all expressions, after expanding `define` and differentiating. */
  expressionTerms: 200_000,
  /** Samples of one line. */
  linePoints: 100_000,
  /** Modes of one problem. */
  modes: 1000,
  /** Default for the estimated memory, in gigabytes. */
  memory: 8,
} as const;
