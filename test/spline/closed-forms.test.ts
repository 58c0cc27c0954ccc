// The worked example and the closed forms of Stöckler's paper, with its 1-based indices.
import * as fc from "fast-check";
import { expect, test } from "vitest";
import * as spline from "../../src/index.ts";
import { knotVectors, plainBSpline } from "../support/knots.ts";
import { expectClose, largest, range } from "../support/numbers.ts";

const dense = (rows, columns, entry) => range(rows, 1).map((i) => range(columns, 1).map((j) => entry(i, j) ?? 0));
const placed = (rows, divisor) => dense(3, 12, (i, j) => (rows[i - 1][j] ?? 0) / divisor);

/** I − Γ S. */
function defect(knots) {
  const identity = spline.differenceProduct(knots, 0);
  return identity.plus(spline.gramMatrix(knots).times(spline.approximateDualMatrix(knots)), -1);
}

test("the 3 × 12 example: A and both right inverses", () => {
  const knots = new spline.KnotVector(1, [0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 8, 9, 10, 11, 12, 12]);
  const coarse = [
    { knot: 3, multiplicity: 1 },
    { knot: 8, multiplicity: 2 },
  ];
  const inverse = (kind) => spline.rightInverse(knots, coarse, kind).transpose().toDense();
  expectClose(
    spline.collocationMatrix(knots, coarse).toDense(),
    placed(
      [
        { 2: 1, 3: 4, 4: 1 },
        { 8: 3, 9: 3 },
        { 8: -9, 9: 9 },
      ],
      6,
    ),
    1e-14,
  );
  expectClose(
    inverse("moore-penrose"),
    placed(
      [
        { 2: 1, 3: 4, 4: 1 },
        { 8: 3, 9: 3 },
        { 8: -1, 9: 1 },
      ],
      3,
    ),
    1e-14,
  );
  expectClose(inverse("submatrix"), placed([{ 3: 9 }, { 8: 6, 9: 6 }, { 8: -2, 9: 2 }], 6), 1e-14);
});

test("m = 2: S, Z, κ and the diagonal U", () => {
  fc.assert(
    fc.property(knotVectors({ maxDegree: 1, simple: true, minKnots: 4 }), ({ knots }) => {
      const n = knots.count;
      const gap = (i, j) => knots.knots[i - 1] - knots.knots[j - 1];
      const alpha = (j) => (j === 0 || j === n ? 0 : gap(j + 2, j + 1) ** 2 / gap(j + 3, j));
      const beta = (j) => (-2 * gap(j + 2, j + 1) ** 2) / (gap(j + 2, j) * gap(j + 3, j) * gap(j + 3, j + 1));
      const diagonal = (j) => 2 / gap(j + 2, j) + (2 * (alpha(j - 1) + alpha(j))) / gap(j + 2, j) ** 2;
      const s = dense(n, n, (i, j) => [diagonal, beta][Math.abs(i - j)]?.(Math.min(i, j)));
      expectClose(spline.approximateDualMatrix(knots).toDense(), s, 1e-13);

      const z = spline.SparseMatrix.fromRows(n - 2, n, (row, sum) => {
        const [a, b] = [gap(row + 3, row + 2), gap(row + 4, row + 3)];
        [(a * b * b) / (a + b), -a * b, (a * a * b) / (a + b)].forEach((value, i) => sum.add(row + i, value / 18));
      }).transpose();
      const product = z.times(spline.differenceMatrix(knots, 1)).times(spline.differenceMatrix(knots, 0));
      expectClose(product.toDense(), defect(knots).toDense(), 1e-12);

      const chosen = range(n - 2, 3).filter((l) => l % 2 === 1);
      const coarse = chosen.map((l) => ({ knot: knots.knots[l - 1], multiplicity: 1 }));
      const kappa = (l) => (gap(l, l - 1) * gap(l + 1, l)) ** 2 / (18 * gap(l + 1, l - 1));
      const b = dense(chosen.length, n - 2, (i, j) => (j === chosen[i - 1] - 2 ? kappa(j + 2) : 0));
      expectClose(spline.defectMatrix(knots, coarse).toDense(), b, 1e-12);
      const u = dense(n - 2, n - 2, (i, j) =>
        i === j && chosen.includes(j + 2) ? kappa(j + 2) / plainBSpline(knots.knots, 3, j - 1, knots.knots[j + 1]) : 0,
      );
      for (const form of ["paper", "symmetric"])
        expectClose(spline.enhancementMatrix(knots, coarse, { form }).toDense(), u, 1e-12);
    }),
  );
});

