import { SparseMatrix } from "../../src/base/sparse.ts";
import type { Operator } from "../linalg/operator.ts";
import type { Support } from "../linalg/support.ts";
import { gather } from "../linalg/vectors.ts";
import type { Space } from "../space/space.ts";
import { condense } from "./condense.ts";
import type { Constraints } from "./constraints.ts";
import { type Condition, eliminate, type Elimination } from "./eliminate.ts";
import type { Rows } from "./rows.ts";

/** Slave coefficients, each as one of some rows. */
export interface Dependence extends Rows {
  readonly slaves: Int32Array;
}

const NONE = -1;

/**
 * u = T û + g, with T = diag(I, T_t). The plain unknowns come first, and each is one coefficient. The tied unknowns
 * follow, and move the tied coefficients. No slave is a source, so only the relations need elimination.
 */
export class Extension {
  readonly size: number;
  readonly constraints: Constraints;
  readonly support: Support;
  /** T_t. Its transpose is the support's `reach`. */
  readonly tied: SparseMatrix;
  /** By how much each relation is missed, because earlier conditions contradict it. */
  readonly misses: readonly number[] = [];
  private readonly dependences: readonly Dependence[];
  /** T_t before the relations, and what they make of its unknowns. */
  private readonly related?: { unrelated: SparseMatrix; elimination: Elimination };

  constructor({ space, constraints }: { space: Space; constraints: Constraints }, dependences: readonly Dependence[]) {
    const { components, tiedDofs, tiedIndex, relations } = constraints;
    this.constraints = constraints;
    this.dependences = dependences;
    const slaves = new Map<number, { dependence: Dependence; row: number }>();
    for (const dependence of dependences) dependence.slaves.forEach((dof, row) => slaves.set(dof, { dependence, row }));
    const { unknownOf, owners: allOwners } = numberTied(constraints, (dof) => slaves.has(dof));

    const unrelated = SparseMatrix.fromRows(tiedDofs.length, allOwners.length, (k, sum) => {
      const add = (dof: number, factor: number): void => {
        const unknown = unknownOf[tiedIndex[dof]];
        if (unknown !== NONE) sum.add(unknown, factor);
      };
      const slave = slaves.get(tiedDofs[k]);
      if (!slave) return add(tiedDofs[k], 1);
      // Sources that are prescribed go into g.
      const { matrix, dofs } = slave.dependence;
      for (let at = matrix.starts[slave.row]; at < matrix.starts[slave.row + 1]; at++)
        add(dofs[matrix.indices[at]], matrix.values[at]);
    });
    const elimination =
      relations.length > 0 ? eliminate(this.conditionsOn(unrelated, unknownOf), allOwners.length) : undefined;
    if (elimination) [this.related, this.misses] = [{ unrelated, elimination }, elimination.misses];
    this.tied = elimination ? unrelated.times(elimination.basis) : unrelated;
    const owners = elimination?.kept.map((unknown) => allOwners[unknown]) ?? allOwners;
    const count = owners.length;
    this.support = {
      grids: space.patches,
      components,
      tiedDofs,
      reach: this.tied.transpose(),
      choice: SparseMatrix.fromRows(count, tiedDofs.length, (unknown, sum) => sum.add(owners[unknown], 1)),
      ...numberPlain(constraints),
    };
    this.size = this.support.plainDofs.length + count;
  }

  /** The relations, in the unknowns of a T_t. */
  private conditionsOn({ starts, indices, values }: SparseMatrix, unknownOf: Int32Array): Condition[] {
    const { relations, tiedIndex, components } = this.constraints;
    const lift = this.lift();
    return relations.map(({ dofs, factors: given, value, lead, slack }) => {
      const factors = new Map<number, number>();
      dofs.forEach((dof, k) => {
        for (let at = starts[tiedIndex[dof]]; at < starts[tiedIndex[dof] + 1]; at++)
          factors.set(indices[at], (factors.get(indices[at]) ?? 0) + given[k] * values[at]);
      });
      return {
        factors,
        value: dofs.reduce((rest, dof, k) => rest - given[k] * lift[dof], value),
        preferred: dofs.filter((dof) => Math.floor(dof / components) === lead).map((dof) => unknownOf[tiedIndex[dof]]),
        negligible: slack * Math.hypot(...given),
      };
    });
  }

  /** The force in each relation, from the forces that the coupling leaves. */
  relationForces(remainder: Float64Array): Float64Array {
    const { unrelated, elimination } = this.related!;
    return elimination.multipliers(unrelated.transpose().apply(gather(remainder, this.constraints.tiedDofs)));
  }

  /** g: the prescribed values, and the part of each tied coefficient that follows from them and from the jumps and relations. */
  lift(): Float64Array {
    const lift = new Float64Array(this.constraints.size);
    for (const { dofs, claims } of this.constraints.prescribed) for (const dof of dofs) lift[dof] = claims[0].value;
    this.forEachLink((slave, source, factor) => (lift[slave] += factor * lift[source]));
    for (const { slaves, offsets } of this.dependences) slaves.forEach((dof, k) => (lift[dof] += offsets[k]));
    this.related?.unrelated
      .apply(this.related.elimination.particular)
      .forEach((value, k) => (lift[this.constraints.tiedDofs[k]] += value));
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
    for (const { slaves, dofs, matrix } of this.dependences)
      matrix.forEach((i, j, factor) => visit(slaves[i], dofs[j], factor));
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
