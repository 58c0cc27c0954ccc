// A model on one mesh: its space, its constraints, and the terms of its weak form. Multigrid takes several such levels.
import { termsOf } from "../conditions/condition.ts";
import type { GridSystem } from "../linalg/multigrid/level.ts";
import { linked } from "../linalg/support.ts";
import { TensorMatrix } from "../linalg/tensor-matrix.ts";
import { coarsenMesh } from "../mesh/coarsen.ts";
import type { Mesh } from "../mesh/plan.ts";
import { type Model, unloaded } from "../model/model.ts";
import { findConstraints } from "../mortar/constraints.ts";
import { coupledStiffness, type Coupling, type Joints } from "../mortar/coupling.ts";
import { fitSpace, UNFITTED } from "../mortar/fit.ts";
import { buildInterface, type Interface, mortarPieces } from "../mortar/interface.ts";
import { couple, DEFAULT_MULTIPLIERS } from "../mortar/multipliers.ts";
import {
  FOR_PRECONDITIONERS,
  planQuadrature,
  type Precision,
  type Quadrature,
  quadratureWarnings,
} from "../quadrature/blocks.ts";
import { SolutionField } from "../space/field.ts";
import { createSpace, type Space } from "../space/space.ts";
import type { Term } from "../terms/term.ts";
import { thermalTerms } from "../terms/thermal.ts";
import { volumeTerm } from "../terms/volume.ts";
import { Stopwatch } from "./stopwatch.ts";

export interface Level extends Joints {
  readonly interfaces: readonly Interface[];
  readonly quadrature: Quadrature;
  readonly terms: readonly Term[];
  /** K of the patches, each on its own, before any constraint. */
  readonly stiffness: TensorMatrix;
  readonly warnings: readonly string[];
}

export interface LevelOptions {
  readonly precision: Precision;
  readonly heat?: SolutionField;
  readonly watch?: Stopwatch;
  readonly onProgress?: (fraction: number) => void;
}

export function buildLevel(model: Model, mesh: Mesh, options: LevelOptions): Level {
  const { layout, physics, conditions, problem } = model;
  const { pde, components } = physics;
  const { heat, watch = new Stopwatch() } = options;
  const drawn = createSpace(layout.patches, mesh.knots);
  const interfaces = watch.time("coupling", () =>
    mesh.interfaces.map((planned) => buildInterface(drawn, pde, planned, model)),
  );
  const fitted = mesh.isCoarsened ? drawn : watch.time("coupling", () => fitSpace(drawn, interfaces, layout));
  const space = fitted ?? drawn;
  const claims = watch.time("assembly", () =>
    conditions.flatMap((each) => each.action.claims?.(each, space, components) ?? []),
  );
  const assembled = watch.time("assembly", () => assemble(model, space, options));
  const constraints = watch.time("coupling", () => {
    const relations = conditions.flatMap((each) => each.action.relations?.(each, space, pde) ?? []);
    return findConstraints(space, components, layout.sides, interfaces, claims, relations);
  });
  const warnings = [...(fitted ? [] : [UNFITTED]), ...quadratureWarnings(assembled.quadrature, space)];
  const pieces = mortarPieces(interfaces);
  return {
    ...assembled,
    space,
    physics,
    mesh,
    heat,
    interfaces,
    pieces,
    constraints,
    penalty: problem.coupling?.penalty,
    warnings,
  };
}

/** The list of terms, and the sum of their matrices. */
export function assemble(
  { physics, conditions }: Model,
  space: Space,
  { precision, heat, onProgress }: LevelOptions,
): Pick<Level, "quadrature" | "terms" | "stiffness"> {
  const quadrature = planQuadrature(space, (index) => physics.patches[index].data, precision, physics.tolerance);
  const { term: volume, stiffness } = volumeTerm(space, physics, quadrature, onProgress);
  const terms = [
    volume,
    ...termsOf(conditions, space, physics.components),
    ...thermalTerms(space, physics, quadrature, heat),
  ];
  for (const { dofs, matrix } of terms) if (matrix) stiffness.add(dofs!, matrix);
  return { quadrature, terms, stiffness };
}

/**
 * Returns a function that gives the system on ever coarser meshes. They serve only as a preconditioner, so they are
 * coupled by the default kind, whatever the finest mesh uses.
 */
export function coarseSystems(given: Model, finest: Mesh): () => GridSystem | undefined {
  const model = unloaded(given);
  const coarsened = (finer?: Mesh): Mesh | undefined => finer && coarsenMesh(finer, model.layout, model.cuts);
  // From cubics on, the smoother of a scalar problem reaches so far that every second level costs more than it saves.
  const skips = model.physics.components === 1 && finest.knots.flat().every(({ degree }) => degree >= 3);
  let mesh: Mesh | undefined = finest;
  return () => {
    mesh = coarsened(mesh);
    if (skips) mesh = coarsened(mesh) ?? mesh;
    if (!mesh) return undefined;
    const level = buildLevel(model, mesh, { precision: FOR_PRECONDITIONERS });
    return gridSystem(level, couple(level, DEFAULT_MULTIPLIERS));
  };
}

/** Tᵀ K T, with all that a solver needs to know of its unknowns. */
export function gridSystem({ stiffness }: Level, coupling: Coupling): GridSystem {
  const { extension, term } = coupling;
  const { support, tied } = extension;
  return {
    matrix: extension.reduce(coupledStiffness(stiffness, coupling)),
    tensor: stiffness,
    support: term ? linked(support, support.reach.times(term.matrix).times(tied)) : support,
  };
}
