import type { SparseMatrix } from "../../src/base/sparse.ts";
import type { Multipliers } from "../mortar/multipliers.ts";
import type { Solution } from "../pipeline/solution.ts";
import type { Run } from "../pipeline/solve.ts";
import type { InterfaceProfile } from "../results/interfaces.ts";

/** One interface of one solution, as far as plots need it. */
export interface InterfaceDetail {
  /** Its position among the solution's interfaces. */
  readonly index: number;
  readonly label: string;
  readonly multipliers: Multipliers;
  readonly profile: Pick<InterfaceProfile, "arcLength" | "jump" | "flux" | "exactFlux">;
  /** The coupling matrix's entries, as runs [row, first column, last column]. A glued interface has none. */
  readonly pattern: { readonly runs: (readonly [number, number, number])[]; readonly nonzeros: number };
}

const MOST_POINTS = 1000;

/** The interfaces by how much there is to see: mortar ones first, and among these the finest. */
export function notableInterfaces({ discretisation: { interfaces } }: Run): number[] {
  const rank = (i: number): number => interfaces[i].slave.nodes.length * (interfaces[i].kind === "mortar" ? 1 : 1e-9);
  return [...interfaces.keys()].toSorted((a, b) => rank(b) - rank(a));
}

export function interfaceDetail(solution: Solution, { discretisation, coupling }: Run, index: number): InterfaceDetail {
  const { arcLength, jump, flux, exactFlux } = solution.profile(index);
  const stride = Math.ceil(arcLength.length / MOST_POINTS);
  const thin = (values: number[]): number[] => values.filter((_, q) => q % stride === 0);
  const { slave, master, nonzeros } = solution.interfaces[index];
  const ties = discretisation.interfaces[index].pieces.flatMap((piece) => coupling.ties.get(piece)?.pattern ?? []);
  return {
    index,
    label: `${slave} – ${master}`,
    multipliers: solution.multipliers,
    profile: {
      arcLength: thin(arcLength),
      jump: jump.map(thin),
      flux: flux.map(thin),
      exactFlux: exactFlux?.map(thin),
    },
    pattern: { runs: runsOf(ties), nonzeros },
  };
}

/** The runs of neighbouring entries in matrices that stand one below the other. */
function runsOf(matrices: SparseMatrix[]): [number, number, number][] {
  const runs: [number, number, number][] = [];
  let top = 0;
  for (const matrix of matrices) {
    matrix.forEach((i, j) => {
      const last = runs.at(-1);
      if (last?.[0] === top + i && last[2] === j - 1) last[2] = j;
      else runs.push([top + i, j, j]);
    });
    top += matrix.rows;
  }
  return runs;
}
