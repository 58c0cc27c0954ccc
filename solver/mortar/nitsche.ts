// Couplings without multipliers. With the jump [u] = u_s − u_m and a weighted mean {t} of the two sides' fluxes, they add
//
//     ∫ γ [u] · [v] − {t(u)} · [v] − {t(v)} · [u] ds
//
// to the form. That is the symmetric Nitsche method; the penalty method keeps only the first term.
//
// On each side, the flux at the edge of an element is bounded by its energy there: ‖t‖² ≤ C a(u, u), with
// C = (p + 1)² λ / h for an element of height h and a material of stiffness λ across the edge. The mean weights each
// side by 1 / C, so the softer or coarser side speaks, and γ = factor / (1 / C_s + 1 / C_m). Nitsche's form is then
// positive if the factor exceeds the number of an element's edges that lie on interfaces.
import type { Range } from "../../geometry/curve.ts";
import { along, sideParameters } from "../../geometry/patch.ts";
import { between } from "../../geometry/sides.ts";
import { InputError } from "../../src/base/errors.ts";
import { RowSum, SparseMatrix, spread, stack } from "../../src/base/sparse.ts";
import { NotPositiveDefinite } from "../linalg/solver.ts";
import { combine, gather } from "../linalg/vectors.ts";
import { type BasisJets, basisJets, type Space } from "../mesh/space.ts";
import { normalFlux, sidePoints, type SidePoints, type Trace } from "../mesh/trace.ts";
import type { Physics } from "../physics/physics.ts";
import { type Constraints, withTied } from "./constraints.ts";
import type { Coupling, Joints } from "./coupling.ts";
import { Extension } from "./extension.ts";
import type { Piece } from "./interface.ts";

export const DEFAULT_FACTORS = { nitsche: 6, penalty: 100 };

/** One piece's matrices. Each has a row for every point of its rule and component, and a column for every tied coefficient. */
interface Terms {
  readonly jump: SparseMatrix;
  /** The rows of {t} ds and of γ [u] ds. */
  readonly mean: SparseMatrix;
  readonly spring: SparseMatrix;
}

export function nitscheCoupling(joints: Joints, kind: "nitsche" | "penalty"): Coupling {
  const { space, physics, pieces, penalty = DEFAULT_FACTORS[kind] } = joints;
  const { components } = physics;
  const faces = pieces.map(({ slave, master, rule }) => [
    faceOf(space, physics, slave, rule.slave),
    faceOf(space, physics, master, rule.master),
  ]);
  // A flux also reads the second row of control points, which so become tied.
  const reached = kind === "nitsche" ? faces.flat().flatMap(({ jets }) => jets.flatMap(({ nodes }) => nodes)) : [];
  const constraints = withTied(joints.constraints, reached);
  const { tiedDofs, tiedIndex } = constraints;
  const terms = new Map(
    pieces.map((piece, k) => [piece, termsOfPiece(piece, faces[k], constraints, penalty, kind === "nitsche")]),
  );
  const matrixOf = (some: readonly Piece[]): SparseMatrix => {
    const [jump, mean, spring] = (["jump", "mean", "spring"] as const).map((key) =>
      stack(
        some.map((piece) => terms.get(piece)![key]),
        tiedDofs.length,
      ),
    );
    return jump.transpose().times(spring.plus(mean, -1)).plus(mean.transpose().times(jump), -1);
  };
  const matrix = matrixOf(pieces);
  /** {t} − γ [u], times ds, at each point. */
  const fluxOf = ({ mean, spring }: Terms, tied: Float64Array): Float64Array =>
    combine(mean.apply(tied), -1, spring.apply(tied));
  return {
    extension: new Extension({ space, constraints }, []),
    added: {
      matrix,
      // By way of the jumps, so that rounding leaves forces that balance.
      apply(u) {
        const [tied, out] = [gather(u, tiedDofs), new Float64Array(u.length)];
        for (const own of terms.values()) {
          const [flux, jump] = [fluxOf(own, tied), own.jump.apply(tied)];
          own.jump.forEach((row, k, value) => (out[tiedDofs[k]] -= value * flux[row]));
          own.mean.forEach((row, k, value) => (out[tiedDofs[k]] -= value * jump[row]));
        }
        return out;
      },
    },
    ties: new Map(
      pieces.map((piece, k) => [piece, crossBlock(matrix, faces[k], (node) => tiedIndex[node * components])]),
    ),
    interfaceMatrix: (some) => spread(matrixOf(some), tiedDofs, constraints.size),
    recover({ residual, parts }) {
      const tied = parts.map((part) => gather(part, tiedDofs));
      return {
        remainder: residual,
        flux(piece, c) {
          const flux = tied.map((part) => fluxOf(terms.get(piece)!, part)).reduce((a, b) => combine(a, 1, b));
          return Float64Array.from(piece.rule.weights, (weight, q) => flux[q * components + c] / weight);
        },
      };
    },
  };
}

/** One side of a piece, at the points of its rule. */
interface Face {
  readonly at: SidePoints;
  readonly measure: Float64Array;
  /** The basis functions that reach each point, with their values and gradients. */
  readonly jets: readonly BasisJets[];
  /** For each entry of the jet, what it gives to each component of F n at each point. */
  readonly normalFlux: readonly (readonly number[][])[];
  /** C. */
  readonly bounds: readonly number[];
}

