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
import { turnMatrix } from "../../geometry/motion.ts";
import { along, sideParameters } from "../../geometry/patch.ts";
import { between } from "../../geometry/sides.ts";
import { InputError } from "../../src/base/errors.ts";
import { RowSum, SparseMatrix, spread, stack } from "../../src/base/sparse.ts";
import { NotPositiveDefinite } from "../linalg/solver.ts";
import { combine, gather } from "../linalg/vectors.ts";
import { type BasisJets, basisJets, type Space } from "../mesh/space.ts";
import { normalFlux, sidePoints, type SidePoints, type Trace, traceBasis } from "../mesh/trace.ts";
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
  /** At u = 0: the jump, which periodic sides may have, and {t} − γ [u] times ds, which a temperature adds to. */
  readonly ownJump: Float64Array;
  readonly ownFlux: Float64Array;
  /** γ ds. */
  readonly penalties: Float64Array;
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
  /** The forces of some fluxes and jumps, by way of the jumps' matrix, so that rounding leaves forces that balance. */
  const forcesOf = (state: (own: Terms) => Float64Array[], sign: number): Float64Array => {
    const out = new Float64Array(constraints.size);
    for (const own of terms.values()) {
      const [flux, jump] = state(own);
      own.jump.forEach((row, k, value) => (out[tiedDofs[k]] += sign * value * flux[row]));
      own.mean.forEach((row, k, value) => (out[tiedDofs[k]] += sign * value * jump[row]));
    }
    return out;
  };
  const isLoaded = [...terms.values()].some(({ ownFlux }) => ownFlux.some(Boolean));
  return {
    extension: new Extension({ space, constraints }, []),
    added: {
      matrix,
      apply(u) {
        const tied = gather(u, tiedDofs);
        return forcesOf((own) => [fluxOf(own, tied), own.jump.apply(tied)], -1);
      },
      work(u) {
        const tied = gather(u, tiedDofs);
        let work = 0;
        for (const { jump, ownJump, mean, penalties } of terms.values()) {
          const flux = mean.apply(tied);
          combine(jump.apply(tied), 1, ownJump).forEach(
            (gap, row) => (work += gap * (penalties[row] * gap - 2 * flux[row])),
          );
        }
        return work;
      },
      ...(isLoaded && { load: forcesOf(({ ownFlux, ownJump }) => [ownFlux, ownJump], 1) }),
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
          const own = terms.get(piece)!;
          const flux = tied.reduce((sum, part) => combine(sum, 1, fluxOf(own, part)), own.ownFlux);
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
  /** F n at u = 0. */
  readonly thermalFlux: readonly number[][];
  /** C. */
  readonly bounds: readonly number[];
}

function faceOf(space: Space, physics: Physics, trace: Trace, parameters: readonly number[]): Face {
  const patchSpace = space.patches[trace.side.patch];
  const { side } = trace;
  const at = sidePoints(side, parameters);
  const entries = Array.from({ length: 3 * physics.components }, (_, k) => k);
  const places = parameters.map((t) => sideParameters(patchSpace.knots, side.name, t));
  const { heat, patches } = physics;
  const temperature = heat && [Float64Array.from(places, (place) => heat.at(side.patch, ...place))];
  const fluxOf = (one: number): number[][] =>
    normalFlux(
      patches[side.patch].flux({ ...at, temperature, jet: entries.map((k) => at.x.map(() => Number(k === one))) }),
      at,
    );
  const thermalFlux = fluxOf(-1);
  const units = entries.map((one) =>
    fluxOf(one).map((values, c) => values.map((value, q) => value - thermalFlux[c][q])),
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
  const jets = places.map((place) => basisJets(patchSpace, ...place));
  return {
    at,
    measure: physics.patches[side.patch].measure(at)[0].slice(),
    jets,
    normalFlux: units,
    thermalFlux,
    bounds,
  };
}

function termsOfPiece(
  { rule, master, motion, jumps }: Piece,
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
  // The master's values are turned to the slave's frame, and count negatively. So does its flux, as its normal points the other way.
  const frames = [
    turnMatrix(undefined, components),
    turnMatrix(motion, components).map((row) => row.map((entry) => -entry)),
  ];
  const jump = build((q, c, sum) =>
    faces.forEach(({ jets }, f) => {
      const { nodes, jet } = jets[q];
      nodes.forEach((node, i) => {
        if (jet[0][i] === 0 || tiedIndex[node * components] < 0) return;
        frames[f][c].forEach((entry, d) => entry !== 0 && sum.add(tiedIndex[node * components + d], entry * jet[0][i]));
      });
    }),
  );
  const meanOf = (f: number, flux: readonly (readonly number[])[], q: number, c: number): number =>
    (frames[f][c].reduce((sum, entry, d) => sum + entry * flux[d][q], 0) *
      length(q) *
      faces[f].measure[q] *
      compliances[f][q]) /
    total(q);
  const mean = build((q, c, sum) => {
    for (const [f, { jets, normalFlux: units }] of consistent ? faces.entries() : []) {
      const { nodes, jet } = jets[q];
      units.forEach((unit, k) => {
        const share = meanOf(f, unit, q, c);
        nodes.forEach((node, i) => sum.add(tiedIndex[node * components + Math.floor(k / 3)], share * jet[k % 3][i]));
      });
    }
  });
  const stiffness = (q: number): number => (factor * length(q)) / total(q);
  const spring = build((q, c, sum) => sum.addRow(jump, q * components + c, stiffness(q)));
  const given = jumps?.map((coefficients) => traceBasis(master, rule.master).apply(coefficients));
  const ownJump = new Float64Array(jump.rows).map(
    (_, row) => -(given?.[row % components][Math.floor(row / components)] ?? 0),
  );
  const ownFlux = ownJump.map((own, row) => {
    const [q, c] = [Math.floor(row / components), row % components];
    return faces.reduce(
      (sum, { thermalFlux }, f) => sum + (consistent ? meanOf(f, thermalFlux, q, c) : 0),
      -stiffness(q) * own,
    );
  });
  const penalties = ownJump.map((_, row) => stiffness(Math.floor(row / components)));
  return { jump, mean, spring, ownJump, ownFlux, penalties };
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
