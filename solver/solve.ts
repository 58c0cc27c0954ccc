// The pipeline: problem → model → mesh → K and f → coupling → linear solver → solution.
import { within } from "../src/base/errors.ts";
import { FOR_ADAPTED, FOR_ASSEMBLY, quadratureWarnings } from "./assembly/blocks.ts";
import { dirichletValues } from "./assembly/boundary.ts";
import { relationsOf } from "./assembly/relations.ts";
import { judgeRoundOff } from "./free.ts";
import { thicknessWarnings } from "./heat.ts";
import { assembleLoaded, forcesFromStrains, pointWarnings } from "./loading.ts";
import { isAdapted } from "./mesh/rules.ts";
import { createSpace } from "./mesh/space.ts";
import { findConstraints } from "./mortar/constraints.ts";
import { coupledStiffness, type Coupling } from "./mortar/coupling.ts";
import { fitSpace, UNFITTED } from "./mortar/fit.ts";
import { buildInterface, mortarPieces } from "./mortar/interface.ts";
import { couple, type Multipliers } from "./mortar/multipliers.ts";
import { blamingPenalty } from "./mortar/nitsche.ts";
import { planWithinMemory } from "./problem/memory.ts";
import { buildModel, type Model } from "./problem/model.ts";
import { mobilityOf, requireHeld, requireSoundGeometry } from "./problem/solvable.ts";
import { HEAT_PATH, heatProblemOf, requireSamePatches } from "./problem/temperature.ts";
import { HeatField, SolutionField } from "./results/field.ts";
import { chooseSolver, type Discretisation, monitorOf, type Run, type Settings, Stopwatch } from "./run.ts";
import { prepareSystem, solveSystem, type System } from "./system.ts";

/** All that some kinds of coupling share: the mesh, K and f, the Dirichlet data and the interfaces' moments. */
export function discretise(
  model: Model,
  kinds: readonly Multipliers[],
  options: Settings,
  watch: Stopwatch = new Stopwatch(),
): Discretisation {
  const { layout, problem } = model;
  const { components } = model.physics;
  requireSoundGeometry(model);
  const plan = planWithinMemory(model, kinds, options);
  const drawn = createSpace(layout.patches, plan.knots);
  const { bodies, weakHolds } = mobilityOf(model, drawn);
  if (!options.isModal && !problem.free) requireHeld(model, bodies);
  const conditions = [...model.conditions, ...bodies.flatMap(({ pins }) => pins)];
  const heated = solveHeat(model, options);
  const physics = { ...model.physics, heat: heated && new HeatField(heated.field) };
  const interfaces = watch.time("coupling", () =>
    plan.interfaces.map((planned) => buildInterface(drawn, planned, model.jumps)),
  );
  const fitted = watch.time("coupling", () => fitSpace(drawn, interfaces, layout));
  const space = fitted ?? drawn;
  const claims = watch.time("assembly", () => dirichletValues(space, components, conditions));
  const { assembled, free, warnings } = watch.time("assembly", () =>
    assembleLoaded(
      space,
      physics,
      conditions,
      options.isModal ? [] : bodies,
      options,
      isAdapted(problem.mesh) ? FOR_ADAPTED : FOR_ASSEMBLY,
    ),
  );
  const constraints = watch.time("coupling", () =>
    findConstraints(space, components, layout.sides, interfaces, claims, relationsOf(space, components, conditions)),
  );
  const discretisation: Discretisation = {
    model,
    plan,
    physics,
    conditions,
    bodies,
    weakHolds,
    heatRules: heated?.discretisation.plan.rules,
    free,
    penalty: problem.coupling?.penalty,
    space,
    assembled,
    interfaces,
    pieces: mortarPieces(interfaces),
    constraints,
    warnings: [
      ...(heated?.warnings ?? []),
      ...(fitted ? [] : [UNFITTED]),
      ...quadratureWarnings(assembled.quadrature, space),
      ...warnings,
    ],
    seconds: watch.read(),
  };
  if (!heated) return discretisation;
  const ofThickness = thicknessWarnings(discretisation, heated.discretisation);
  return { ...discretisation, warnings: [...discretisation.warnings, ...ofThickness] };
}

/** Solves the heat problem that gives a model's temperature, if one does, with the same options. */
function solveHeat(
  { problem, layout }: Model,
  options: Settings,
): { field: SolutionField; discretisation: Discretisation; warnings: string[] } | undefined {
  const heat = heatProblemOf(problem);
  if (!heat) return undefined;
  const model = within(HEAT_PATH, () => buildModel(heat));
  requireSamePatches(layout, model.layout);
  const kind = options.multipliers ?? model.multipliers;
  const run = within(HEAT_PATH, () => solveWith(discretise(model, [kind], options), kind, options));
  const warnings = [
    ...model.warnings.filter((warning) => !layout.warnings.includes(warning)),
    ...run.discretisation.warnings,
    ...run.solution.warnings,
    ...pointWarnings(run),
  ];
  return {
    field: run.field,
    discretisation: run.discretisation,
    warnings: warnings.map((warning) => `in the heat problem, ${warning}`),
  };
}

/** Couples the patches in one way, and prepares to solve for so many loads. */
export function coupledSystem(
  discretisation: Discretisation,
  multipliers: Multipliers,
  options: Settings,
  watch: Stopwatch,
  loads: number,
): { coupling: Coupling; system: System } {
  const { stiffness } = discretisation.assembled;
  const coupling = watch.time("coupling", () => couple(discretisation, multipliers));
  const reduced = watch.time("coupling", () => coupling.extension.reduce(coupledStiffness(stiffness, coupling)));
  const choice = chooseSolver(discretisation, options, loads + (coupling.constraint?.matrix.rows ?? 0));
  const monitor = monitorOf(watch, stiffness.size, options);
  return {
    coupling,
    system: blamingPenalty(discretisation, multipliers, () =>
      prepareSystem(reduced, stiffness, coupling, choice, monitor),
    ),
  };
}

/** Couples the patches in one way, and solves. `onSystem` sees the solver, which is not kept. */
export function solveWith(
  discretisation: Discretisation,
  multipliers: Multipliers,
  options: Settings,
  onSystem?: (system: System, coupling: Coupling) => void,
): Run {
  const { physics, space, assembled, free, weakHolds } = discretisation;
  const watch = new Stopwatch(discretisation.seconds);
  const { coupling, system } = coupledSystem(discretisation, multipliers, options, watch, 1);
  const solved = watch.time("solve", () =>
    solveSystem(
      system,
      coupling,
      assembled,
      (u) => forcesFromStrains(discretisation, u),
      options.enough,
      weakHolds.length > 0,
    ),
  );
  free?.means.align(solved.coefficients);
  const solution = { ...solved, warnings: judgeRoundOff(solved, weakHolds, space, assembled.load) };
  if (onSystem) watch.leaveOut(() => onSystem(system, coupling));
  const field = new SolutionField(physics, space, solution.coefficients);
  const { report: solver, factor } = system.solver;
  return { discretisation, multipliers, coupling, matrix: system.matrix, solution, field, solver, factor, watch };
}
