// Solutions r^λ f(θ) round a point where wedges of material meet. With e and t the radial and the tangential unit vector,
// D the moduli, and splines f and g in θ,
//
//     Q(λ) = λ² A + λ (B − Bᵀ) − C,    A = ∫ g (e·D·e) f dθ,    B = ∫ g (e·D·t) f′ dθ,    C = ∫ g′ (t·D·t) f′ dθ.
//
// Without loads Q(λ) f = 0, which gives the exponents. Loads t on the wedges' edges give Q(1) f = −t.
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import { range } from "../../src/base/collections.ts";
import { findSpan, type Knot, KnotVector } from "../../src/spline/knots.ts";
import { quadrature, type QuadratureTable, subdivide } from "../../src/spline/table.ts";
import { SMOOTH_JOINT } from "../constraints/roller.ts";
import { shortDot } from "../linalg/vectors.ts";

type Rows = readonly (readonly number[])[];

/** Wedges side by side, anticlockwise from θ = 0. */
export interface Corner {
  /** Each with `Moduli.matrix`, times its thickness. */
  readonly wedges: readonly { readonly angle: number; readonly moduli: Rows; readonly isIsotropic: boolean }[];
  /** On the first and the last edge, orthonormal directions in which the solution is held. */
  readonly holds: readonly Rows[];
  /** If the last edge is bonded to the first, the matrix that takes f there from f at θ = 0. */
  readonly closure?: Rows;
}

/** What acts on a corner. */
export interface CornerData {
  /** On each edge, of which there is one more than there are wedges. */
  readonly loads: Rows;
  /** On the first and the last edge, the radial derivative of the held values. */
  readonly slopes: Rows;
}

/** These give the exponents of the tests to five digits. */
const DEGREE = 6;
const ELEMENT = { isotropic: Math.PI / 4, other: Math.PI / 12 };

export class AngularProblem {
  private readonly corner: Corner;
  private readonly components: number;
  private readonly edges: readonly number[];
  private readonly knots: KnotVector;
  private readonly table: QuadratureTable;
  /** A, B − Bᵀ and C; and the matrix that gives all coefficients from the free ones. */
  private readonly matrices: readonly Matrix[];
  private readonly expansion: Matrix;

  constructor(corner: Corner) {
    const edges = [0];
    const inner: Knot[] = [];
    for (const { angle, isIsotropic } of corner.wedges) {
      const start = edges.at(-1)!;
      const breaks = subdivide(
        [start, start + angle],
        Math.ceil(angle / ELEMENT[isIsotropic ? "isotropic" : "other"] - 1e-6),
      );
      inner.push(...breaks.slice(0, -1).map((knot, k) => ({ knot, multiplicity: k === 0 ? DEGREE : 1 })));
      edges.push(start + angle);
    }
    this.corner = corner;
    this.components = corner.wedges[0].moduli.length / 2;
    this.edges = edges;
    this.knots = KnotVector.open(DEGREE, 0, edges.at(-1)!, inner.slice(1));
    this.table = quadrature(this.knots, DEGREE + 2);
    this.matrices = this.assemble();
    this.expansion = this.freeCoefficients();
  }

  /** The least real part above zero of any exponent. */
  leastExponent(): number {
    const [a, skew, c] = this.matrices.map((matrix) => this.reduced(matrix));
    const size = a.rows;
    // With h = λ f, this is an ordinary eigenproblem of twice the size.
    const companion = Matrix.zeros(2 * size, 2 * size)
      .setSubMatrix(Matrix.eye(size), 0, size)
      .setSubMatrix(solve(a, c), size, 0)
      .setSubMatrix(solve(a, skew).neg(), size, size);
    // Exponents come in pairs ±λ. Each free shift has a pair at 0, which rounding may have moved.
    const sizes = new EigenvalueDecomposition(companion).realEigenvalues.map(Math.abs).toSorted((x, y) => x - y);
    return sizes[2 * this.freeShifts()];
  }

  private freeShifts(): number {
    const { holds, closure } = this.corner;
    if (closure) return closure.filter((row, c) => row[c] === 1).length;
    return this.components - orthonormal(holds.flat()).length;
  }

