import { readText } from "../geometry/formats/text.ts";
import type { Overrides, Problem } from "../solver/problem/types.ts";
import { formatJson } from "../solver/problem/write.ts";
import type { Solution } from "../solver/solution.ts";
import { fillPage, type PageContent, saveRun } from "../viewer/saved.ts";
import type { Input } from "./input.ts";
import { packageText } from "./package-files.ts";

export const emptyPage = (): string => packageText("dist/viewer.html");

/** The viewer with results in it. The problem keeps its own text, unless its geometry has to be put into it. */
export async function resultPage(input: Input<Problem>, results: Omit<PageContent, "name" | "text">): Promise<string> {
  const text = input.paths.length > 1 ? formatJson(input.value) : await readText(input.content);
  return fillPage(emptyPage(), { name: input.name, text, ...results });
}

/** The viewer with one solution in it. */
export async function solutionPage(
  input: Input<Problem>,
  solution: Solution,
  { degree, refine = 0, slaveSide }: Overrides,
): Promise<string> {
  return resultPage(input, {
    settings: { degree, refine, slaveSide, multipliers: [solution.multipliers] },
    runs: [saveRun(solution)],
  });
}
