// For tests of the solver's own parts.
import { integrate } from "../../solver/assembly/integrate.ts";
import { estimateCosts } from "../../solver/pipeline/cost.ts";
import { meshingOf } from "../../solver/pipeline/meshing.ts";
import { checkedProblem } from "../../solver/problem/read.ts";
import { FOR_ASSEMBLY, planQuadrature } from "../../solver/quadrature/blocks.ts";
import { analyse } from "../../solver/studies/study.ts";

/** `solve`, whose solution also has the `run` behind it. */
export function solveOpenly(problem, options = {}) {
  const [{ result, run }] = analyse(checkedProblem(problem), options);
  return Object.assign(result, { run });
}

export const costsOf = (model) => estimateCosts(model.layout, meshingOf(model, {}).rules, model.physics.components);

/** K and f of the volume, by one of the kernels. */
export function assembleWith(space, { patches, tolerance }, kernel) {
  const quadrature = planQuadrature(space, (index) => patches[index].data, FOR_ASSEMBLY, tolerance);
  const integrands = patches.map(({ stiffness, source }) => ({ form: stiffness, source }));
  const { matrix, load } = integrate(space, integrands, quadrature, undefined, kernel);
  return { stiffness: matrix, load };
}
