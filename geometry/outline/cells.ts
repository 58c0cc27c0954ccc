// From triangles to patches. Neighbours are merged for as long as they make a good quadrilateral, whose sides may run
// along several edges. A triangle that is left is split in three, and its T-junctions are the mortar's job.
import { distance } from "../curve.ts";
import type { PatchData } from "../patch-data.ts";
import { type Arc, headingOf, middleOf, mix, pointOf, polynomialArc, totalTurn, turnBetween } from "../strokes/arcs.ts";
import { coonsPatch, reversedArcs } from "./coons.ts";
import { areAlike, CORNER, type Edge, MOST_ARCS, splitArcs } from "./edges.ts";
import type { HalfEdge, Refinement, Triangle } from "./triangles.ts";

interface CellSide {
  readonly arcs: readonly Arc[];
  /** Where it comes from, unless it is new. */
  readonly along?: HalfEdge["along"];
}

export interface FittedPatch {
  readonly patch: PatchData;
  readonly face: number;
  /** The edges that its sides v0, u1, v1 and u0 run along. */
  readonly along: readonly HalfEdge["along"][];
}

interface Merged extends Triangle {
  readonly corners: number;
  readonly tiles?: readonly FittedPatch[];
}

/** A merged cell has angles from about 30° to 150°, and sides that turn by about a right angle at most. */
const MERGED = { leastAngle: 0.5, mostAngle: 2.62, sideTurn: 1.62, aspect: 8, taper: 6 };
/** A corner below the first angle becomes a collapsed side, and one above the second is no corner of a patch. */
const CUSP = 0.15;
const STRAIGHT = 2.9;
/** The patches that a cell costs. A triangle is split in three, and one with fewer corners cannot stay at all. */
const costOf = (corners: number): number => ({ 4: 1, 3: 3 })[corners] ?? 9;

const arcsOf = ({ from, to, along }: HalfEdge): readonly Arc[] =>
  !along ? [polynomialArc(from, to)] : along.isForward ? along.edge.arcs : reversedArcs(along.edge.arcs);

function headingAt({ from, to, along }: HalfEdge, end: 0 | 1): number {
  if (!along) return headingOf(from, to);
  return along.isForward ? along.edge.headings[end] : along.edge.headings[1 - end] + Math.PI;
}

/** The sides of a cell as runs of halves, and the angle at the start of each. */
function outlineOf(halves: readonly HalfEdge[]): { runs: HalfEdge[][]; angles: number[] } {
  const turns = halves.map((half, k) => turnBetween(headingAt(halves.at(k - 1)!, 1), headingAt(half, 0)));
  const isCorner = halves.map(({ along }, k) => {
    const before = halves.at(k - 1)!.along;
    return !along || !before || Math.abs(turns[k]) > CORNER || !areAlike(along.edge.stroke, before.edge.stroke);
  });
  const [runs, angles]: [HalfEdge[][], number[]] = [[], []];
  const first = isCorner.indexOf(true);
  if (first < 0) return { runs, angles };
  for (let step = 0; step < halves.length; step++) {
    const k = (first + step) % halves.length;
    if (isCorner[k]) {
      runs.push([]);
      // At a cusp, rounding may give the turn either sign.
      angles.push(Math.PI - (turns[k] < 0.05 - Math.PI ? Math.PI : turns[k]));
    }
    runs.at(-1)!.push(halves[k]);
  }
  return { runs, angles };
}

/** How good a merged cell is, from 0 to 1, or 0 if it will not do. */
function qualityOf({ runs, angles }: ReturnType<typeof outlineOf>): number {
  if (
    runs.length < 3 ||
    runs.length > 4 ||
    angles.some((angle) => angle < MERGED.leastAngle || angle > MERGED.mostAngle)
  )
    return 0;
  const isGentle = (run: HalfEdge[]): boolean =>
    run.length === 1 || (totalTurn(run.flatMap(arcsOf)) <= MERGED.sideTurn && joined(run).length <= 2 * MOST_ARCS);
  const lengths = runs.map((run) => distance(run[0].from, run.at(-1)!.to));
  const ratio = (a: number, b: number): number => Math.max(a / b, b / a);
  const [a, b, c, d = 0] = lengths;
  const isEven =
    runs.length === 3 ||
    (ratio(a + c, b + d) <= MERGED.aspect && ratio(a, c) <= MERGED.taper && ratio(b, d) <= MERGED.taper);
  return isEven && runs.every(isGentle) ? Math.min(...angles.map(Math.sin)) : 0;
}

/** The arcs of a run, with lines that go straight on made one again. */
function joined(run: readonly HalfEdge[]): Arc[] {
  const arcs: Arc[] = [];
  for (const arc of run.flatMap(arcsOf)) {
    const last = arcs.at(-1);
    if (last?.length === 2 && arc.length === 2 && totalTurn([last, arc]) < 1e-11)
      arcs[arcs.length - 1] = [last[0], arc[1]];
    else arcs.push(arc);
  }
  return arcs;
}