function faceOf(space: Space, physics: Physics, trace: Trace, parameters: readonly number[]): Face {
  const patchSpace = space.patches[trace.side.patch];
  const { side } = trace;
  const at = sidePoints(side, parameters);
  const entries = Array.from({ length: 3 * physics.components }, (_, k) => k);
  const units = entries.map((one) =>
    normalFlux(
      physics,
      side,
      at,
      entries.map((k) => at.x.map(() => Number(k === one))),
    ),
  );
  const across = patchSpace.knots[1 - along(side.name)];
  const span = across.spans.at(side.name[1] === "0" ? 0 : -1)!;
  const element: Range = [across.knots[span], across.knots[span + 1]];
  const bounds = parameters.map((t, q) => {
    // The trace of n · C n bounds the material's stiffness. The element's height is the least along its normal line.
    let stiffness = 0;
    for (let c = 0; c < physics.components; c++)
      stiffness += units[3 * c + 1][c][q] * at.nx[q] + units[3 * c + 2][c][q] * at.ny[q];
    const heights = [0.1, 0.5, 0.9].map((part) => {
      const s = between(element, part);
      const { determinant } = side.name[0] === "u" ? patchSpace.patch.at(s, t) : patchSpace.patch.at(t, s);
      return (Math.abs(determinant) * (element[1] - element[0])) / at.speed[q];
    });
    return ((across.degree + 1) ** 2 * stiffness) / Math.min(...heights);
  });
  const jets = parameters.map((t) => basisJets(patchSpace, ...sideParameters(patchSpace.knots, side.name, t)));
  return { at, measure: physics.patches[side.patch].measure(at)[0].slice(), jets, normalFlux: units, bounds };
}

function termsOfPiece(
  { rule }: Piece,
  faces: readonly Face[],
  { components, tiedDofs, tiedIndex }: Constraints,
  factor: number,
  consistent: boolean,
): Terms {
  // Each side's flux and bound count with its own measure, which may differ where the thickness does.
  const compliances = faces.map(({ bounds, measure }) => bounds.map((bound, q) => 1 / (bound * measure[q])));
  const total = (q: number): number => compliances[0][q] + compliances[1][q];
  const length = (q: number): number => rule.weights[q] * faces[0].at.speed[q];
  const build = (fill: (q: number, c: number, sum: RowSum) => void): SparseMatrix =>
    SparseMatrix.fromRows(rule.weights.length * components, tiedDofs.length, (row, sum) =>
      fill(Math.floor(row / components), row % components, sum),
    );
  const jump = build((q, c, sum) =>
    faces.forEach(({ jets }, f) => {
      const { nodes, jet } = jets[q];
      nodes.forEach((node, i) => {
        if (jet[0][i] !== 0 && tiedIndex[node * components] >= 0)
          sum.add(tiedIndex[node * components + c], (f === 0 ? 1 : -1) * jet[0][i]);
      });
    }),
  );
  const mean = build((q, c, sum) => {
    for (const [f, { jets, normalFlux, measure }] of consistent ? faces.entries() : []) {
      // The master's normal points the other way.
      const share = ((f === 0 ? 1 : -1) * length(q) * measure[q] * compliances[f][q]) / total(q);
      const { nodes, jet } = jets[q];
      normalFlux.forEach((unit, k) =>
        nodes.forEach((node, i) =>
          sum.add(tiedIndex[node * components + Math.floor(k / 3)], share * unit[c][q] * jet[k % 3][i]),
        ),
      );
    }
  });
  const spring = build((q, c, sum) => sum.addRow(jump, q * components + c, (factor * length(q)) / total(q)));
  return { jump, mean, spring };
}

/** The part of a matrix that joins the slave's nodes to the master's. */
function crossBlock(matrix: SparseMatrix, faces: readonly Face[], indexOf: (node: number) => number): SparseMatrix {
  const [rows, columns] = faces.map(({ jets }) =>
    [...new Set(jets.flatMap(({ nodes }) => nodes.map(indexOf)))].filter((k) => k >= 0).toSorted((a, b) => a - b),
  );
  const position = new Map(columns.map((k, j) => [k, j]));
  return SparseMatrix.fromRows(rows.length, columns.length, (i, sum) => {
    for (let k = matrix.starts[rows[i]]; k < matrix.starts[rows[i] + 1]; k++)
      if (position.has(matrix.indices[k])) sum.add(position.get(matrix.indices[k])!, matrix.values[k]);
  });
}

/** Runs a factorisation, and blames its failure on the problem's own factor if that may be the cause. */
export function blamingPenalty<T>({ penalty }: Joints, kind: string, factorise: () => T): T {
  try {
    return factorise();
  } catch (error) {
    if (!(error instanceof NotPositiveDefinite) || kind !== "nitsche") throw error;
    const factor = penalty ?? DEFAULT_FACTORS.nitsche;
    throw new InputError(
      `Nitsche's form is not positive definite with the factor ${factor}; raise it, or use "enhanced" multipliers`,
      { path: ["coupling", "penalty"] },
    );
  }
}
