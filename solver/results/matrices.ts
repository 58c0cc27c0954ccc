import { repeated, SparseMatrix, stack, widened } from "../../src/base/sparse.ts";
import { generalMarket, matrixMarket, vectorMarket } from "../linalg/matrix-market.ts";
import type { Operator } from "../linalg/operator.ts";
import { coupledStiffness, type Coupling, withTermOf } from "../mortar/coupling.ts";
import type { Interface } from "../mortar/interface.ts";
import { dofsOf } from "../space/space.ts";
import { loadOf, type Term } from "../terms/term.ts";

/**
 * The parts of a system as Matrix Market texts, by file name: K and f of the patches, T and g with u = T û + g, and
 * for each interface its matrix C over all coefficients.
 */
export function matrixParts(
  stiffness: Operator,
  terms: readonly Term[],
  interfaces: readonly Interface[],
  coupling: Coupling,
): Record<string, Iterable<string>> {
  const { extension } = coupling;
  const { plainIndex, plainDofs } = extension.support;
  const { size, tiedIndex, components } = extension.constraints;
  const whole = (): SparseMatrix =>
    SparseMatrix.fromRows(size, extension.size, (dof, sum) => {
      if (plainIndex[dof] >= 0) sum.add(plainIndex[dof], 1);
      else if (tiedIndex[dof] >= 0) sum.addRow(extension.tied, tiedIndex[dof], 1, plainDofs.length);
    });
  const glued = ({ slave, master, contact }: Interface): SparseMatrix => {
    const { length } = slave.nodes;
    const difference = SparseMatrix.fromRows(length, 2 * length, (i, sum) => {
      sum.add(i, 1);
      sum.add(length + (contact.reversed ? length - 1 - i : i), -1);
    });
    return widened(repeated(difference, components), dofsOf([...slave.nodes, ...master.nodes], components), size);
  };
  /** The matrices of a term add up, and conditions stand below each other. */
  const tied = ({ pieces }: Interface): SparseMatrix => {
    const matrices = pieces.map((piece) => coupling.ties.get(piece)!.matrix());
    return coupling.ties.get(pieces[0])!.slaveMap ? stack(matrices, size) : matrices.reduce((a, b) => a.plus(b));
  };
  const ofInterfaces = interfaces.map((each) =>
    generalMarket(() => (each.kind === "glued" ? glued(each) : tied(each))),
  );
  const texts = [
    matrixMarket(coupledStiffness(stiffness, coupling)),
    vectorMarket(loadOf(withTermOf(coupling, terms), size)),
    generalMarket(whole),
    vectorMarket(extension.lift()),
    ...ofInterfaces,
  ];
  return Object.fromEntries(matrixPartNames(interfaces.length).map((name, k) => [name, texts[k]]));
}

export const matrixPartNames = (interfaces: number): string[] =>
  ["K", "f", "T", "g", ...Array.from({ length: interfaces }, (_, k) => `C${k + 1}`)].map((name) => `${name}.mtx`);
