// The pipeline: problem → patches → interfaces → spaces → K and f → T → factor → solution.
import { assemble } from "./assembly/assemble.ts";
import { dirichletValues } from "./assembly/boundary.ts";
import { factorise } from "./linalg/direct/cholesky.ts";
import { nestedDissection } from "./linalg/direct/ordering.ts";
import { analyse } from "./linalg/direct/symbolic.ts";
import { createSpace } from "./mesh/space.ts";
import { findConstraints } from "./mortar/constraints.ts";
import { dualCoupling } from "./mortar/dual.ts";
import { buildInterface } from "./mortar/interface.ts";
import type { Multipliers } from "./mortar/multipliers.ts";
import { standardCoupling } from "./mortar/standard.ts";
import { checkMemory } from "./problem/memory.ts";
import { buildModel, type Model } from "./problem/model.ts";
import { planMesh } from "./problem/plan-mesh.ts";
import { located } from "./problem/read.ts";
import { parseOverrides } from "./problem/schema.ts";
import { requireSolvable } from "./problem/solvable.ts";
import type { Problem } from "./problem/types.ts";
import { SolutionField } from "./results/field.ts";
import { type Discretisation, type Run, type SolveOptions, Stopwatch } from "./run.ts";
import { createSolution, type Solution } from "./solution.ts";

/** Solves a problem. A mistake in it throws an InputError that names the key. */
export function solve(problem: Problem, options: SolveOptions = {}): Solution {
  const settings = { ...parseOverrides(options), onProgress: options.onProgress };
  const watch = new Stopwatch();
  return located(problem, () => {
    const model = buildModel(problem);
    const multipliers = settings.multipliers ?? model.multipliers;
    const discretisation = discretise(model, [multipliers], settings, watch);
    return createSolution(solveWith(discretisation, multipliers, settings), settings);
  });
}

/** All that some kinds of multiplier share: the mesh, K and f, the Dirichlet data and the interfaces' moments. */
export function discretise(
  model: Model,
  kinds: readonly Multipliers[],
  options: SolveOptions,
  watch: Stopwatch = new Stopwatch(),
): Discretisation {
  const { layout, physics, conditions } = model;
  const { components } = physics.pde;
  const { onProgress } = options;
  requireSolvable(model);
  const plan = planMesh(model, kinds, options);
  const space = createSpace(layout.patches, plan.knots);
  const prescribed = watch.time("assembly", () => dirichletValues(space, components, conditions));
  const assembled = watch.time("assembly", () =>
    assemble(space, physics, conditions, (done) => onProgress?.("assembly", done)),
  );
  const interfaces = watch.time("coupling", () => plan.interfaces.map((planned) => buildInterface(space, planned)));
  const constraints = watch.time("coupling", () =>
    findConstraints(space, components, layout.sides, interfaces, prescribed),
  );
  return { model, space, assembled, interfaces, constraints, seconds: watch.read() };
}

/** Couples the patches with one kind of multiplier, and solves. */
export function solveWith(
  discretisation: Discretisation,
  multipliers: Multipliers,
  { maxMemory, onProgress }: SolveOptions,
): Run {
  const { model, space, assembled, interfaces, constraints } = discretisation;
  const watch = new Stopwatch(discretisation.seconds);
  const dofs = assembled.load.length;
  const pieces = interfaces.flatMap((each) => (each.kind === "mortar" ? each.pieces : []));
  const coupling = watch.time("coupling", () =>
    multipliers === "standard"
      ? standardCoupling(assembled, constraints, pieces)
      : dualCoupling(assembled, constraints, pieces, multipliers),
  );
  const structure = watch.time("solve", () =>
    analyse(coupling.definite, nestedDissection(space.patches, constraints.components, coupling.support)),
  );
  checkMemory({ dofs, bytes: 8 * (structure.stored + structure.workspace) }, maxMemory, "the factor");
  const factor = watch.time("factorisation", () =>
    factorise(coupling.definite, structure, (done) => onProgress?.("factorisation", done)),
  );
  const solution = watch.time("solve", () => coupling.solve(factor.solve, (done) => onProgress?.("multipliers", done)));
  const field = new SolutionField(model.physics, space, solution.coefficients);
  const cost = { nonzeros: structure.nonzeros, flops: structure.flops, kernel: factor.kernel };
  return { discretisation, multipliers, coupling, solution, field, factor: cost, watch };
}
