import type { KnotPair, Patch, PatchPoint } from "../../geometry/patch.ts";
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
  const point = patch.at(u, v);
  const inU = basisFunctions(knots[0], u, 1);
  const inV = basisFunctions(knots[1], v, 1);
  const found: BasisJets = { nodes: [], jet: [[], [], []] };
  for (const [j, valueV] of inV.values[0].entries())
    for (const [i, valueU] of inU.values[0].entries()) {
      const node = (inV.first + j) * knots[0].count + inU.first + i;
      const w = weights[node];
      const jet = jetAt(point, w * valueU * valueV, w * inU.values[1][i] * valueV, w * valueU * inV.values[1][j]);
      if (jet.every((entry) => entry === 0)) continue;
      found.nodes.push(offset + node);
      jet.forEach((entry, k) => found.jet[k].push(entry));
    }
  return found;
}

/** The jet of a NURBS function at a point, from its numerator and the derivatives of that by u and v. */
export function jetAt(point: PatchPoint, numerator: number, byU: number, byV: number): number[] {
  const { xu, xv, yu, yv, determinant, weight } = point;
  const value = numerator / weight[0];
  const du = (byU - value * weight[1]) / weight[0];
  const dv = (byV - value * weight[2]) / weight[0];
  return [value, (yv * du - yu * dv) / determinant, (xu * dv - xv * du) / determinant];
}

/** The coefficients of some nodes. */
export function dofsOf(nodes: ArrayLike<number>, components: number): Int32Array {
  return new Int32Array(nodes.length * components).map(
    (_, k) => nodes[Math.floor(k / components)] * components + (k % components),
  );
}
