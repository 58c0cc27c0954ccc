// The correction that makes a mortar coupling pass the patch test on any curve.
//
// A constant stress does no work on the jump if ∫ (u_m − u_s) n ds = 0, with ds weighted like the measure. The duals see
// to that on a polynomial curve of even thickness. Elsewhere their slave u_s = D s, for the sources s, leaves a defect
//
//     L s = ∫ (u_m − u_s) n ds,
//
// and D + Z⁺ L has none, where Z holds ∫ R_i n ds for the slave's inner functions R_i. That matrix is dense, so on a
// long piece L is split into local parts that each vanish on linear fields, and each part gets its own local Z⁺.
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { findSpan } from "../../src/spline/knots.ts";
import { dot } from "../linalg/vectors.ts";
import { movePoints } from "./periodic.ts";
import { sidePoints, solvedSide, traceBasis } from "../mesh/trace.ts";
import { fluxMoments, type Joints } from "./coupling.ts";
import type { Piece } from "./interface.ts";
import { balancedGroups, type CurvePoints, type Group } from "./windows.ts";

export interface Correction {
  /** What it adds to D: a row for each inner node of the slave, and a column for each source and the slave's two ends. */
  readonly matrix: SparseMatrix;
  /** What it adds to `Recovered.flux`, from the residual on the slave's nodes. */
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

/** The correction of one piece, or nothing where the patch test holds without it. */
export function correctionOf(joints: Joints, piece: Piece, fluxOf: FluxOfMoments): Correction | undefined {
  const { slave, rule } = piece;
  const at = sidePoints(slave.side, rule.slave);
  const [measure] = joints.physics.patches[slave.side.patch].measure(at);
  if (isEven(slave.weights) && isEven(measure)) return undefined;

  const ds = at.speed.map((speed, q) => speed * measure[q] * rule.weights[q]);
  const normals = [at.nx, at.ny].map((n) => n.map((value, q) => value * ds[q]));
  const toSlave = traceBasis(slave, rule.slave).transpose();
  const z = normals.map((forces) => toSlave.apply(forces));
  const defect = normals.map((forces, axis) => defectOf(piece, forces, z[axis], fluxOf));
  const toSources = sampling(piece);
  const sizeOnSources = (forces: Float64Array, from: number): number => sizeOf(forces, from, toSources);
  if (defect.every((forces) => sizeOnSources(forces, 0) <= ROUND_OFF * total(ds))) return undefined;

  const blocks = blocksOf(piece);
  const groups = balancedGroups(pointsOf(joints, piece, at.speed), defect, [0, ...blocks.map(({ end }) => end)]);
  const conditions = principalDirections(z, 1, slave.nodes.length - 1).length;
  const terms = groups.flatMap((group, k) => {
    const negligible = ROUND_OFF * total(ds.subarray(group.from, group.from + group.forces[0].length));
    return termsOf(group, { z, conditions, nodes: blocks[k].nodes, negligible, sizeOnSources });
  });
  if (terms.length === 0) return undefined;

  // The correction is Σ shape ⊗ forces, with one row for each term in both matrices.
  const shapes = SparseMatrix.fromRows(terms.length, slave.nodes.length - 2, (t, sum) =>
    terms[t].shape.forEach((value, i) => sum.add(terms[t].firstNode - 1 + i, value)),
  );
  const forces = SparseMatrix.fromRows(terms.length, toSources.rows, (t, sum) =>
    terms[t].forces.forEach((value, q) => sum.add(terms[t].firstPoint + q, value)),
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
function sampling({ master, sources, rule }: Piece): SparseMatrix {
  const basis = traceBasis(master, rule.master);
  const shift = -master.nodes.indexOf(sources[0]);
  return SparseMatrix.fromRows(basis.rows + 2, sources.length + 2, (q, sum) => {
    if (q === 0) sum.add(sources.length, 1);
    else if (q > basis.rows) sum.add(sources.length + 1, 1);
    else sum.addRow(basis, q - 1, 1, shift);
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
function pointsOf({ space }: Joints, { slave, master, rule, motion }: Piece, speed: Float64Array): CurvePoints {
  const [own, other] = [slave, master].map(({ side }) => solvedSide(space, side));
  const ends = sidePoints(own, [slave.knots.start, slave.knots.end]);
  const onMaster = sidePoints(other, rule.master);
  const inner = motion ? movePoints(motion, onMaster) : onMaster;
  return {
    x: Float64Array.from([ends.x[0], ...inner.x, ends.x[1]]),
    y: Float64Array.from([ends.y[0], ...inner.y, ends.y[1]]),
    lengths: Float64Array.from([0, ...speed.map((value, q) => value * rule.weights[q]), 0]),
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

/** A direction of the plane in which Z is diagonal, with the column of Z⁺ that goes with it. */
interface Direction {
  readonly axis: readonly number[];
  readonly shape: Float64Array;
}

/** Those of Z on the nodes from `from` up to `to`. There is only one if the piece is straight there. */
function principalDirections(z: readonly Float64Array[], from: number, to: number): Direction[] {
  const rows = Array.from({ length: to - from }, (_, i) => [z[0][from + i], z[1][from + i]]);
  const svd = new SingularValueDecomposition(new Matrix(rows), { autoTranspose: true });
  return svd.diagonal
    .filter((size) => size > STRAIGHT * svd.diagonal[0])
    .map((size, m) => ({
      axis: svd.rightSingularVectors.getColumn(m),
      shape: Float64Array.from(svd.leftSingularVectors.getColumn(m), (u) => u / size),
    }));
}

/** A term of rank one: the slave moves by a shape, times the work of some forces on the values at the piece's points. */
interface Term {
  readonly firstNode: number;
  readonly shape: Float64Array;
  readonly firstPoint: number;
  readonly forces: Float64Array;
}

interface Setting {
  readonly z: readonly Float64Array[];
  /** The number of conditions on the whole piece. */
  readonly conditions: number;
  readonly nodes: Nodes;
  readonly negligible: number;
  readonly sizeOnSources: (forces: Float64Array, from: number) => number;
}

/** Z⁺ L for one group. Where its block is too straight to take the defect up, more of the slave's nodes join in. */
function termsOf(group: Group, { z, conditions, nodes, negligible, sizeOnSources }: Setting): Term[] {
  const last = z[0].length - 1;
  const along = ([inX, inY]: readonly number[]): Float64Array =>
    group.forces[0].map((force, q) => inX * force + inY * group.forces[1][q]);
  for (let margin = 0; ; margin = 2 * margin + 1) {
    const from = Math.max(1, nodes[0] - margin);
    const to = Math.min(last, nodes[1] + margin);
    const directions = principalDirections(z, from, to);
    const [inX, inY] = directions[0].axis;
    const lacksOne = directions.length < conditions && sizeOnSources(along([-inY, inX]), group.from) > negligible;
    const terms = directions
      .map(({ axis, shape }) => {
        const forces = along(axis);
        const size = sizeOnSources(forces, group.from);
        const move = size * shape.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
        return { firstNode: from, shape, firstPoint: group.from, forces, size, move };
      })
      .filter(({ size }) => size > negligible);
    const isWhole = from === 1 && to === last;
    if (isWhole || (!lacksOne && terms.every(({ move }) => move <= GENTLE))) return terms;
  }
}
