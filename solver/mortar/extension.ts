import { SparseMatrix } from "../../src/base/sparse.ts";
import type { Operator } from "../linalg/operator.ts";
import type { Support } from "../linalg/support.ts";
import { gather } from "../linalg/vectors.ts";
import type { Space } from "../mesh/space.ts";
import { condense } from "./condense.ts";
import type { Constraints } from "./constraints.ts";

/** Slave nodes as combinations of other nodes: row i gives `slaves[i]`, and column j stands for `sources[j]`. */
export interface Dependence {
  readonly slaves: Int32Array;
  readonly sources: Int32Array;
  readonly matrix: SparseMatrix;
}

const NONE = -1;

/**
 * u = T û + g, with T = diag(I, T_t). The plain unknowns come first, and each is one coefficient. The tied unknowns
 * follow, and move the tied coefficients. No slave is a source, so T_t needs no elimination.
 */
export class Extension {
  readonly size: number;
  readonly constraints: Constraints;
  readonly support: Support;
  /** T_t. Its transpose is the support's `reach`. */
  readonly tied: SparseMatrix;
  private readonly dependences: readonly Dependence[];

  /** Each component gets the same dependences. */
  constructor({ space, constraints }: { space: Space; constraints: Constraints }, dependences: readonly Dependence[]) {
    const { components, tiedDofs, tiedIndex } = constraints;
    const slaves = new Map<number, { dependence: Dependence; row: number }>();
    for (const dependence of dependences)
      dependence.slaves.forEach((node, row) => slaves.set(node, { dependence, row }));
    const { unknownOf, owners } = numberTied(constraints, (dof) => slaves.has(Math.floor(dof / components)));

    const count = owners.length;
    this.tied = SparseMatrix.fromRows(tiedDofs.length, count, (k, sum) => {
      const add = (dof: number, factor: number): void => {
        const unknown = unknownOf[tiedIndex[dof]];
        if (unknown !== NONE) sum.add(unknown, factor);
      };
      const component = tiedDofs[k] % components;
      const slave = slaves.get((tiedDofs[k] - component) / components);
      if (!slave) return add(tiedDofs[k], 1);
      // A slave follows the same component of its sources. Those that are prescribed go into g.
      const { matrix, sources } = slave.dependence;
      for (let at = matrix.starts[slave.row]; at < matrix.starts[slave.row + 1]; at++)
        add(sources[matrix.indices[at]] * components + component, matrix.values[at]);
    });
    this.support = {
      grids: space.patches,
      components,
      tiedDofs,
      reach: this.tied.transpose(),
      choice: SparseMatrix.fromRows(count, tiedDofs.length, (unknown, sum) => sum.add(owners[unknown], 1)),
      ...numberPlain(constraints),
    };
    this.size = this.support.plainDofs.length + count;
    this.constraints = constraints;
    this.dependences = dependences;
  }

  /** g: the prescribed values, and the part of each slave that follows from them. */
  lift(): Float64Array {
    const lift = new Float64Array(this.constraints.size);
    for (const { dofs, claims } of this.constraints.prescribed) for (const dof of dofs) lift[dof] = claims[0].value;
    this.forEachLink((slave, source, factor) => (lift[slave] += factor * lift[source]));
    return lift;
  }

  /** Tᵀ A T. */
  reduce(matrix: Operator): Operator {
    return condense(matrix, this);
  }

  /** Tᵀ f. */
  reduceLoad(load: Float64Array): Float64Array {
    const { plainDofs, tiedDofs, reach } = this.support;
    const reduced = gather(load, plainDofs, this.size);
    reduced.set(reach.apply(gather(load, tiedDofs)), plainDofs.length);
    return reduced;
  }

  /** Adds T û to `coefficients`, and returns them. */
  expand(unknowns: Float64Array, coefficients: Float64Array = new Float64Array(this.constraints.size)): Float64Array {
    const { plainDofs, tiedDofs } = this.support;
    for (let k = 0; k < plainDofs.length; k++) coefficients[plainDofs[k]] += unknowns[k];
    this.tied
      .apply(unknowns.subarray(plainDofs.length, this.size))
      .forEach((value, k) => (coefficients[tiedDofs[k]] += value));
    return coefficients;
  }

  /** Some forces, with the force on each slave passed on to its sources. */
  transfer(forces: Float64Array): Float64Array {
    const passed = forces.slice();
    this.forEachLink((slave, source, factor) => {
      passed[source] += factor * forces[slave];
      passed[slave] = 0;
    });
    return passed;
  }

  private forEachLink(visit: (slave: number, source: number, factor: number) => void): void {
    const { components } = this.constraints;
    for (const { slaves, sources, matrix } of this.dependences) {
      matrix.forEach((i, j, factor) => {
        for (let c = 0; c < components; c++) visit(slaves[i] * components + c, sources[j] * components + c, factor);
      });
    }
  }
}

/** The unknown of each tied coefficient, and the first of each unknown. Glued ones share one; slaves and prescribed ones have none. */
function numberTied(
  { tiedDofs, tiedIndex, representative, prescribed }: Constraints,
  isSlave: (dof: number) => boolean,
): { unknownOf: Int32Array; owners: number[] } {
  const isPrescribed = new Set(prescribed.flatMap(({ dofs }) => dofs));
  const unknownOf = new Int32Array(tiedDofs.length).fill(NONE);
  const owners: number[] = [];
  tiedDofs.forEach((dof, k) => {
    const first = representative(dof);
    if (first !== dof) unknownOf[k] = unknownOf[tiedIndex[first]];
    else if (!isPrescribed.has(dof) && !isSlave(dof)) unknownOf[k] = owners.push(k) - 1;
  });
  return { unknownOf, owners };
}

/** Numbers the coefficients that are neither tied nor prescribed. */
function numberPlain({ size, tiedDofs, prescribed }: Constraints): Pick<Support, "plainDofs" | "plainIndex"> {
  const plainIndex = new Int32Array(size);
  for (const dof of tiedDofs) plainIndex[dof] = NONE;
  for (const { dofs } of prescribed) for (const dof of dofs) plainIndex[dof] = NONE;
  const plainDofs = new Int32Array(size);
  let count = 0;
  for (let dof = 0; dof < size; dof++) {
    if (plainIndex[dof] === NONE) continue;
    plainDofs[count] = dof;
    plainIndex[dof] = count++;
  }
  return { plainDofs: plainDofs.subarray(0, count), plainIndex };
}