  /** For each wedge, the flux of r^λ f(θ) at r = 1 and some angles, under data that grow as r^(λ − 1). */
  fluxesUnder({ loads, slopes }: CornerData, exponent: number): number[][][] {
    const { components, knots, edges, expansion } = this;
    const [a, skew, c] = this.matrices;
    const whole = Matrix.mul(a, exponent ** 2)
      .add(Matrix.mul(skew, exponent))
      .sub(c);
    const onNodes = (nodes: readonly number[], vectors: Rows): Matrix => {
      const column = Matrix.zeros(whole.rows, 1);
      vectors.forEach((vector, k) => vector.forEach((value, d) => column.set(nodes[k] * components + d, 0, value)));
      return column;
    };
    const nodes = edges.map((edge, k) => (k === edges.length - 1 ? knots.count - 1 : knots.span(edge) - DEGREE));
    const lift = onNodes([0, knots.count - 1], slopes);
    const load = expansion.transpose().mmul(onNodes(nodes, loads).add(whole.mmul(lift)).neg());
    const f = expansion
      .mmul(solve(this.reduced(whole), load))
      .add(lift)
      .getColumn(0);

    const { points, first, basis, width } = this.table;
    const fluxes = this.corner.wedges.map((): number[][] => []);
    points.forEach((angle, q) => {
      const spline = (d: number, order: number): number =>
        range(width).reduce(
          (sum, j) => sum + basis[(2 * q + order) * width + j] * f[(first[q] + j) * components + d],
          0,
        );
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const gradient = range(components).flatMap((d) => {
        const [radial, tangential] = [exponent * spline(d, 0), spline(d, 1)];
        return [cos * radial - sin * tangential, sin * radial + cos * tangential];
      });
      const wedge = findSpan(edges, 0, angle);
      fluxes[wedge].push(
        this.corner.wedges[wedge].moduli.map((row) => row.reduce((sum, entry, k) => sum + entry * gradient[k], 0)),
      );
    });
    return fluxes;
  }

  private reduced(matrix: Matrix): Matrix {
    return this.expansion.transpose().mmul(matrix).mmul(this.expansion);
  }

  private assemble(): Matrix[] {
    const { components } = this;
    const { points, weights, first, basis, width } = this.table;
    const size = this.knots.count * components;
    const [a, b, c] = range(3).map(() => range(size).map(() => new Float64Array(size)));
    points.forEach((angle, q) => {
      const { moduli } = this.corner.wedges[findSpan(this.edges, 0, angle)];
      const e = [Math.cos(angle), Math.sin(angle)];
      const t = [-e[1], e[0]];
      for (let row = 0; row < components; row++) {
        for (let column = 0; column < components; column++) {
          const block = (left: number[], right: number[]): number =>
            weights[q] *
            range(4).reduce(
              (sum, k) => sum + left[k >> 1] * moduli[2 * row + (k >> 1)][2 * column + (k % 2)] * right[k % 2],
              0,
            );
          const [ee, et, tt] = [block(e, e), block(e, t), block(t, t)];
          for (let i = 0, values = 2 * width * q, slopes = values + width; i < width; i++) {
            for (let j = 0; j < width; j++) {
              const m = (first[q] + i) * components + row;
              const n = (first[q] + j) * components + column;
              a[m][n] += basis[values + i] * ee * basis[values + j];
              b[m][n] += basis[values + i] * et * basis[slopes + j];
              c[m][n] += basis[slopes + i] * tt * basis[slopes + j];
            }
          }
        }
      }
    });
    return [new Matrix(a), new Matrix(b).sub(new Matrix(b).transpose()), new Matrix(c)];
  }

  private freeCoefficients(): Matrix {
    const { components, corner } = this;
    const last = this.knots.count - 1;
    const columns: number[][] = [];
    for (let node = 0; node <= last - Number(Boolean(corner.closure)); node++) {
      const held = node === 0 ? corner.holds[0] : node === last ? corner.holds[1] : [];
      const units = range(components).map((c) => range(components).map((d) => Number(c === d)));
      for (const direction of orthonormal([...held, ...units]).slice(held.length)) {
        const column = range((last + 1) * components).map((k) => direction[k - node * components] ?? 0);
        if (node === 0) corner.closure?.forEach((row, c) => (column[last * components + c] = shortDot(row, direction)));
        columns.push(column);
      }
    }
    return new Matrix(columns).transpose();
  }
}

/** Gram–Schmidt on some unit vectors, which leaves out those within a smooth joint's angle of the others. */
export function orthonormal(vectors: Rows): number[][] {
  const found: number[][] = [];
  for (const vector of vectors) {
    const rest = vector.map((value, c) =>
      found.reduce((left, other) => left - shortDot(vector, other) * other[c], value),
    );
    const length = Math.hypot(...rest);
    if (length > SMOOTH_JOINT) found.push(rest.map((value) => value / length));
  }
  return found;
}
