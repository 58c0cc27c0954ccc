// The correction that makes a mortar coupling pass the patch test on any curve.
//
// A constant stress does no work on the jump if ∫ (u_m − u_s) n ds = 0, with ds weighted like the measure. The duals see
// to that on a polynomial curve of even thickness. Elsewhere the slave u_s = D a, for the coefficients a that it follows,
// leaves a defect L a = ∫ (u_m − u_s) n ds. D + Z⁺ L has none, where Z holds ∫ R_i n ds for the slave's inner functions
// R_i, and Z⁺ is its pseudo-inverse. That matrix is dense, so on a long piece L is split into local groups that each
// vanish on linear fields, and each group gets its own local Z⁺.
//
//     points          start | the master at each point of the rule | end      L is kept as forces on these
//     columns of D    the master's sources | start | end                      `sampling` leads from here to the points
//     slave's nodes   start | inner nodes, which are the rows of D | end
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { range } from "../../src/base/collections.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { findSpan } from "../../src/spline/knots.ts";
import { addScaled, dot } from "../linalg/vectors.ts";
import { sidePoints, solvedSide } from "../space/trace.ts";
import { fluxMoments, type Joints } from "./coupling.ts";
import { type Piece, slaveFace, sourceBasis } from "./interface.ts";
import { movePoints } from "./periodic.ts";
import { balancedGroups, type CurvePoints, type Group } from "./windows.ts";

export interface Correction {
  /** What it adds to D: a row for each inner node of the slave, and a column for each source and the slave's two ends. */
  readonly matrix: SparseMatrix;
  /** What it adds to `Tie.flux`, from the residual on the slave's nodes. */
  readonly flux: (residual: Float64Array) => Float64Array;
}

/** The flux that the uncorrected multipliers give for the moments of `fluxMoments`. */
type FluxOfMoments = (moments: Float64Array) => Float64Array;

/** A defect below this part of ∫ ds is the rounding of the duals. */
const ROUND_OFF = 1e-13;
/** A piece whose normals vary by less than this is straight, and has one condition rather than two. */
const STRAIGHT = 1e-8;
/** A correction that would move the slave by more than this part of its sources is spread over more nodes. */
const GENTLE = 0.1;
/** The duals carry a defect that matters no further than so many blocks into a straight stretch. */
const FURTHEST = 8;

/** The correction of one piece, or nothing where the patch test holds without it. */
export function correctionOf(joints: Joints, piece: Piece, fluxOf: FluxOfMoments): Correction | undefined {
  const { slave, rule } = piece;
  const face = slaveFace(joints.space, piece);
  const measure = face.measure(joints.physics);
  if (isEven(slave.weights) && isEven(measure)) return undefined;

  const ds = face.lengths.map((length, q) => length * measure[q]);
  const area = total(ds);
  // In a tapered sheet, a constant force for each length is as plain a state as a constant stress, and must stay exact.
  const isTapered = !isEven(measure) && !joints.physics.pde.axis;
  const meanThickness = area / total(face.lengths);
  const weightings = isTapered ? [ds, face.lengths.map((length) => length * meanThickness)] : [ds];
  const exact = weightings.flatMap((weights) =>
    [face.at.nx, face.at.ny].map((n) => n.map((value, q) => value * weights[q])),
  );
  const toSlave = face.basis().transpose();
  const z = exact.map((forces) => toSlave.apply(forces));
  const defects = exact.map((forces, k) => defectOf(piece, forces, z[k], fluxOf));
  const toSources = sampling(piece);
  const sizeOnSources = (forces: Float64Array, from: number): number => sizeOf(forces, from, toSources);
  if (defects.every((forces) => sizeOnSources(forces, 0) <= ROUND_OFF * area)) return undefined;

  const blocks = blocksOf(piece);
  const groups = balancedGroups(pointsOf(joints, piece, face.lengths), defects, [0, ...blocks.map(({ end }) => end)]);
  const products = groups.flatMap((group, k) => {
    const negligible = ROUND_OFF * total(ds.subarray(group.from, group.from + group.forces[0].length));
    const attempt = (conditions: number): ReturnType<typeof productsOf> =>
      productsOf(group, z.slice(0, conditions), { nodes: blocks[k].nodes, negligible, sizeOnSources });
    // If the slave is too coarse for all conditions, the constant stress comes first.
    const all = attempt(z.length);
    return (all.isComplete || !isTapered ? all : attempt(2)).products;
  });
  if (products.length === 0) return undefined;

  // The correction is Σ shape ⊗ forces, with one row for each product in both matrices.
  const shapes = SparseMatrix.fromRows(products.length, slave.nodes.length - 2, (t, sum) =>
    products[t].shape.forEach((value, i) => sum.add(products[t].firstNode - 1 + i, value)),
  );
  const forces = SparseMatrix.fromRows(products.length, toSources.rows, (t, sum) =>
    products[t].forces.forEach((value, q) => sum.add(products[t].firstPoint + q, value)),
  );
  return {
    matrix: shapes.transpose().times(forces.times(toSources)),
    flux(residual) {
      const onPoints = forces.transpose().apply(shapes.apply(residual.subarray(1, -1)));
      return onPoints.subarray(1, -1).map((force, q) => force / rule.weights[q]);
    },
  };
}

const isEven = (values: Float64Array): boolean => values.every((value) => value === values[0]);
const total = (values: Float64Array): number => values.reduce((sum, value) => sum + Math.abs(value), 0);

/**
 * One row of L, as forces on the piece's points: the slave's start, the master at each point of the rule, and the
 * slave's end. They are those of a constant stress, less what the multipliers make of its forces z on the slave.
 */
