import { InputError, requireInteger } from "../base/errors.ts";

/** The highest degree accepted anywhere. The duals are validated up to degree 8. */
export const MAX_DEGREE = 12;

/** A distinct knot and the number of times that it is repeated. */
export interface Knot {
  readonly knot: number;
  readonly multiplicity: number;
}

/** An open knot vector Θ with its degree p: both ends stand p + 1 times, and no knot more often. */
export class KnotVector {
  readonly degree: number;
  readonly knots: Float64Array;
  /** The number n of B-splines. */
  readonly count: number;
  /** For each element (a knot span that is not empty), the index of the last knot at its left end. */
  readonly spans: Int32Array;

  constructor(degree: number, knots: ArrayLike<number>) {
    requireInteger("the degree", degree, 1, MAX_DEGREE);
    this.degree = degree;
    this.knots = new Float64Array(knots);
    this.count = knots.length - degree - 1;
    checkOpen(degree, this.knots);
    const spans: number[] = [];
    for (let k = degree; k < this.count; k++) if (knots[k] < knots[k + 1]) spans.push(k);
    this.spans = new Int32Array(spans);
  }

  /** The open knot vector on [start, end] with the given interior knots, in any order. */
  static open(degree: number, start: number, end: number, interior: readonly Knot[] = []): KnotVector {
    requireInteger("the degree", degree, 1, MAX_DEGREE);
    const ends = [start, end].map((knot) => ({ knot, multiplicity: degree + 1 }));
    const knots: number[] = [];
    for (const { knot, multiplicity } of [ends[0], ...interior.toSorted((a, b) => a.knot - b.knot), ends[1]]) {
      for (let i = 0; i < multiplicity; i++) knots.push(knot);
    }
    return new KnotVector(degree, knots);
  }

  /** Equal elements on [start, end], joined with full smoothness. */
  static uniform(degree: number, elements: number, start: number = 0, end: number = 1): KnotVector {
    requireInteger("the degree", degree, 1, MAX_DEGREE);
    requireInteger("the number of elements", elements, 1);
    const knot = (i: number): number => (i >= elements ? end : start + ((end - start) * Math.max(i, 0)) / elements);
    return new KnotVector(
      degree,
      new Float64Array(elements + 2 * degree + 1).map((_, i) => knot(i - degree)),
    );
  }

  get start(): number {
    return this.knots[0];
  }

  get end(): number {
    return this.knots[this.count];
  }

  /** The distinct knots, ends included. */
  breakpoints(): number[] {
    const breaks: number[] = [];
    for (const span of this.spans) breaks.push(this.knots[span]);
    breaks.push(this.end);
    return breaks;
  }

  /** The distinct knots between the ends. */
  interior(): Knot[] {
    const { spans, knots } = this;
    const interior: Knot[] = [];
    for (let e = 1; e < spans.length; e++)
      interior.push({ knot: knots[spans[e]], multiplicity: spans[e] - spans[e - 1] });
    return interior;
  }

  /** The span k with θ_k ≤ t < θ_(k+1), or the nearest one. B-splines k − p to k live on it. */
  span(t: number): number {
    return findSpan(this.knots, this.degree, t);
  }

  /** The distinct knot nearest to t. */
  nearest(t: number): number {
    const k = this.span(t);
    return t - this.knots[k] <= this.knots[k + 1] - t ? this.knots[k] : this.knots[k + 1];
  }

  /** How often t stands among the knots. */
  multiplicity(t: number): number {
    const last = t === this.end ? this.knots.length - 1 : this.span(t);
    let first = last;
    while (this.knots[first] === t) first--;
    return last - first;
  }

  /** The knot vector in which each given knot stands at least as often as asked. */
  insert(knots: readonly Knot[]): KnotVector {
    if (knots.length === 0) return this;
    const merged = new Map<number, number>();
    for (const { knot, multiplicity } of [...this.interior(), ...knots]) {
      if (!(knot > this.start && knot < this.end)) {
        throw new InputError(`a new knot must lie between ${this.start} and ${this.end}, not at ${knot}`);
      }
      requireInteger(`the multiplicity of ${knot}`, multiplicity, 1, this.degree + 1);
      merged.set(knot, Math.max(multiplicity, merged.get(knot) ?? 0));
    }
    const interior = Array.from(merged, ([knot, multiplicity]) => ({ knot, multiplicity }));
    return KnotVector.open(this.degree, this.start, this.end, interior);
  }

  /** The knot vector of a higher degree with the same smoothness at every knot. */
  elevate(degree: number): KnotVector {
    requireInteger("the new degree", degree, this.degree, MAX_DEGREE);
    const rise = degree - this.degree;
    const interior = this.interior().map(({ knot, multiplicity }) => ({ knot, multiplicity: multiplicity + rise }));
    return KnotVector.open(degree, this.start, this.end, interior);
  }

  /** The open knot vector of the same splines on the part [start, end]. */
  restrict(start: number, end: number): KnotVector {
    const interior = this.knots.subarray(this.span(start) + 1, this.span(end) + 1).filter((t) => t < end);
    const knots = new Float64Array(interior.length + 2 * this.degree + 2).fill(start).fill(end, -this.degree - 1);
    knots.set(interior, this.degree + 1);
    return new KnotVector(this.degree, knots);
  }

  /** For each B-spline, the first and the last B-spline that share an element with it. */
  overlaps(): { first: Int32Array; last: Int32Array } {
    const first = new Int32Array(this.count).fill(this.count);
    const last = new Int32Array(this.count);
    for (const span of this.spans) {
      for (let i = span - this.degree; i <= span; i++) {
        first[i] = Math.min(first[i], span - this.degree);
        last[i] = span;
      }
    }
    return { first, last };
  }
}

/** `KnotVector.span` for bare knots, which need not be open. */
export function findSpan(knots: ArrayLike<number>, degree: number, t: number): number {
  let low = degree;
  let high = knots.length - degree - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (t < knots[middle]) high = middle;
    else low = middle;
  }
  return low;
}

/** Checks that there are enough knots, all finite and in order. */
export function checkOrdered(degree: number, knots: ArrayLike<number>): void {
  if (knots.length < 2 * degree + 2) {
    throw new InputError(`degree ${degree} needs at least ${2 * degree + 2} knots, not ${knots.length}`);
  }
  for (let i = 0; i < knots.length; i++) {
    if (!Number.isFinite(knots[i])) throw new InputError(`knots must be finite, but one is ${knots[i]}`);
    if (i > 0 && knots[i] < knots[i - 1]) {
      throw new InputError(`knots must not decrease, but ${knots[i]} follows ${knots[i - 1]}`);
    }
  }
}

function checkOpen(degree: number, knots: Float64Array): void {
  checkOrdered(degree, knots);
  const last = knots.length - 1;
  if (knots[0] !== knots[degree] || knots[last] !== knots[last - degree]) {
    throw new InputError(`for degree ${degree}, the first and the last knot must each stand ${degree + 1} times`);
  }
  for (let i = degree + 1; i <= last; i++) {
    if (knots[i] === knots[i - degree - 1]) {
      throw new InputError(`the knot ${knots[i]} stands more than ${degree + 1} times, the most for degree ${degree}`);
    }
  }
}

/** For each B-spline, the mean of its inner knots. With these as coefficients, the spline is t itself. */
export function grevillePoints({ knots, degree, count }: KnotVector): number[] {
  return Array.from(
    { length: count },
    (_, i) => knots.subarray(i + 1, i + degree + 1).reduce((a, b) => a + b) / degree,
  );
}
