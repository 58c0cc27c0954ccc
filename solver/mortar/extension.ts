import { SparseMatrix } from "../../src/base/sparse.ts";
import type { Support } from "../linalg/direct/ordering.ts";
import type { Constraints } from "./constraints.ts";

/** Slave nodes as combinations of other nodes: row i gives `slaves[i]`, and column j stands for `sources[j]`. */
export interface Dependence {
  readonly slaves: Int32Array;
  readonly sources: Int32Array;
  readonly matrix: SparseMatrix;
}

/** In `Extension.places`: a given coefficient outside Γ. Coefficient k of Γ is marked −2 − k. */
const GIVEN = -1;

/** The position in Γ that a place marks; negative for a coefficient outside Γ. */
export const tiedIndex = (place: number): number => -2 - place;

/**
 * u = T û + g, with T = diag(I, T_Γ). The plain unknowns come first, and each is one coefficient. The tied unknowns
 * follow, and move the coefficients Γ. No slave is a source, so T_Γ needs no elimination.
 */
export class Extension {
  /** For each coefficient: its plain unknown, or a negative mark. */
  readonly places: Int32Array;
  /** For each plain unknown, its coefficient. */
  readonly plainDofs: Int32Array;
  readonly tiedDofs: Int32Array;
  /** T_Γ. */
  readonly tied: SparseMatrix;
  /** The entries of g: each is `factor` times given coefficient `index`. */
  private readonly given: { dof: number; index: number; factor: number }[] = [];
  private readonly values: number[];

  /** Each component gets the same dependences. */
  constructor({ size, components, representative, fixed, tiedDofs }: Constraints, dependences: readonly Dependence[]) {
    const places = new Int32Array(size);
    tiedDofs.forEach((dof, k) => (places[dof] = -2 - k));
    const givenAt = new Map(fixed.map(([{ dof }], index) => [representative(dof), index]));
    for (const [dof, index] of givenAt) {
      if (places[dof] < 0) continue;
      places[dof] = GIVEN;
      this.given.push({ dof, index, factor: 1 });
    }
    const slaves = new Map<number, { dependence: Dependence; row: number }>();
    for (const dependence of dependences)
      dependence.slaves.forEach((node, row) => slaves.set(node, { dependence, row }));

    // For each coefficient of Γ that is no slave: its tied unknown, or −1 − index if it is given.
    const roles = new Int32Array(tiedDofs.length);
    let unknowns = 0;
    tiedDofs.forEach((dof, k) => {
      const first = representative(dof);
      if (first !== dof) roles[k] = roles[tiedIndex(places[first])];
      else if (givenAt.has(dof)) roles[k] = -1 - givenAt.get(dof)!;
      else if (!slaves.has(Math.floor(dof / components))) roles[k] = unknowns++;
    });
    this.tied = SparseMatrix.fromRows(tiedDofs.length, unknowns, (k, sum) => {
      const dof = tiedDofs[k];
      const add = (role: number, factor: number): void => {
        if (role >= 0) sum.add(role, factor);
        else this.given.push({ dof, index: -1 - role, factor });
      };
      const slave = slaves.get(Math.floor(dof / components));
      if (!slave) return add(roles[k], 1);
      const { matrix, sources } = slave.dependence;
      for (let at = matrix.starts[slave.row]; at < matrix.starts[slave.row + 1]; at++) {
        add(roles[tiedIndex(places[sources[matrix.indices[at]] * components + (dof % components)])], matrix.values[at]);
      }
    });
    this.places = places;
    this.plainDofs = numberPlain(places);
    this.tiedDofs = tiedDofs;
    this.values = fixed.map(([{ value }]) => value);
  }

  /** The support of the unknowns. Those that `links` joins count as reaching each other's coefficients too. */
  support(links?: SparseMatrix): Support {
    const own = this.tied.transpose();
    return {
      places: this.places,
      plainDofs: this.plainDofs,
      tiedDofs: this.tiedDofs,
      reach: links ? own.plus(links.times(own)) : own,
    };
  }

  /** The entries of g that may not be zero. Those of one coefficient add up. */
  offsets(): [dof: number, value: number][] {
    return this.given.map(({ dof, index, factor }) => [dof, factor * this.values[index]]);
  }

  /** T û + g. */
  extend(unknowns: Float64Array): Float64Array {
    const { plainDofs, tiedDofs } = this;
    const coefficients = new Float64Array(this.places.length);
    for (let k = 0; k < plainDofs.length; k++) coefficients[plainDofs[k]] = unknowns[k];
    this.tied.apply(unknowns.subarray(plainDofs.length)).forEach((value, k) => (coefficients[tiedDofs[k]] = value));
    for (const [dof, value] of this.offsets()) coefficients[dof] += value;
    return coefficients;
  }

  /** The force on each given coefficient, from the residual. */
  reactions(residual: (dof: number) => number): Float64Array {
    const forces = new Float64Array(this.values.length);
    for (const { dof, index, factor } of this.given) forces[index] += factor * residual(dof);
    return forces;
  }
}

/** Numbers the coefficients that have no mark, and returns them. */
function numberPlain(places: Int32Array): Int32Array {
  const dofs = new Int32Array(places.length);
  let count = 0;
  for (let dof = 0; dof < places.length; dof++) {
    if (places[dof] < 0) continue;
    dofs[count] = dof;
    places[dof] = count++;
  }
  return dofs.subarray(0, count);
}
