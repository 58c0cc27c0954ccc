// The pipeline: problem → model → mesh → K and f → coupling → linear solver → solution.
import { assemble } from "./assembly/assemble.ts";
import { quadratureWarnings } from "./assembly/blocks.ts";
import { dirichletValues } from "./assembly/boundary.ts";
import { createSpace } from "./mesh/space.ts";
import { findConstraints } from "./mortar/constraints.ts";
import { coupledStiffness, type Coupling } from "./mortar/coupling.ts";
import { fitSpace, UNFITTED } from "./mortar/fit.ts";
import { buildInterface, mortarPieces } from "./mortar/interface.ts";
import { couple, type Multipliers } from "./mortar/multipliers.ts";
import { blamingPenalty } from "./mortar/nitsche.ts";
import { planWithinMemory } from "./problem/memory.ts";
import { buildModel, type Model } from "./problem/model.ts";
import { checkedProblem, located } from "./problem/read.ts";
import { parseOverrides } from "./problem/schema.ts";
import { requireSolvable } from "./problem/solvable.ts";
import type { Problem } from "./problem/types.ts";
import { SolutionField } from "./results/field.ts";
import { internalForces } from "./results/internal-forces.ts";
import {
  chooseSolver,
  type Discretisation,
  monitorOf,
  type Run,
  type Settings,
  type SolveOptions,
  Stopwatch,
} from "./run.ts";
import { createSolution, type Solution } from "./solution.ts";
import { prepareSystem, solveSystem, type System } from "./system.ts";

/**
 * Solves a problem. A mistake in it throws an InputError that names the key.
 *
 * @example
 * import { solve } from "isomortar";
 * import { annularSector } from "isomortar/geometry";
 * const disc = solve({
 *   physics: "poisson",
 *   geometry: { patches: [annularSector("disc", [0, 1], [0, 2 * Math.PI])] },
 *   source: 4,
 *   boundary: [{ on: "rest", value: 0 }],
 * });
 * console.log(Number(disc.probe(0.5, 0).value).toFixed(4)); // → 0.7500
 */
export function solve(problem: Problem, options: SolveOptions = {}): Solution {
  return solveChecked(checkedProblem(problem), options);
}

/** `solve` for a problem that has passed the schema. `onModel` may refuse the model before any work is done. */
export function solveChecked(problem: Problem, options: SolveOptions, onModel?: (model: Model) => void): Solution {
  const settings = { ...parseOverrides(options), onProgress: options.onProgress };
  const watch = new Stopwatch();
  const model = located(problem, () => buildModel(problem));
  onModel?.(model);
  return located(problem, () => {
    const multipliers = settings.multipliers ?? model.multipliers;
    const discretisation = discretise(model, [multipliers], settings, watch);
    return createSolution(solveWith(discretisation, multipliers, settings), settings);
  });
}

/** All that some kinds of coupling share: the mesh, K and f, the Dirichlet data and the interfaces' moments. */
export function discretise(
  model: Model,
  kinds: readonly Multipliers[],
  options: SolveOptions,
  watch: Stopwatch = new Stopwatch(),
): Discretisation {
  const { layout, physics, conditions } = model;
  const { components } = physics;
  requireSolvable(model);
  const plan = planWithinMemory(model, kinds, options);
  const drawn = createSpace(layout.patches, plan.knots);
  const interfaces = watch.time("coupling", () => plan.interfaces.map((planned) => buildInterface(drawn, planned)));
  const fitted = watch.time("coupling", () => fitSpace(drawn, interfaces, layout));
  const space = fitted ?? drawn;
  const claims = watch.time("assembly", () => dirichletValues(space, components, conditions));
  const assembled = watch.time("assembly", () =>
    assemble(space, physics, conditions, (done) => options.onProgress?.("assembly", done)),
  );
  const constraints = watch.time("coupling", () =>
    findConstraints(space, components, layout.sides, interfaces, claims),
  );
  const pieces = mortarPieces(interfaces);
  const warnings = [...(fitted ? [] : [UNFITTED]), ...quadratureWarnings(assembled.quadrature, space)];
  const { penalty } = model.problem.coupling ?? {};
  return {
    model,
    plan,
    physics,
    penalty,
    space,
    assembled,
    interfaces,
    pieces,
    constraints,
    warnings,
    seconds: watch.read(),
  };
}

/** Couples the patches in one way, and solves. `onSystem` sees the solver, which is not kept. */
export function solveWith(
  discretisation: Discretisation,
  multipliers: Multipliers,
  options: Settings,
  onSystem?: (system: System, coupling: Coupling) => void,
): Run {
  const { model, space, assembled } = discretisation;
  const watch = new Stopwatch(discretisation.seconds);
  const coupling = watch.time("coupling", () => couple(discretisation, multipliers));
  const reduced = watch.time("coupling", () =>
    coupling.extension.reduce(coupledStiffness(assembled.stiffness, coupling)),
  );
  const choice = chooseSolver(discretisation, options, 1 + (coupling.constraint?.matrix.rows ?? 0));
  const monitor = monitorOf(watch, assembled.load.length, options);
  const system = blamingPenalty(discretisation, multipliers, () =>
    prepareSystem(reduced, assembled.stiffness, coupling, choice, monitor),
  );
  const fieldOf = (coefficients: Float64Array): SolutionField => new SolutionField(model.physics, space, coefficients);
  const fromStrains = (u: Float64Array): Float64Array => internalForces(fieldOf(u), assembled.quadrature);
  const solution = watch.time("solve", () => solveSystem(system, coupling, assembled, fromStrains));
  if (onSystem) watch.leaveOut(() => onSystem(system, coupling));
  const field = fieldOf(solution.coefficients);
  return {
    discretisation,
    multipliers,
    coupling,
    matrix: system.matrix,
    solution,
    field,
    solver: system.solver.report,
    factor: system.solver.factor,
    watch,
  };
}
