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
//
// A law t = −k [u] is the first term with k in place of γ. Once k passes γ that would lock two meshes that do not match,
// so there it blends into Nitsche's method, as `terms/jump.ts` has it. The exact solution satisfies both forms.
import { range } from "../../src/base/collections.ts";
import { InputError } from "../../src/base/errors.ts";
import { SparseMatrix, spread } from "../../src/base/sparse.ts";
import { NotPositiveDefinite } from "../linalg/solver.ts";
import { combine, gather } from "../linalg/vectors.ts";
import { Face } from "../space/face.ts";
import type { BasisJets } from "../space/space.ts";
import { jumpTerm, type Samples, stateOf, type Weights, weightsOf } from "../terms/jump.ts";
import { IMPLIED } from "../terms/term.ts";
import { type Constraints, withTied } from "./constraints.ts";
import type { Coupling, Joints, Tie } from "./coupling.ts";
import { givenJumps, type Piece, slaveFace } from "./interface.ts";

export const DEFAULT_FACTORS = { nitsche: 6, penalty: 100 };

/** Couples some pieces by a term. The coefficients that it reads become tied. */
export function coupleWeakly(
  joints: Joints,
  isPenalty: boolean,
): Required<Pick<Coupling, "term" | "ties">> & { constraints: Constraints } {
  const { space, physics, pieces, penalty } = joints;
  const { components } = physics;
  const sides = pieces.map((piece) => [
    sideOf(joints, slaveFace(space, piece)),
    sideOf(joints, new Face(space, piece.master, piece.rule.master, piece.rule.weights)),
  ]);
  const weights = pieces.map(({ law }, k) => {
    const compliances = combine(sides[k][0].compliances, 1, sides[k][1].compliances);
    const bounds = (factor: number): Float64Array => compliances.map((compliance) => factor / compliance);
    const { face } = sides[k][0];
    const gamma = bounds((isPenalty ? undefined : penalty) ?? DEFAULT_FACTORS.nitsche);
    if (law?.stiffness) return weightsOf(face, law.stiffness.axes, law.stiffness.data(face.at), gamma);
    // Nitsche's method is a law that is infinitely stiff, and the penalty method one that never blends.
    const stiffness = bounds(isPenalty ? (penalty ?? DEFAULT_FACTORS.penalty) : Infinity);
    return weightsOf(
      face,
      "fixed",
      range(components).map(() => stiffness),
      isPenalty ? bounds(Infinity) : gamma,
    );
  });
  // A flux also reads the second row of control points.
  const readsFlux = sides.filter((_, k) => weights[k].share.nonzeros > 0);
  const constraints = withTied(
    joints.constraints,
    readsFlux.flat().flatMap(({ nodes }) => nodes),
  );
  const { tiedDofs, tiedIndex, size } = constraints;
  const samples = pieces.map((piece, k) => ({
    ...weights[k],
    ...sample(piece, sides[k], constraints, weights[k].share.nonzeros > 0),
  }));
  // It leaves a net force where it turns one between periodic sides, and where a flux holds a hoop stress.
  const term = { ...jumpTerm(samples, tiedDofs), reaction: IMPLIED };
  const ties = new Map<Piece, Tie>();
  pieces.forEach((piece, k) => {
    const places = sides[k].map(({ nodes }) => nodes.map((node) => tiedIndex[node * components]));
    ties.set(piece, {
      pattern: crossBlock(term.matrix, places),
      matrix: () => spread(jumpTerm([samples[k]], tiedDofs).matrix, tiedDofs, size),
      flux({ parts }, c) {
        const fluxes = parts.map((part, n) => stateOf(samples[k], gather(part, tiedDofs), n === 0).flux);
        const flux = fluxes.reduce((sum, each) => combine(sum, 1, each));
        return Float64Array.from(piece.rule.weights, (weight, q) => flux[q * components + c] / weight);
      },
    });
  });
  return { term, ties, constraints };
}

/** One side of a piece, at the points of its rule. */
interface PieceSide {
  readonly face: Face;
  readonly measure: Float64Array;
  /** The basis functions that reach each point, and all of their nodes. */
  readonly jets: readonly BasisJets[];
  readonly nodes: readonly number[];
  /** F n by component and point: for each entry of the jet, and at u = 0. */
  readonly unitFluxes: readonly (readonly Float64Array[])[];
  readonly thermalFlux: readonly Float64Array[];
  /** 1 / C, where C counts the side's own measure, which may differ from the other's. */
  readonly compliances: Float64Array;
}

