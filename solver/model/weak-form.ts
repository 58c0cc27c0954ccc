import type { Expr } from "../expression/algebra.ts";
import { derivative } from "../expression/calculus.ts";
import type { Scope } from "../expression/scope.ts";
import type { Law, Pde } from "../physics/pde.ts";

type Names = Readonly<Record<string, Expr>>;

/** A solution's jet, which has three terms a component, and the temperature that goes with it. */
export interface State {
  readonly jet: readonly Expr[];
  readonly temperature?: Expr;
}

/** A PDE's formulas with one material put in, and all that follows from them. */
export class WeakForm {
  readonly measure: Expr;
  private readonly pde: Pde;
  private readonly law: Law;
  private readonly scope: Scope;
  private readonly names: Names;
  /** B by strain and entry of the jet, and D by strain and strain. */
  private readonly b: Expr[][];
  private readonly d: Expr[][];

  constructor(pde: Pde, law: Law, material: Names, scope: Scope) {
    this.pde = pde;
    this.law = law;
    this.scope = scope;
    this.names = this.withDefined(material, law.define);
    this.measure = this.expr(pde.measure);
    this.d = Object.values(law.moduli).map((row) => row.map((formula) => this.expr(formula)));
    // A strain is linear, so its coefficients are its values on the unit jets.
    const units = this.unitJets().map((jet) => this.withJet(jet));
    this.b = Object.values(pde.strains).map((formula) => units.map((unit) => scope.expr(formula, unit)));
  }

  /** A formula in the material's names. */
  expr(formula: string): Expr {
    return this.scope.expr(formula, this.names);
  }

  /** C = Bᵀ D B dm. */
  matrix(): Expr[][] {
    return this.unitJets().map((jet) => this.measured(this.forces({ jet })));
  }

  /** The C of ∫ ρ u · v dm. */
  mass(density: Expr): Expr[][] {
    return this.unitJets().map((jet, row) =>
      this.measured(jet.map((entry) => this.scope.algebra.product(entry, row % 3 === 0 ? density : this.expr("0")))),
    );
  }

  /** Some terms times dm. */
  measured(terms: readonly Expr[]): Expr[] {
    return terms.map((expr) => this.scope.algebra.product(expr, this.measure));
  }

  /** Bᵀ D (B(u) − ε₀): for each entry of v's jet, what multiplies it in the form. */
  forces(state: State): Expr[] {
    const transposed = state.jet.map((_, k) => this.b.map((row) => row[k]));
    return this.times(transposed, this.stresses(this.times(this.b, state.jet), state));
  }

  /** F: the forces on the x and the y derivative of each component. */
  flux(state: State): Expr[] {
    return this.forces(state).filter((_, k) => k % 3 > 0);
  }

  /** The f dm whose solution this is, from integrating the form by parts. */
  source(state: State, component: number): Expr {
    const { algebra } = this.scope;
    const [own, inX, inY] = this.measured(this.forces(state).slice(3 * component));
    return algebra.apply(
      "subtract",
      own,
      algebra.sum([derivative(this.scope, inX, "x"), derivative(this.scope, inY, "y")]),
    );
  }

  /** Within a few `tolerance`s of an axis of revolution, strains take their limits. */
  quantities(state: State, tolerance: number): Expr[] {
    const { pde, scope } = this;
    const withJet = this.withJet(state.jet);
    const keys = Object.keys(pde.strains);
    const strains = this.times(this.b, state.jet).map((strain, k) => {
      const limit = pde.axis?.strains[keys[k]];
      return limit
        ? scope.algebra.apply("select", scope.expr(`x < ${4 * tolerance}`), scope.expr(limit, withJet), strain)
        : strain;
    });
    const stresses = named(Object.keys(this.law.moduli), this.stresses(strains, state));
    const names = this.withDefined({ ...withJet, ...named(keys, strains), ...stresses }, pde.derived);
    return pde.quantities.map(([, , formula]) => scope.expr(formula, names));
  }

  private stresses(strains: readonly Expr[], { temperature }: State): Expr[] {
    const { pde, scope } = this;
    const elastic = Object.keys(pde.strains).map((key, k) => {
      const free = temperature && pde.thermal?.[key];
      return free
        ? scope.algebra.apply("subtract", strains[k], scope.expr(free, { ...this.names, temperature }))
        : strains[k];
    });
    return this.times(this.d, elastic);
  }

  private withDefined(known: Names, formulas: Readonly<Record<string, string>> = {}): Names {
    const names = { ...known };
    for (const [name, formula] of Object.entries(formulas)) names[name] = this.scope.expr(formula, names);
    return names;
  }

  private withJet(jet: readonly Expr[]): Names {
    const entries = this.pde.components.flatMap((name) => [name, `${name}_x`, `${name}_y`]);
    return { ...this.names, ...named(entries, jet) };
  }

  private unitJets(): Expr[][] {
    const entries = Array.from({ length: 3 * this.pde.components.length }, (_, k) => k);
    return entries.map((one) => entries.map((k) => this.scope.algebra.constant(Number(k === one))));
  }

  private times(matrix: readonly (readonly Expr[])[], vector: readonly Expr[]): Expr[] {
    const { algebra } = this.scope;
    return matrix.map((row) => algebra.sum(row.map((entry, k) => algebra.product(entry, vector[k]))));
  }
}

const named = (names: readonly string[], terms: readonly Expr[]): Names =>
  Object.fromEntries(names.map((name, k) => [name, terms[k]]));
