import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { type OutlineLoop, patchOutline } from "../geometry/index.ts";
import type { Problem } from "../solver/index.ts";
import { range } from "../src/base/collections.ts";
import { bestTimes, COMMAND, solveOnce } from "./measure.ts";
import type { Section, Target } from "./report.ts";

const clamped = (geometry: Problem["geometry"]): Problem => ({
  physics: "poisson",
  geometry,
  source: 1,
  boundary: [{ on: "rest", value: 0 }],
});

/** A plate with about so many patches, from a row of holes that all differ. */
function perforated(patches: number): { problem: Problem; count: number } {
  for (let holes = Math.ceil(patches / 40); ; holes++) {
    const columns = Math.ceil(Math.sqrt(holes));
    const outline = [
      { rectangle: [0, 0, columns, Math.ceil(holes / columns)] },
      ...Array.from({ length: holes }, (_, k) => ({
        circle: [(k % columns) + 0.5, Math.floor(k / columns) + 0.5, 0.2 + 0.1 * Math.sin(k)],
      })),
    ];
    const count = patchOutline(outline).patches.length;
    if (count >= patches) return { problem: clamped({ outline }), count };
  }
}

/** Runs `check` on a file, or on an outline, and passes over what it prints. */
function checkOnce(file: string, outline?: readonly OutlineLoop[]): void {
  execFileSync(process.execPath, [COMMAND, "check", file], {
    input: outline && JSON.stringify({ outline }),
    stdio: ["pipe", "ignore", "ignore"],
  });
}

const sieve = (columns: number, rows: number): OutlineLoop[] => [
  { rectangle: [0, 0, columns, rows] },
  ...range(columns * rows).map((k) => ({ circle: [(k % columns) + 0.5, Math.floor(k / columns) + 0.5, 0.25] })),
];

/** Whole processes, from the file to the printed solution. Real drawings come from the folder in ISOMORTAR_PEERS. */
export function drawings(): Section {
  const [small, large] = [200, 2000].map(perforated);
  const [short, long] = bestTimes(
    [small, large].map(
      ({ problem }) =>
        () =>
          solveOnce(problem),
    ),
    2,
  );
  const [few, many] = bestTimes([() => checkOnce("-", sieve(20, 10)), () => checkOnce("-", sieve(50, 40))], 1);
  const targets: Target[] = [
    [`${large.count} patches, seconds`, long],
    [`${large.count} against ${small.count} patches`, long / short, 12],
    ["check of 2,000 holes, seconds", many],
    ["check of 2,000 against 200 holes", many / few, 12],
  ];
  const folder = resolve(process.env.ISOMORTAR_PEERS ?? "", "drawings");
  if (!existsSync(join(folder, "index.json")))
    return { targets, notes: ["Set ISOMORTAR_PEERS to time real drawings."] };
  const index: { file: string; clean: boolean }[] = JSON.parse(readFileSync(join(folder, "index.json"), "utf8"));
  const jobs = index
    .filter(({ clean }) => clean)
    .map(
      ({ file }) =>
        () =>
          solveOnce(clamped({ file: join(folder, file) })),
    );
  const times = bestTimes(jobs, 1).toSorted((a, b) => a - b);
  const untidy: { file: string; note: string }[] = JSON.parse(readFileSync(join(folder, "untidy.json"), "utf8"));
  const lettering = untidy.find(({ note }) => note.includes("paths of lettering"))!;
  const [sheet] = bestTimes([() => checkOnce(join(folder, lettering.file))], 2);
  return {
    targets: [
      ...targets,
      ["check of a sheet of lettering, seconds", sheet, 10],
      [`the median of ${times.length} drawings, seconds`, times[times.length >> 1], 2],
      ["the slowest drawing, seconds", times.at(-1)!, 15],
    ],
  };
}