/** The patches of a cell, if they can be proved unfolded. */
function tilesOf(halves: readonly HalfEdge[], face: number): FittedPatch[] | undefined {
  const { runs, angles } = outlineOf(halves);
  if (runs.length < 3 || angles.some((angle) => angle > STRAIGHT)) return undefined;
  const sides = runs.map((run): CellSide => ({ arcs: joined(run), along: run[0].along }));
  const tile = (four: readonly CellSide[]): FittedPatch | undefined => {
    const patch = coonsPatch(four.map(({ arcs }) => arcs));
    return patch && { patch, face, along: four.map(({ along }) => along) };
  };
  const line = (from: readonly number[], to: readonly number[]): CellSide => ({ arcs: [polynomialArc(from, to)] });
  /** Whether the drawing itself has corner k, so that no refinement can widen it. */
  const isDrawn = (k: number): boolean => Boolean(sides[k].along && sides.at(k - 1)!.along);
  const cusp = angles.findIndex((angle, k) => angle < CUSP && isDrawn(k));
  let tiles: (FittedPatch | undefined)[];
  if (sides.length === 4) tiles = [tile(sides)];
  else if (cusp >= 0)
    tiles = [tile([...[0, 1, 2].map((k) => sides[(cusp + k) % 3]), line(runs[cusp][0].from, runs[cusp][0].from)])];
  else {
    // A curve that eats most of a corner's angle leaves a poor patch, even if not a folded one.
    const chords = runs.map((run) => headingOf(run[0].from, run.at(-1)!.to));
    const chordAngle = (k: number): number => Math.PI - turnBetween(chords.at(k - 1)!, chords[k]);
    if (angles.some((angle, k) => angle < Math.min(0.2, 0.5 * chordAngle(k)) && !isDrawn(k))) return undefined;
    const parts = sides.map(({ arcs, along }) =>
      splitArcs(arcs, 0.5, 0.15).map((half): CellSide => ({ arcs: half, along })),
    );
    const middles = parts.map(([, second]) => pointOf(second.arcs[0][0]));
    const centre = mix(mix(middles[0], middles[1], 0.5), middles[2], 1 / 3);
    tiles = [0, 1, 2].map((k) =>
      tile([parts[k][0], line(middles[k], centre), line(centre, middles.at(k - 1)!), parts.at(k - 1)![1]]),
    );
  }
  return tiles.every((each) => each !== undefined) ? tiles : undefined;
}

/** The patches of all triangles or, where some cannot be made, the refinement that they need. */
export function mergeCells(triangles: readonly Triangle[]): { tiles: FittedPatch[]; failed: Triangle[] } {
  let cells: Merged[] = triangles.map((triangle) => ({ ...triangle, corners: outlineOf(triangle.halves).runs.length }));
  const refused = new Map<HalfEdge, readonly Merged[]>();
  for (let before = Infinity; cells.length < before;) {
    before = cells.length;
    const owner = new Map(cells.flatMap((cell, k) => cell.halves.map((half) => [half, k] as const)));
    const partners = cells.map(() => 0);
    const merges = cells.flatMap((cell, k) =>
      cell.halves.flatMap((half) => {
        const other = half.along ? -1 : (owner.get(half.twin!) ?? -1);
        if (other <= k || (refused.get(half)?.[0] === cell && refused.get(half)![1] === cells[other])) return [];
        refused.set(half, [cell, cells[other]]);
        const halves = [...after(cell.halves, half), ...after(cells[other].halves, half.twin!)];
        const outline = outlineOf(halves);
        const quality = new Set(halves.map(({ from }) => from)).size === halves.length ? qualityOf(outline) : 0;
        const corners = outline.runs.length;
        const saved = costOf(cell.corners) + costOf(cells[other].corners) - costOf(corners);
        if (quality === 0) return [];
        if (saved >= 2 * costOf(3) - costOf(4)) for (const member of [k, other]) partners[member]++;
        return [{ members: [k, other], halves, corners, quality, saved, half }];
      }),
    );
    // Triangles with one good partner go first, so that few are left alone.
    const rank = ({ members, quality, saved }: (typeof merges)[number]): number =>
      saved + quality - 0.4 * Math.min(3, ...members.map((k) => partners[k]));
    const used = new Set<number>();
    const merged: Merged[] = [];
    for (const { members, halves, corners, half } of merges.toSorted((a, b) => rank(b) - rank(a))) {
      if (members.some((k) => used.has(k))) continue;
      const { face } = cells[members[0]];
      const tiles = tilesOf(halves, face);
      if (!tiles) continue;
      for (const k of members) used.add(k);
      refused.delete(half);
      merged.push({ halves, face, corners, tiles });
    }
    cells = [...cells.filter((_, k) => !used.has(k)), ...merged];
  }
  const done = cells.map((cell) => ({ ...cell, tiles: cell.tiles ?? tilesOf(cell.halves, cell.face) }));
  return { tiles: done.flatMap(({ tiles }) => tiles ?? []), failed: done.filter(({ tiles }) => !tiles) };
}

/** The other halves of a cell, from the one after a given one. */
function after(halves: readonly HalfEdge[], half: HalfEdge): HalfEdge[] {
  const k = halves.indexOf(half);
  return [...halves.slice(k + 1), ...halves.slice(0, k)];
}

/** What gives a triangle without patches a better chance: flatter edges or, where it has a straight corner, a point inside. */
export function refineFailures(failed: readonly Triangle[]): Refinement {
  const [edges, points] = [new Set<Edge>(), new Map<string, Refinement["points"][number]>()];
  for (const { halves } of failed) {
    const { runs, angles } = outlineOf(halves);
    const open = halves
      .filter(({ along }) => !along)
      .toSorted((a, b) => distance(b.from, b.to) - distance(a.from, a.to));
    const curved = halves.flatMap(({ along }) => (along && along.edge.turn > 0.02 ? [along.edge] : []));
    if (open.length > 0 && (runs.length < 3 || (curved.length === 0 && angles.some((angle) => angle > STRAIGHT)))) {
      const middle = middleOf(open[0].from, open[0].to);
      points.set(middle.join(), middle);
    } else
      for (const edge of curved.length > 0 ? curved : halves.flatMap(({ along }) => along?.edge ?? [])) edges.add(edge);
  }
  return { edges, points: [...points.values()] };
}
