/** Bounds on expressions. Each lies far above real use, and is checked before the memory is taken. */
export const EXPRESSION_LIMITS = {
  /** Characters of one expression. */
  expressionLength: 20_000,
  /** Levels of parentheses in one expression. */
  parentheses: 64,
  /** Levels of operations in one expression, with its `define` names expanded. */
  expressionDepth: 600,
  /** Distinct terms of all expressions, after expanding `define` and differentiating. */
  expressionTerms: 200_000,
} as const;
