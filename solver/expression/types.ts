// Expressions as a problem gives them.

/** A number, maths in x and y, or a function. On a boundary, the outward normal nx, ny is known too. */
export type Expression = number | string | ((x: number, y: number, nx: number, ny: number) => number | boolean);

/** One expression for Poisson, and [x, y] for elasticity. */
export type Components = Expression | readonly Expression[];

/** A number, or an expression in the constants of `define`. */
export type Coordinate = number | string;
