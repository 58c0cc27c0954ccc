import type { KnotPair, Patch } from "../../geometry/patch.ts";
import { basisFunctions } from "../../src/spline/basis.ts";
import { refineGrid, refinementMatrix } from "../../src/spline/refine.ts";

/**
 * The NURBS basis w_i N_i / w of one patch. Its functions are the model's nodes from `offset` on, u running fastest.
 * Component c of node n is coefficient n × components + c.
 */
export interface PatchSpace {
  /** The patch as it is solved on, and as it was given. They differ where it was fitted to a neighbour. */
  readonly patch: Patch;
  readonly drawn: Patch;
  readonly knots: KnotPair;
  readonly weights: Float64Array;
  readonly offset: number;
}

/** The patches' bases side by side, with nothing that joins them. */
export interface Space {
  readonly patches: readonly PatchSpace[];
  readonly nodes: number;
}

export function createSpace(patches: readonly Patch[], knots: readonly KnotPair[]): Space {
  let nodes = 0;
  const spaces = patches.map((patch, i) => {
    const offset = nodes;
    nodes += knots[i][0].count * knots[i][1].count;
    return { patch, drawn: patch, knots: knots[i], weights: refinedWeights(patch, knots[i]), offset };
  });
  return { patches: spaces, nodes };
}

function refinedWeights(patch: Patch, knots: KnotPair): Float64Array {
  if (!patch.rational) return new Float64Array(knots[0].count * knots[1].count).fill(1);
  const [alongU, alongV] = knots.map((fine, d) => refinementMatrix(patch.knots[d], fine));
  return refineGrid(alongU, alongV, patch.weights(), 1);
}

/** The basis functions whose jet does not vanish at a point: their values, and their derivatives by x and by y. */
export interface BasisJets {
  readonly nodes: number[];
  readonly jet: readonly [value: number[], dx: number[], dy: number[]];
}

export function basisJets({ patch, knots, weights, offset }: PatchSpace, u: number, v: number): BasisJets {
  const {
    xu,
    xv,
    yu,
    yv,
    determinant,
    weight: [w, wu, wv],
  } = patch.at(u, v);
  const [inU, inV] = [basisFunctions(knots[0], u, 1), basisFunctions(knots[1], v, 1)];
  const found: BasisJets = { nodes: [], jet: [[], [], []] };
  inV.values[0].forEach((valueV, j) =>
    inU.values[0].forEach((valueU, i) => {
      const node = (inV.first + j) * knots[0].count + inU.first + i;
      const value = (weights[node] * valueU * valueV) / w;
      const du = (weights[node] * inU.values[1][i] * valueV - value * wu) / w;
      const dv = (weights[node] * valueU * inV.values[1][j] - value * wv) / w;
      if (value === 0 && du === 0 && dv === 0) return;
      found.nodes.push(offset + node);
      [value, (yv * du - yu * dv) / determinant, (xu * dv - xv * du) / determinant].forEach((entry, k) =>
        found.jet[k].push(entry),
      );
    }),
  );
  return found;
}
