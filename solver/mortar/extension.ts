import { type Side, wholeSide } from "../../geometry/sides.ts";
import { SparseMatrix } from "../../src/spline/sparse.ts";
import type { Prescribed } from "../assembly/boundary.ts";
import type { Space } from "../assembly/space.ts";
import { traceOf } from "../assembly/trace.ts";
import type { Interface } from "./interface.ts";
import { Partition } from "./partition.ts";

/** What holds for every kind of multiplier: which nodes are one, and which coefficients are given. */
export interface Constraints {
  readonly nodes: number;
  readonly components: number;
  readonly same: Partition;
  /** For each given coefficient, the conditions that prescribe it. The first gives its value. */
  readonly fixed: readonly (readonly Prescribed[])[];
}

/** Slave nodes as combinations of other nodes: row i gives `slaves[i]`, and column j stands for `sources[j]`. */
export interface Dependence {
  readonly slaves: Int32Array;
  readonly sources: Int32Array;
  readonly matrix: SparseMatrix;
}

/** u = T û + g. */
export interface Extension {
  /** T. */
  readonly map: SparseMatrix;
  readonly transposed: SparseMatrix;
  /** g. */
  readonly offset: Float64Array;
  /** Takes a residual to the force on each given coefficient. */
  reactions(residual: (dof: number) => number): Float64Array;
}

/** Joins the nodes of glued interfaces and of collapsed sides, and groups the Dirichlet data accordingly. */
export function findConstraints(
  space: Space,
  components: number,
  sides: readonly Side[],
  interfaces: readonly Interface[],
  prescribed: readonly Prescribed[],
): Constraints {
  const same = new Partition(space.nodes);
  for (const side of sides.filter(({ collapsed }) => collapsed)) {
    const { nodes } = traceOf(space, wholeSide(side));
    for (const node of nodes) same.join(nodes[0], node);
  }
  for (const { slave, master, contact } of interfaces.filter(({ kind }) => kind === "glued")) {
    const others = contact.reversed ? master.nodes.toReversed() : master.nodes;
    slave.nodes.forEach((node, i) => same.join(node, others[i]));
  }
  const fixed = new Map<number, Prescribed[]>();
  for (const given of prescribed) {
    const dof = representative(same, components, given.dof);
    fixed.set(dof, [...(fixed.get(dof) ?? []), given]);
  }
  return { nodes: space.nodes, components, same, fixed: [...fixed.values()] };
}

function representative(same: Partition, components: number, dof: number): number {
  return same.find(Math.floor(dof / components)) * components + (dof % components);
}

const SLAVE = -1;

/** Builds T and g. No slave is a source, so one pass is enough. Each component gets the same dependences. */
export function buildExtension(
  { nodes, components, same, fixed }: Constraints,
  dependences: readonly Dependence[],
): Extension {
  const size = nodes * components;
  // A coefficient's role is its unknown's number, SLAVE, or −2 − k for given coefficient k.
  const roles = new Int32Array(size);
  const slaves = new Map<number, { dependence: Dependence; row: number }>();
  fixed.forEach(([{ dof }], k) => (roles[representative(same, components, dof)] = -2 - k));
  for (const dependence of dependences) {
    dependence.slaves.forEach((node, row) => {
      slaves.set(node, { dependence, row });
      roles.fill(SLAVE, node * components, (node + 1) * components);
    });
  }
  let unknowns = 0;
  for (let dof = 0; dof < size; dof++) {
    const first = representative(same, components, dof);
    if (first !== dof) roles[dof] = roles[first];
    else if (roles[dof] === 0) roles[dof] = unknowns++;
  }

  const given: { dof: number; index: number; factor: number }[] = [];
  const map = SparseMatrix.fromRows(size, unknowns, (dof, sum) => {
    if (roles[dof] >= 0) return sum.add(roles[dof], 1);
    if (roles[dof] !== SLAVE) return void given.push({ dof, index: -2 - roles[dof], factor: 1 });
    const {
      dependence: { matrix, sources },
      row,
    } = slaves.get(Math.floor(dof / components))!;
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      const role = roles[sources[matrix.indices[k]] * components + (dof % components)];
      if (role >= 0) sum.add(role, matrix.values[k]);
      else given.push({ dof, index: -2 - role, factor: matrix.values[k] });
    }
  });
  const offset = new Float64Array(size);
  for (const { dof, index, factor } of given) offset[dof] += factor * fixed[index][0].value;
  const reactions = (residual: (dof: number) => number): Float64Array => {
    const forces = new Float64Array(fixed.length);
    for (const { dof, index, factor } of given) forces[index] += factor * residual(dof);
    return forces;
  };
  return { map, transposed: map.transpose(), offset, reactions };
}
