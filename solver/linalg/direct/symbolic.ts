import type { Operator } from "../operator.ts";
import { findFronts, type Front, frontFlops, rowsBefore } from "./fronts.ts";
import type { Ordering } from "./ordering.ts";
import { panelOffset, stripsFor, triangleOffset } from "./strips.ts";
import { findSubdomains, type Subdomain } from "./subdomains.ts";

/** The structure of a Cholesky factor. */
export interface Structure {
  readonly order: Int32Array;
  /** The inverse of `order`. */
  readonly position: Int32Array;
  /** How many unknowns are eliminated, and the fronts that have no parent. */
  readonly eliminated: number;
  readonly roots: readonly Front[];
  /** Each subtree stands together, with its root last. Each front has the place of its update in the workspace. */
  readonly schedule: ReadonlyMap<Front, number>;
  readonly subdomains: readonly Subdomain[];
  /** The fronts in no subdomain, children first. */
  readonly separators: readonly Front[];
  /** How many later rows of each front's panel are stored. */
  readonly kept: ReadonlyMap<Front, number>;
  /** Numbers in the workspace, which starts with room for the largest panel, and numbers that are stored. */
  readonly workspace: number;
  readonly stored: number;
  /** Of the whole factor, stored or not. */
  readonly nonzeros: number;
  readonly flops: number;
}

/** The numbers in a front's panel, down to some of its later rows. */
export const panelSize = ({ width }: Front, rows: number): number => panelOffset(width + stripsFor(rows), width);

/** Finds the fronts. Any ordering gives a right factor; a good one gives a small factor. */
export function analyse(matrix: Operator, ordering: Ordering): Structure {
  const { order } = ordering;
  const position = new Int32Array(matrix.size);
  for (let k = 0; k < order.length; k++) position[order[k]] = k;
  const roots = findFronts(matrix, ordering, position);
  const { schedule, workspace } = plan(roots);
  const fronts = [...schedule.keys()];
  const { subdomains, separators } = findSubdomains(fronts, matrix.size);
  const kept = new Map(separators.map((front) => [front, front.rows.length]));
  for (const subdomain of subdomains)
    for (const front of subdomain.fronts) kept.set(front, rowsBefore(front, subdomain.end));
  const total = (measure: (front: Front) => number): number => fronts.reduce((sum, front) => sum + measure(front), 0);
  const stored = total((front) => panelSize(front, kept.get(front)!));
  const nonzeros = total(({ pivots, rows }) => pivots * ((pivots + 1) / 2 + rows.length));
  return {
    order,
    position,
    eliminated: ordering.starts.at(-1)!,
    roots,
    schedule,
    subdomains,
    separators,
    kept,
    workspace,
    stored,
    nonzeros,
    flops: Math.round(total(frontFlops)),
  };
}

/** Walks the tree depth first. Updates go on two stacks by turns, so a parent's never lies on top of its children's. */
function plan(roots: Front[]): Pick<Structure, "schedule" | "workspace"> {
  // List the fronts with parents first.
  const visits: { front: Front; stack: number }[] = [];
  for (const pending = roots.map((front) => ({ front, stack: 0 })); pending.length > 0;) {
    const visit = pending.pop()!;
    visits.push(visit);
    for (const front of visit.front.children) pending.push({ front, stack: 1 - visit.stack });
  }
  // Replay them with children first: each pushes its update, and pops its children's.
  const tops = [0, 0];
  const peaks = [0, 0];
  let panel = 0;
  const placed = visits.toReversed().map(({ front, stack }) => {
    const offset = tops[stack];
    tops[stack] += triangleOffset(front.height);
    peaks[stack] = Math.max(peaks[stack], tops[stack]);
    for (const child of front.children) tops[1 - stack] -= triangleOffset(child.height);
    panel = Math.max(panel, panelSize(front, front.rows.length));
    return { front, stack, offset };
  });
  const schedule = new Map(placed.map(({ front, stack, offset }) => [front, panel + stack * peaks[0] + offset]));
  return { schedule, workspace: panel + peaks[0] + peaks[1] };
}
