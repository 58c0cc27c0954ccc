import { quadrilateral } from "../geometry/index.ts";
import type { Problem } from "../solver/index.ts";
import { range } from "../src/base/collections.ts";

export interface Squares {
  /** The squares along each side, the degree, and the fewest elements along a square. */
  readonly count: number;
  readonly degree?: number;
  readonly elements?: number;
  /** How many times stiffer every second square is. */
  readonly contrast?: number;
  readonly isElastic?: boolean;
}

/** The unit square in squares of three sizes of mesh, n to 1.5 n + 1 elements, so that no two neighbours match. */
export function squares({ count, degree = 3, elements = 8, contrast = 1, isElastic = false }: Squares): Problem {
  const sizes = [elements, Math.floor(1.25 * elements) + 1, Math.floor(1.5 * elements) + 1];
  const cells = range(count).flatMap((j) => range(count).map((i) => ({ i, j, name: `p${i}_${j}` })));
  const byPatch = <T>(value: (i: number, j: number) => T): Record<string, T> =>
    Object.fromEntries(cells.map(({ i, j, name }) => [name, value(i, j)]));
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const patches = cells.map(({ i, j, name }) =>
    quadrilateral(
      name,
      corners.map(([s, t]) => [(i + s) / count, (j + t) / count]),
    ),
  );
  const stiffness = (i: number, j: number): number => ((i + j) % 2 === 1 ? contrast : 1);
  const common = {
    geometry: { patches },
    mesh: { degree, patches: byPatch((i, j) => ({ subdivisions: sizes[(i + 2 * j) % 3] })) },
  };
  if (isElastic)
    return {
      ...common,
      physics: "plane-strain",
      material: { poisson: 0.3, patches: byPatch((i, j) => ({ young: stiffness(i, j) })) },
      source: [0, -1],
      boundary: [{ on: { where: "x == 0" }, value: [0, 0] }],
    };
  return {
    ...common,
    physics: "poisson",
    material: { patches: byPatch((i, j) => ({ conductivity: stiffness(i, j) })) },
    source: 1,
    boundary: [{ on: "rest", value: "0.1*sin(3*x)*cos(2*y)" }],
  };
}
