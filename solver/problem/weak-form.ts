import type { Pde } from "../physics/pde.ts";
import { derivative } from "./expression/calculus.ts";
import type { Scope } from "./expression/scope.ts";
import type { Term } from "./expression/terms.ts";

type Names = Readonly<Record<string, Term>>;

/** A PDE's formulas with one material put in, and all that follows from them. A jet has three terms a component. */
export class WeakForm {
  readonly measure: Term;
  private readonly pde: Pde;
  private readonly scope: Scope;
  private readonly names: Names;
  /** B by strain and entry of the jet, and D by strain and strain. */
  private readonly b: Term[][];
  private readonly d: Term[][];

  constructor(pde: Pde, material: Names, scope: Scope) {
    const names = { ...material };
    for (const [name, formula] of Object.entries(pde.define ?? {})) names[name] = scope.term(formula, names);
    this.pde = pde;
    this.scope = scope;
    this.names = names;
    this.measure = scope.term(pde.measure, names);
    this.d = Object.values(pde.moduli).map((row) => row.map((formula) => scope.term(formula, names)));
    // A strain is linear, so its coefficients are its values on the unit jets.
    const units = this.unitJets().map((jet) => this.withJet(jet));
    this.b = Object.values(pde.strains).map((formula) => units.map((unit) => scope.term(formula, unit)));
  }

  /** C = Bᵀ D B dm. */
  matrix(): Term[][] {
    return this.unitJets().map((jet) => this.forces(jet).map((force) => this.scope.terms.product(force, this.measure)));
  }

  /** Bᵀ D B(u): for each entry of v's jet, what multiplies it in a(u, v). */
  forces(jet: readonly Term[]): Term[] {
    const stresses = this.times(this.d, this.times(this.b, jet));
    return this.times(
      jet.map((_, k) => this.b.map((row) => row[k])),
      stresses,
    );
  }

  /** F: the forces on the x and the y derivative of each component. */
  flux(jet: readonly Term[]): Term[] {
    return this.forces(jet).filter((_, k) => k % 3 > 0);
  }

  /** The f dm whose solution has this jet, from integrating the form by parts. */
  source(jet: readonly Term[], component: number): Term {
    const { terms } = this.scope;
    const [own, inX, inY] = this.forces(jet)
      .slice(3 * component)
      .map((force) => terms.product(force, this.measure));
    return terms.apply(
      "subtract",
      own,
      terms.sum([derivative(this.scope, inX, "x"), derivative(this.scope, inY, "y")]),
    );
  }

  quantities(jet: readonly Term[]): Term[] {
    const { pde } = this;
    const strains = this.times(this.b, jet);
    const stresses = this.times(this.d, strains);
    const names = {
      ...this.withJet(jet),
      ...named(Object.keys(pde.strains), strains),
      ...named(Object.keys(pde.moduli), stresses),
    };
    return pde.quantities.map(([, , formula]) => this.scope.term(formula, names));
  }

  private withJet(jet: readonly Term[]): Names {
    const entries = this.pde.components.flatMap((name) => [name, `${name}_x`, `${name}_y`]);
    return { ...this.names, ...named(entries, jet) };
  }

  private unitJets(): Term[][] {
    const entries = Array.from({ length: 3 * this.pde.components.length }, (_, k) => k);
    return entries.map((one) => entries.map((k) => this.scope.terms.constant(Number(k === one))));
  }

  private times(matrix: readonly (readonly Term[])[], vector: readonly Term[]): Term[] {
    const { terms } = this.scope;
    return matrix.map((row) => terms.sum(row.map((entry, k) => terms.product(entry, vector[k]))));
  }
}

const named = (names: readonly string[], terms: readonly Term[]): Names =>
  Object.fromEntries(names.map((name, k) => [name, terms[k]]));
