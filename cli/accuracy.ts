// What `solve` and `modes` share about errors.
import { formatPoint } from "../geometry/box.ts";
import { general } from "../report/table.ts";
import type { Extreme } from "../solver/results/extremes.ts";
import type { Convergence } from "../solver/studies/accuracy/loop.ts";
import type { ExtremeAccuracy } from "../solver/studies/accuracy/static.ts";
import { InputError } from "../src/base/errors.ts";
import { counted } from "./terminal.ts";

export function requireAccuracy({ adapted, accuracy }: { adapted?: string; accuracy?: number }): void {
  if (adapted !== undefined && accuracy === undefined)
    throw new InputError("--adapted writes the mesh that --accuracy finds; give that too");
}

export function accuracyFacts(convergence: Convergence | undefined): string[][] {
  if (!convergence) return [];
  const { energy, reached, steps } = convergence;
  const how = !reached
    ? ", short of what was asked"
    : steps.length > 1
      ? `, after ${counted(steps.length - 1, "refinement")}`
      : "";
  return [["Estimated error", `${energy.toExponential(1)} in the energy norm${how}`]];
}

/** An extreme with its place and, if that is known, its error or its singularity. */
export function extremeText({ value, point }: Extreme, accuracy?: ExtremeAccuracy): string {
  const at = ([x, y]: readonly number[]): string => `at ${formatPoint([x, y])}`;
  const { error, singular } = accuracy ?? {};
  if (!singular)
    return `${general(value)}${typeof error === "number" ? ` ± ${error.toExponential(0)}` : ""} ${at(point)}`;
  const { away } = singular;
  return `infinity ${at(singular.point)}, which is singular; beyond ${Number(away.distance.toPrecision(2))} of such places, ${extremeText(away, away)}`;
}
