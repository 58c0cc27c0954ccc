export function factorial(n: number): number {
  let product = 1;
  for (let k = 2; k <= n; k++) product *= k;
  return product;
}

export function binomial(n: number, k: number): number {
  let product = 1;
  for (let i = 1; i <= k; i++) product = (product * (n - k + i)) / i;
  return product;
}

/**
 * Returns F_ν as a function of `count` sorted arguments, which it reads from `values[first]` on. F_ν sums, over all
 * sets of ν disjoint pairs, the product of their squared differences.
 *
 * Multiplied out, each term has `a` arguments squared and 2 (ν − a) to the first power, so F_ν is a short sum of
 * monomial symmetric polynomials, which one pass over the arguments builds. Centring on the median keeps clustered
 * knots from cancelling.
 */
export function pairingSum(pairs: number, count: number): (values: Float64Array, first: number) => number {
  const stride = 2 * pairs + 1;
  const monomials = new Float64Array((pairs + 1) * stride);
  const factors = Array.from({ length: pairs + 1 }, (_, a) => {
    const b = pairs - a;
    return ((-1) ** b * factorial(2 * b) * factorial(a) * binomial(count - a - 2 * b, a)) / factorial(b);
  });
  return (values, first) => {
    const median = values[first + (count >> 1)];
    for (let i = 1; i < monomials.length; i++) monomials[i] = 0;
    monomials[0] = 1;
    // Each argument joins a term to the first power, squared, or not at all.
    for (let i = 0; i < count; i++) {
      const x = values[first + i] - median;
      for (let a = pairs; a >= 0; a--) {
        for (let singles = 2 * (pairs - a); singles >= 0; singles--) {
          const at = a * stride + singles;
          if (singles > 0) monomials[at] += x * monomials[at - 1];
          if (a > 0) monomials[at] += x * x * monomials[at - stride];
        }
      }
    }
    // Weight the terms of total degree 2ν.
    let sum = 0;
    for (let a = 0; a <= pairs; a++) sum += factors[a] * monomials[a * stride + 2 * (pairs - a)];
    return sum;
  };
}
