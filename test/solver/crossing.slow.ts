// What must hold for every physics, support, load, material, solver and kind of coupling.
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { modes, solve } from "../../solver/index.ts";
import { cases, frames, isRevolved, PLAIN, stated } from "../support/crossing.ts";
import { expectClose } from "../support/numbers.ts";

const TOLERANCE = 1e-7;

function study(each, frame) {
  const { under, spread, pairs, options, plainResults, plainEigenvalues, ...rest } = stated(each, frame);
  return {
    ...rest,
    spread,
    pairs,
    solve: (...loads) => plainResults(solve(under(...loads), options)),
    solveHeld: () => solve({ ...under(spread), free: false }, options),
    eigenvalues: () => plainEigenvalues(modes(under(), { ...options, count: 4 })),
  };
}

/** The sum of the load, where the problem states it. */
function expectedLoads({ physics, load, layout, materials }, lengthOfEnd) {
  if (load === "total" || load === "sources") return [2, -1];
  if (["temperature", "interference", "in and out"].includes(load)) return [0, 0];
  if (load !== "flux" && load !== "traction") return undefined;
  // The side b.u1 is x = 3, or the arc of radius 3 up to the angle 0.5.
  const revolvedArea = 2 * Math.PI * (layout === "blocks" ? 3 * 0.4 : 9 * Math.sin(0.5));
  const area = isRevolved(physics) ? revolvedArea : lengthOfEnd * materials[1].thickness;
  return [2 * area, -area];
}

function expectBalance(each, { loads, reactions }, lengthOfEnd) {
  const expected = expectedLoads(each, lengthOfEnd);
  if (expected) expectClose([loads, 1], [expected.slice(0, loads.length), 1], TOLERANCE);
  if (each.support === "absorption") return;
  // Hoop stresses take up any radial force.
  const c = each.physics === "axisymmetric" ? [1] : [...loads.keys()];
  const carried = c.map((k) => -reactions.reduce((sum, reaction) => sum + reaction[k], 0));
  expectClose([carried, 1], [c.map((k) => loads[k]), 1], TOLERANCE);
}

/** Betti: each load does the same work on the other's solution, and that is what their energies lack of adding up. */
function expectReciprocity({ solve: under, spread, pairs: [first, second] }, ofSpread) {
  const [ofFirst, ofSecond, ofBoth] = [under(first), under(second), under(spread, first)];
  expectClose(
    [first.workOn(ofSecond.values), ofFirst.energy],
    [second.workOn(ofFirst.values), ofFirst.energy],
    TOLERANCE,
  );
  expectClose(ofFirst.energy, first.workOn(ofFirst.values) / 2, TOLERANCE);
  // A given jump, like a given value, leaves a state that does no work on the solution of any load.
  const mutual = spread.interfaces?.[0].interference ? 0 : first.workOn(ofSpread.values);
  expectClose(ofBoth.energy, ofFirst.energy + ofSpread.energy + mutual, TOLERANCE);
}

test("forces balance, loads are reciprocal, rigid modes are counted, and frames and units change nothing", () => {
  const property = fc.property(cases, frames, (each, frame) => {
    const [plain, moved] = [study(each, PLAIN), study(each, frame)];
    const [result, movedResult] = [plain, moved].map((own) => own.solve(own.spread));
    expectBalance(each, result, plain.lengthOfEnd);
    expectReciprocity(moved, movedResult);

    const eigenvalues = plain.eigenvalues();
    expect(eigenvalues.filter((value) => value === 0)).toHaveLength(each.rigidModes);
    expect(eigenvalues[each.rigidModes]).toBeGreaterThan(1e-4);
    if (each.rigidModes > 0) expect(moved.solveHeld).toThrow(/is not held/);

    for (const key of ["values", "energy"]) expectClose(movedResult[key], result[key], TOLERANCE);
    expectClose([movedResult.reactions, 1], [result.reactions, 1], TOLERANCE);
    expectClose(moved.eigenvalues(), eigenvalues, TOLERANCE);
  });
  fc.assert(property, { numRuns: Number(process.env.ISOMORTAR_CROSSINGS ?? 120), endOnFailure: true });
});

test("ieti gives the direct solution or refuses by name, and splitting keeps the loads", () => {
  let solved = 0;
  const property = fc.property(cases, frames, fc.constantFrom(0, 1), (each, frame, split) => {
    const { under, spread, options, plainResults, lengthOfEnd } = stated(each, frame);
    const withSolver = (solver) => plainResults(solve(under(spread), { ...options, solver, split }));
    const direct = withSolver("direct");
    expectBalance(each, direct, lengthOfEnd);
    let own;
    try {
      own = withSolver("ieti");
    } catch (error) {
      expect(error.message).toMatch(/ieti cannot take/);
      return;
    }
    for (const key of ["values", "energy"]) expectClose(own[key], direct[key], TOLERANCE);
    expectClose([own.reactions, 1], [direct.reactions, 1], TOLERANCE);
    solved++;
  });
  const numRuns = Number(process.env.ISOMORTAR_CROSSINGS ?? 120);
  fc.assert(property, { numRuns, endOnFailure: true });
  expect(solved).toBeGreaterThan(numRuns / 4);
});
