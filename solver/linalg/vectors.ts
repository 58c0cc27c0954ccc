/** A vector of the given size that starts with the listed entries of x. */
export function gather(x: Float64Array, sources: Int32Array, size: number = sources.length): Float64Array {
  const y = new Float64Array(size);
  for (let k = 0; k < sources.length; k++) y[k] = x[sources[k]];
  return y;
}

/** A vector of the given size that has the entries of x at some places. */
export function scatter(x: Float64Array, places: Int32Array, size: number): Float64Array {
  const y = new Float64Array(size);
  x.forEach((value, k) => (y[places[k]] = value));
  return y;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The same for short lists. It stands apart so that `dot` is compiled for one kind of array. */
export function shortDot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** a + factor b. */
export function combine(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) out[i] = a[i] + factor * b[i];
  return out;
}

export function concatenate(a: Float64Array, b: Float64Array): Float64Array {
  const joined = new Float64Array(a.length + b.length);
  joined.set(a);
  joined.set(b, a.length);
  return joined;
}

export const norm = (a: Float64Array): number => Math.sqrt(dot(a, a));

/** x += factor y, in place, as far as y reaches. */
export function addScaled(x: Float64Array, factor: number, y: Float64Array): void {
  for (let i = 0; i < y.length; i++) x[i] += factor * y[i];
}

/** x = factor x + y, in place. */
export function scaleAndAdd(x: Float64Array, factor: number, y: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] = factor * x[i] + y[i];
  return x;
}

/** The greatest magnitude of an entry. */
export const largestOf = (a: Float64Array): number => a.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