function defectOf(piece: Piece, exact: Float64Array, z: Float64Array, fluxOf: FluxOfMoments): Float64Array {
  const { slave, rule, ends } = piece;
  const carried = fluxOf(fluxMoments(piece, z));
  const moments = z.map((force, i) => force / slave.weights[i]);
  return Float64Array.from([
    -dot(ends[0], moments) * slave.weights[0],
    ...exact.map((force, q) => force - carried[q] * rule.weights[q]),
    -dot(ends[1], moments) * slave.weights.at(-1)!,
  ]);
}

/** The matrix from the sources and the slave's two ends to the values at the piece's points. */
function sampling(piece: Piece): SparseMatrix {
  const basis = sourceBasis(piece);
  return SparseMatrix.fromRows(basis.rows + 2, basis.columns + 2, (q, sum) => {
    if (q === 0) sum.add(basis.columns, 1);
    else if (q > basis.rows) sum.add(basis.columns + 1, 1);
    else sum.addRow(basis, q - 1, 1);
  });
}

/** The sum of the sizes of the forces that reach the sources, from forces on the points from `from` on. */
function sizeOf(forces: Float64Array, from: number, { starts, indices, values }: SparseMatrix): number {
  const onSources = new Map<number, number>();
  forces.forEach((force, q) => {
    for (let k = starts[from + q]; k < starts[from + q + 1]; k++)
      onSources.set(indices[k], (onSources.get(indices[k]) ?? 0) + force * values[k]);
  });
  return total(Float64Array.from(onSources.values()));
}

/** The places of the piece's points, on the patches as they were fitted to each other. */
function pointsOf({ space }: Joints, { slave, master, rule, motion }: Piece, lengths: Float64Array): CurvePoints {
  const [own, other] = [slave, master].map(({ side }) => solvedSide(space, side));
  const ends = sidePoints(own, [slave.knots.start, slave.knots.end]);
  const onMaster = sidePoints(other, rule.master);
  const inner = motion ? movePoints(motion, onMaster) : onMaster;
  return {
    x: Float64Array.from([ends.x[0], ...inner.x, ends.x[1]]),
    y: Float64Array.from([ends.y[0], ...inner.y, ends.y[1]]),
    lengths: Float64Array.from([0, ...lengths, 0]),
  };
}

/** From the first of the slave's nodes up to the second. */
type Nodes = readonly [from: number, to: number];

/**
 * Blocks of at least p + 1 elements of the slave, with the number of the point after each and the nodes that live on it.
 * Their count is odd, which makes them the same from either end.
 */
function blocksOf({ slave: { knots }, rule }: Piece): { end: number; nodes: Nodes }[] {
  const { spans, degree } = knots;
  const most = Math.max(1, Math.floor(spans.length / (degree + 1)));
  const count = most % 2 === 1 ? most : most - 1;
  const firstElement = (k: number): number => Math.round((k * spans.length) / count);
  return Array.from({ length: count }, (_, k) => {
    const firstSpan = spans[firstElement(k)];
    const lastSpan = spans[firstElement(k + 1) - 1];
    const end = k === count - 1 ? rule.slave.length + 2 : findSpan(rule.slave, 0, knots.knots[lastSpan + 1]) + 2;
    return { end, nodes: [firstSpan - degree, lastSpan + 1] };
  });
}

/** A product of rank one: the slave moves by a shape, times the work of some forces on the values at the piece's points. */
interface Product {
  readonly firstNode: number;
  readonly shape: Float64Array;
  readonly firstPoint: number;
  readonly forces: Float64Array;
}

interface Setting {
  readonly nodes: Nodes;
  readonly negligible: number;
  readonly sizeOnSources: (forces: Float64Array, from: number) => number;
}

/**
 * Z⁺ L for one group, by the singular values of Z. Where its block is too straight to take the defect up gently, more
 * of the slave's nodes join in. It is not complete if even all of them would have to move by more than their sources.
 */
function productsOf(
  group: Group,
  z: readonly Float64Array[],
  { nodes, negligible, sizeOnSources }: Setting,
): { products: Product[]; isComplete: boolean } {
  const last = z[0].length - 1;
  const sizeOfDefect = (forces: Float64Array): number => sizeOnSources(forces, group.from);
  for (let margin = 0; ; margin = 2 * margin + 1) {
    const from = Math.max(1, nodes[0] - margin);
    const to = Math.min(last, nodes[1] + margin);
    // Rows of zeros give every condition a singular value, however few the nodes are.
    const rows = range(Math.max(to - from, z.length)).map((i) => z.map((row) => (from + i < to ? row[from + i] : 0)));
    const { diagonal, leftSingularVectors, rightSingularVectors } = new SingularValueDecomposition(new Matrix(rows));
    const isWhole = from === 1 && to === last;
    const products: Product[] = [];
    let isComplete = true;
    for (const [m, singular] of diagonal.entries()) {
      const forces = new Float64Array(group.forces[0].length);
      rightSingularVectors.getColumn(m).forEach((share, k) => addScaled(forces, share, group.forces[k]));
      const defect = sizeOfDefect(forces);
      if (defect <= negligible) continue;
      if (singular <= STRAIGHT * diagonal[0]) {
        // On a straight piece this condition repeats the others, and its defect is only the rounding of the normals.
        isComplete &&=
          defect <= (STRAIGHT / ROUND_OFF) * negligible && (isWhole || margin >= FURTHEST * (nodes[1] - nodes[0]));
        continue;
      }
      const shape = Float64Array.from(leftSingularVectors.getColumn(m).slice(0, to - from), (u) => u / singular);
      isComplete &&= shape.every((value) => defect * Math.abs(value) <= (isWhole ? 1 : GENTLE));
      products.push({ firstNode: from, shape, firstPoint: group.from, forces });
    }
    if (isComplete || isWhole) return { products, isComplete };
  }
}