const mu = (a, b, c, d) =>
  ((b ** 2 * (a + b + c) ** 2 + a * (a + b) * (b + c) * c) * d ** 4) / (600 * (a + b + c + d) * (b + c + d) * (c + d));

function kappa3(b, c, d, e) {
  const [bc, cd, de, bcd, cde, all] = [b + c, c + d, d + e, b + c + d, c + d + e, b + c + d + e];
  const terms = [
    c ** 2 * bc * cd * de ** 3 * bcd ** 2,
    c ** 2 * d ** 3 * bc * cde * all ** 2,
    c ** 2 * d * bc * de ** 2 * bcd ** 2 * cde,
    c ** 2 * d ** 2 * bc * cd * de * all ** 2,
    b * c ** 2 * d ** 2 * de ** 2 * bcd * all,
    b * d ** 2 * bc ** 2 * cd * de ** 2 * cde,
    b ** 2 * c * d ** 2 * de ** 3 * bcd,
    b ** 2 * c * d ** 3 * de ** 2 * all,
  ];
  return terms.reduce((x, y) => x + y) / (600 * bcd * all * cd * cde);
}

test("m = 3: μ, κ and ν, and the factor 2 of A", () => {
  fc.assert(
    fc.property(knotVectors({ minDegree: 2, maxDegree: 2, simple: true, minKnots: 3 }), ({ knots }) => {
      for (const l of range(knots.count - 3, 4)) {
        const knot = knots.knots[l - 1];
        const coarse = [{ knot, multiplicity: 1 }];
        const [a, b, c, d, e, f] = range(6, l - 3).map((j) => knots.knots[j] - knots.knots[j - 1]);
        const w = { [l - 4]: mu(a, b, c, d), [l - 3]: kappa3(b, c, d, e), [l - 2]: mu(f, e, d, c) };
        expectClose(
          spline.defectMatrix(knots, coarse).toDense(),
          dense(1, knots.count - 3, (_, j) => w[j]),
          1e-11,
        );
        const values = dense(1, knots.count - 3, (_, j) => 2 * plainBSpline(knots.knots, 5, j - 1, knot));
        expectClose(spline.collocationMatrix(knots, coarse).toDense(), values, 1e-13);
      }
    }),
  );
});

test("w has the stated support, and w P_m is the whole defect of the truncated power", () => {
  fc.assert(
    fc.property(knotVectors({ maxDegree: 5, minKnots: 1 }), ({ knots }) => {
      const m = knots.degree + 1;
      const [whole, differences] = [defect(knots).transpose(), spline.differenceProduct(knots, m).transpose()];
      for (const { knot, multiplicity } of knots.interior()) {
        const l = knots.knots.indexOf(knot) + 1;
        spline
          .defectMatrix(knots, [{ knot, multiplicity }])
          .toDense()
          .forEach((w, nu) => {
            const support = range(w.length, 1).filter((k) => w[k - 1] !== 0);
            expect(support).toEqual(range(w.length, 1).filter((k) => k >= l - 2 * m + 1 + multiplicity && k <= l - 2));
            const c = spline.truncatedPowerCoefficients(knots, knot, m - 1 - nu);
            const expected = whole.apply(c);
            expect(largest(differences.apply(w).map((value, k) => value - expected[k]))).toBeLessThan(
              1e-11 * largest(c),
            );
          });
      }
    }),
  );
});
