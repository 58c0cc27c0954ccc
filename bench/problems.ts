import { readFileSync } from "node:fs";
import { annularSector, quadrilateral, splitPatch } from "../geometry/index.ts";
import type { PatchData, Problem } from "../solver/index.ts";
import { parseJson } from "../solver/problem/json.ts";
import { parseProblem } from "../solver/problem/schema.ts";

export const example = (name: string): Problem =>
  parseProblem(parseJson(readFileSync(`examples/${name}.json`, "utf8")).value);

const annulus = (degree: number, subdivisions: number): Problem => ({
  ...example("annulus-benchmark"),
  mesh: { degree, subdivisions },
});

/** With the mesh ratio 2 : 3 of the example. By default, about 70,000 unknowns. */
const curved = (multipliers: "dual" | "enhanced", n: number = 51): Problem => ({
  ...example("curved-interface"),
  mesh: { degree: 3, subdivisions: 2 * n, patches: { right: { subdivisions: 3 * n } } },
  coupling: { slaves: ["left"], multipliers },
});

/** The same problem on one patch. */
const square = (subdivisions: number = 262): Problem => ({
  ...example("curved-interface"),
  geometry: {
    patches: [
      quadrilateral("square", [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ]),
    ],
  },
  mesh: { degree: 3, subdivisions },
  coupling: {},
});

function strip(multipliers: "dual" | "enhanced"): Problem {
  const patches = [0, 1].map((y) =>
    quadrilateral(`strip ${y}`, [
      [0, y],
      [64, y],
      [64, y + 1],
      [0, y + 1],
    ]),
  );
  const mesh = { degree: 3, subdivisions: [768, 12], patches: { "strip 1": { subdivisions: [1024, 16] } } };
  return {
    physics: "poisson",
    geometry: { patches },
    mesh,
    source: 1,
    boundary: [{ on: "rest", value: 0 }],
    coupling: { multipliers },
  };
}

/** The quarter annulus cut into n × n patches. */
export function tiles(n: number): PatchData[] {
  const slice = (patch: PatchData, direction: "u" | "v", k: number): PatchData[] => {
    if (k === n) return [patch];
    const [first, rest] = splitPatch(patch, direction, k / n);
    return [first, ...slice(rest, direction, k + 1)];
  };
  const whole = annularSector("", [1, 2], [0, Math.PI / 2]);
  return slice(whole, "u", 1).flatMap((ring, i) =>
    slice(ring, "v", 1).map((patch, j) => ({ ...patch, name: `${i},${j}` })),
  );
}

/** 16 × 16 patches with 14 and 15 elements a side, as on a chessboard, so that no interface matches. */
function chessboard(): Problem {
  const patches = tiles(16);
  const meshes = patches.map(({ name = "" }, k) => [name, { subdivisions: 14 + ((k + (k >> 4)) % 2) }] as const);
  return { ...annulus(3, 1), geometry: { patches }, mesh: { degree: 3, patches: Object.fromEntries(meshes) } };
}

export const PROBLEMS = {
  annulus: () => annulus(3, 256),
  "plane strain": (): Problem => ({
    ...annulus(3, 256),
    physics: "plane-strain",
    material: { young: 1, poisson: 0.3 },
    source: [1, 1],
    boundary: [{ on: "rest", value: [0, 0] }],
  }),
  "degree 5": () => annulus(5, 256),
  "curved, enhanced": () => curved("enhanced"),
  "curved, dual": () => curved("dual"),
  "curved, one patch": () => square(),
  "curved, a million": () => curved("enhanced", 196),
  "one patch, a million": () => square(999),
  "thin, enhanced": () => strip("enhanced"),
  "thin, dual": () => strip("dual"),
  "16 x 16 patches": chessboard,
  "100,000": () => annulus(3, 315),
  million: () => annulus(3, 999),
  "five million": () => annulus(3, 2236),
} satisfies Record<string, () => Problem>;

export type CaseName = keyof typeof PROBLEMS;