function sideOf({ physics, heat }: Joints, face: Face): PieceSide {
  const { at } = face;
  const { flux, linearFlux } = physics.patches[face.trace.side.patch];
  const entries = range(3 * physics.components);
  const unitJet = (one?: number): Float64Array[] => entries.map((k) => at.x.map(() => Number(k === one)));
  const unitFluxes = entries.map((one) => face.normalPart(linearFlux({ ...at, jet: unitJet(one) })));
  const temperature = heat && face.withSolution(heat).jet.slice(0, 1);
  const measure = face.measure(physics);
  const compliances = face.scaledHeights().map((height, q) => {
    // The trace of the matrix n · D n bounds the material's stiffness across the side.
    let stiffness = 0;
    for (const c of range(physics.components))
      stiffness += unitFluxes[3 * c + 1][c][q] * at.nx[q] + unitFluxes[3 * c + 2][c][q] * at.ny[q];
    return height / (stiffness * measure[q]);
  });
  const jets = face.jets();
  const nodes = [...new Set(jets.flatMap((jet) => jet.nodes))];
  const thermalFlux = face.normalPart(flux({ ...at, temperature, jet: unitJet() }));
  return { face, measure, jets, nodes, unitFluxes, thermalFlux, compliances };
}

function sample(
  piece: Piece,
  sides: readonly PieceSide[],
  { components, tiedDofs, tiedIndex }: Constraints,
  hasFlux: boolean,
): Omit<Samples, keyof Weights> {
  const { lengths } = sides[0].face;
  const rows = lengths.length * components;
  const pointOf = (row: number): number => Math.floor(row / components);
  const compliances = combine(sides[0].compliances, 1, sides[1].compliances);
  // The master's values are turned to the slave's frame, and count negatively. So does its flux, as its normal points the other way.
  const identity = range(components).map((c) => range(components).map((d) => Number(c === d)));
  const frames = [identity, piece.turn.map((row) => row.map((entry) => -entry))];
  /** What a flux on side s gives to one row of {t} ds. */
  const inMean = (s: number, flux: readonly Float64Array[], row: number): number => {
    const q = pointOf(row);
    const weight = (lengths[q] * sides[s].measure[q] * sides[s].compliances[q]) / compliances[q];
    return hasFlux ? weight * frames[s][row % components].reduce((sum, entry, d) => sum + entry * flux[d][q], 0) : 0;
  };

  const jump = SparseMatrix.fromRows(rows, tiedDofs.length, (row, sum) => {
    for (const [s, { jets }] of sides.entries()) {
      const { nodes, jet } = jets[pointOf(row)];
      for (const [d, entry] of frames[s][row % components].entries())
        for (const [i, node] of nodes.entries())
          if (jet[0][i] !== 0 && tiedIndex[node * components] >= 0)
            sum.add(tiedIndex[node * components + d], entry * jet[0][i]);
    }
  });
  const mean = SparseMatrix.fromRows(rows, tiedDofs.length, (row, sum) => {
    for (const [s, { jets, unitFluxes }] of sides.entries()) {
      const { nodes, jet } = jets[pointOf(row)];
      for (const [k, flux] of unitFluxes.entries()) {
        const share = inMean(s, flux, row);
        if (share !== 0)
          nodes.forEach((node, i) => sum.add(tiedIndex[node * components + Math.floor(k / 3)], share * jet[k % 3][i]));
      }
    }
  });
  const given = givenJumps(piece);
  // Each side's flux holds its half of what is put in, which the mean must lose.
  const loads = piece.law?.load?.data(sides[0].face.at);
  const ofLoad = (row: number): number => {
    const q = pointOf(row);
    const lean = (sides[0].compliances[q] - sides[1].compliances[q]) / compliances[q];
    return loads ? lean * loads[row % components][q] * lengths[q] : 0;
  };
  const byRow = (value: (row: number) => number): Float64Array => Float64Array.from(range(rows), value);
  return {
    jump,
    mean,
    jumpAtRest: byRow((row) => -(given?.[row % components][pointOf(row)] ?? 0)),
    meanAtRest: byRow(
      (row) => inMean(0, sides[0].thermalFlux, row) + inMean(1, sides[1].thermalFlux, row) - ofLoad(row),
    ),
  };
}

/** The part of a matrix between two lists of places. Negative ones are left out. */
function crossBlock(matrix: SparseMatrix, lists: readonly (readonly number[])[]): SparseMatrix {
  const [rows, columns] = lists.map((list) => list.filter((k) => k >= 0).toSorted((a, b) => a - b));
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
