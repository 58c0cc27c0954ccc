// The material at a point as plain numbers, for what looks at the solution on the smallest scale.
import { range } from "../../src/base/collections.ts";
import type { Points } from "./field.ts";
import type { Physics } from "./physics.ts";

/** So many directions are averaged over. */
const DIRECTIONS = 24;

export class Moduli {
  /** The flux from the gradient. Row and column 2c + k stand for the derivative of component c by x (k = 0) or y. */
  readonly matrix: readonly (readonly number[])[];
  /** What resists the value itself, in every component. */
  readonly absorption: number;
  /**
   * A load of wave number ξ on the edge of a half-plane meets a stiffness of about ξ times this. It is the harmonic
   * mean of `alongWave` over all directions, which for Poisson's equation is exactly √det k.
   */
  readonly impedance: number;
  /** Whether waves in all directions meet the same stiffness. */
  readonly isIsotropic: boolean;
  private readonly isVector: boolean;

  constructor(matrix: readonly (readonly number[])[], absorption: number, isVector: boolean) {
    this.matrix = matrix;
    this.absorption = absorption;
    this.isVector = isVector;
    const compliances = range(DIRECTIONS).map((k) => {
      const angle = (Math.PI * k) / DIRECTIONS;
      return this.alongWave(Math.cos(angle), Math.sin(angle), 1, 0).reduce((sum, stiffness) => sum + 1 / stiffness, 0);
    });
    this.impedance = (DIRECTIONS * matrix.length) / 2 / compliances.reduce((a, b) => a + b);
    this.isIsotropic = Math.max(...compliances) < 1.0001 * Math.min(...compliances);
  }

  /**
   * For each component, the stiffness against a wave in the direction (nx, ny). The components of a displacement are
   * taken along the unit vector (tx, ty) and across it.
   */
  alongWave(nx: number, ny: number, tx: number, ty: number): number[] {
    const { matrix } = this;
    const acoustic = (c: number, d: number): number =>
      nx * (matrix[2 * c][2 * d] * nx + matrix[2 * c][2 * d + 1] * ny) +
      ny * (matrix[2 * c + 1][2 * d] * nx + matrix[2 * c + 1][2 * d + 1] * ny);
    const stiffnesses: number[] = [];
    for (let c = 0; 2 * c < matrix.length; c++) stiffnesses.push(acoustic(c, c));
    if (!this.isVector) return stiffnesses;
    const [xx, yy] = stiffnesses;
    const xy = acoustic(0, 1);
    const determinant = xx * yy - xy * xy;
    stiffnesses[0] = determinant / (yy * tx * tx - 2 * xy * tx * ty + xx * ty * ty);
    stiffnesses[1] = determinant / (yy * ty * ty + 2 * xy * tx * ty + xx * tx * tx);
    return stiffnesses;
  }
}

/** Reads the material of a patch at some points. Points with the same material share one object. */
export type ModuliReader = (patch: number, at: Points) => Moduli[];

export function moduliReader({ patches, components, pde }: Physics): ModuliReader {
  const constants = new Map<unknown, Moduli>();
  let last: Moduli | undefined;
  return (index, at) => {
    const patch = patches[index];
    const count = at.x.length;
    const known = constants.get(patch);
    if (known) return Array<Moduli>(count).fill(known);
    const [zeros, ones] = [new Float64Array(count), new Float64Array(count).fill(1)];
    const unit = (one: number): Points => ({
      ...at,
      jet: range(3 * components).map((k) => (k === one ? ones : zeros)),
    });
    const columns = range(2 * components).map((k) =>
      patch.linearFlux(unit(3 * (k >> 1) + 1 + (k % 2))).map((values) => values.slice()),
    );
    const onValues = range(components).map((c) => patch.forces(unit(3 * c))[3 * c].slice());
    const [measure] = patch.measure(at);
    const found = range(count).map((q) => {
      const absorption = Math.min(...onValues.map((values) => values[q])) / measure[q] || 0;
      const isSame = (other: Moduli): boolean =>
        other.absorption === absorption &&
        columns.every((column, k) => column.every((values, row) => values[q] === other.matrix[row][k]));
      if (last && isSame(last)) return last;
      const matrix = columns.map((_, row) => columns.map((column) => column[row][q]));
      return (last = new Moduli(matrix, absorption, pde.isVector));
    });
    if (patch.stiffness.constant) constants.set(patch, found[0]);
    return found;
  };
}
