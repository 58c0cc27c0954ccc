// Solutions r^λ f(θ) round a point where wedges of material meet. With e and t the radial and the tangential unit vector,
// D the moduli, and splines f and g in θ,
//
//     Q(λ) = λ² A + λ (B − Bᵀ) − C,    A = ∫ g (e·D·e) f dθ,    B = ∫ g (e·D·t) f′ dθ,    C = ∫ g′ (t·D·t) f′ dθ.
//
// Without loads Q(λ) f = 0, which gives the exponents. Loads t on the wedges' edges give Q(1) f = −t.
//
// On an axis of revolution the wedges are cones. The integrals then have the weight cos θ, the hoop strain f₁ / cos θ joins
// t f′, and λ + ½ takes the place of λ, with C + A / 4 − (B + Bᵀ) / 2 for C.
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import { range } from "../../src/base/collections.ts";
import { findSpan, type Knot, KnotVector } from "../../src/spline/knots.ts";
import { quadrature, type QuadratureTable, subdivide } from "../../src/spline/table.ts";
import { SMOOTH_JOINT } from "../constraints/roller.ts";
import { shortDot } from "../linalg/vectors.ts";

type Rows = readonly (readonly number[])[];

interface Wedge {
  readonly angle: number;
  /** `Moduli.matrix`, times the thickness. */
  readonly moduli: Rows;
  readonly isIsotropic: boolean;
  /** In an elastic cone, the flux and then the hoop stress that a unit hoop strain gives. */
  readonly hoop?: readonly number[];
}

/** Wedges side by side, anticlockwise from θ = 0. */
export interface Corner {
  readonly wedges: readonly Wedge[];
  /** On the first and the last edge, orthonormal directions in which the solution is held. */
  readonly holds: readonly Rows[];
  /** If the last edge is bonded to the first, the matrix that takes f there from f at θ = 0. */
  readonly closure?: Rows;
  /** On an axis of revolution, the angle from x to the first edge. */
  readonly cone?: { readonly start: number };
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
    return sizes[2 * this.freeShifts()] - (this.corner.cone ? 0.5 : 0);
  }

  private freeShifts(): number {
    const { holds, closure, cone } = this.corner;
    // A body of revolution can shift only along its axis, which is the last component.
    if (cone) return Number(holds.flat().every((direction) => Math.abs(direction.at(-1)!) < SMOOTH_JOINT));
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
    const { wedges, cone } = this.corner;
    const { points, weights, first } = this.table;
    const size = this.knots.count * components;
    const sums = range(3).map(() => range(size).map(() => new Float64Array(size)));
    points.forEach((angle, q) => {
      const { moduli, hoop } = wedges[findSpan(this.edges, 0, angle)];
      const law = hoop ? [...moduli.map((row, k) => [...row, hoop[k]]), hoop] : moduli;
      const turned = angle + (cone?.start ?? 0);
      const weight = weights[q] * (cone ? Math.cos(turned) : 1);
      const [radial, rest] = this.gradientsAt(q, turned, law.length);
      const offset = first[q] * components;
      addProducts(sums[0], offset, weight, radial, law, radial);
      addProducts(sums[1], offset, weight, radial, law, rest);
      addProducts(sums[2], offset, weight, rest, law, rest);
    });
    const [a, b, c] = sums.map((sum) => new Matrix(sum));
    if (cone) c.add(Matrix.div(a, 4)).sub(Matrix.add(b, b.transpose()).div(2));
    return [a, Matrix.sub(b, b.transpose()), c];
  }

  /** For each spline and component at a quadrature point, the part of the gradient that λ multiplies, and the rest. */
  private gradientsAt(q: number, angle: number, length: number): number[][][] {
    const { basis, width } = this.table;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const [radial, rest] = range(2).map(() => range(width * this.components).map(() => Array<number>(length).fill(0)));
    radial.forEach((_, m) => {
      const [i, c] = [Math.floor(m / this.components), m % this.components];
      const [value, slope] = [basis[2 * width * q + i], basis[(2 * q + 1) * width + i]];
      radial[m].splice(2 * c, 2, value * cos, value * sin);
      rest[m].splice(2 * c, 2, -slope * sin, slope * cos);
      if (c === 0 && length > 2 * this.components) rest[m][length - 1] = value / cos;
    });
    return [radial, rest];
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

/** Adds weight · leftᵢ · D rightⱼ to the block of a matrix that begins at `offset` on its diagonal. */
function addProducts(sum: Float64Array[], offset: number, weight: number, left: Rows, law: Rows, right: Rows): void {
  right.forEach((gradient, j) => {
    const flux = law.map((row) => weight * shortDot(row, gradient));
    left.forEach((other, i) => (sum[offset + i][offset + j] += shortDot(other, flux)));
  });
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
