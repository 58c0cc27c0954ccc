// Chooses how to refine. Each row of elements, and each singular point, offers some steps, with a forecast of the error
// that each leaves and a cost in unknowns. The steps are taken that reach the aim with the fewest unknowns.
import type { Layout } from "../../geometry/layout.ts";
import { range } from "../../src/base/collections.ts";
import type { RoughPoint } from "../corners/rough-points.ts";
import type { PatchErrors } from "../estimate/errors.ts";
import { addScaled } from "../linalg/vectors.ts";
import { canHalve } from "../mesh/breaks.ts";
import { newMultiplicity } from "../mesh/knots.ts";
import type { Verdict } from "../quality/judge.ts";
import { passAcross } from "./across.ts";
import { type ElementMesh, gatheringSide, type LineMarks, type MeshLine } from "./meshes.ts";
import { type Option, takeCheapest } from "./options.ts";

/** An element whose own error must fall to a part of itself. */
export interface Wish {
  readonly patch: number;
  readonly element: number;
  readonly reduction: number;
}

export interface Aim {
  /** The part of the error that may remain, and the relative error that this is. */
  readonly reduction: number;
  readonly error: number;
  readonly wishes: readonly Wish[];
}

/**
 * The most halvings at once: of a whole row, since a forecast holds only so far; towards a singular point; and towards a
 * side at which the error gathers. Halving, unlike any other division, keeps the knots of neighbours nested.
 */
const MOST_LEVELS = { row: 3, point: 24, side: 5 };
/** Where a patch has only one or two elements, each owes about this part of its error to other things than a point on it. */
const SMOOTH_PART = 0.1;
/** The error at a patch's corners falls more slowly than forecast. A row that takes all its halvings gets so many more towards them. */
const END_LEVELS = 2;
/** A wish near a rough point is met by so many halvings towards it. */
const WISHED_LEVELS = 4;
/** The duals are validated up to this degree. */
const HIGHEST_DEGREE = 8;

/** The degree that takes the least time at an accuracy, as found on the parts of `npm run bench -- race`. */
const degreeFor = (error: number): number => Math.min(HIGHEST_DEGREE, Math.round(1.8 - Math.log10(error)));

/** The functions of one direction of a patch, about. */
const countOf = (line: MeshLine): number =>
  (line.breaks.length - 2) * newMultiplicity(line.degree, line) + line.degree + 1;

/**
 * The part of a smooth error's energy that is left at a new degree, with each element in some parts. The error goes
 * with the spacing of the B-splines, of which a few elements have many more than one each.
 */
function forecast(line: MeshLine, degree: number, parts: number): number {
  const elements = Math.min(line.breaks.length - 1, 6);
  return ((elements + line.degree) / (elements * parts + degree)) ** Math.min(line.degree + degree + 4, 14);
}

/** For each patch and direction, the degree and the new breaks. The errors of several modes add up. */
export function mark(layout: Layout, mesh: ElementMesh, verdicts: readonly Verdict[], aim: Aim): LineMarks[][] {
  const errors = summed(verdicts);
  const total = errors.reduce((sum, each) => sum + each.energyOf(), 0);
  const wanted = aim.reduction ** 2 * total;
  const marks = mesh.map((lines) => lines.map(({ degree }): LineMarks => ({ degree, parts: new Map(), gradings: [] })));
  const wishes = mesh.map(() => new Map<number, number>());
  for (const { patch, element, reduction } of aim.wishes)
    wishes[patch].set(element, Math.min(reduction, wishes[patch].get(element) ?? 1));

  // These are read before the points take their elements out.
  const energies = errors.map((each) => each.energyOf());
  const points = new Set(verdicts.flatMap(({ excited }) => excited));
  const options = Array.from(points, (point) => gradingOption(point, mesh, errors, wishes, marks));
  const matches = passAcross(layout, errors, wishes);
  const unknowns = mesh.map(([u, v]) => countOf(u) * countOf(v));
  const allowance = wanted / unknowns.reduce((a, b) => a + b);
  mesh.forEach((lines, patch) => {
    // The degree rises for as long as a patch holds more than its share of the error.
    const hasWishes = wishes[patch].size > 0;
    const excess = hasWishes ? Infinity : energies[patch] / (allowance * unknowns[patch]);
    for (const d of [0, 1]) {
      const own = marks[patch][d];
      const most = Math.min(own.degree + 2, degreeFor(hasWishes ? aim.error / 10 : aim.error));
      while (own.degree < most && excess * forecast(lines[d], own.degree, 1) > 1) own.degree++;
      options.push(...rowOptions(lines[d], [patch, d], errors[patch], wishes[patch], marks[patch][d]));
    }
  });
  const raised = mesh.map((lines, patch) =>
    lines.map((line, d) => countOf({ ...line, degree: marks[patch][d].degree })),
  );
  takeCheapest(options, wanted, raised);
  for (const { patch, d, row, halvings } of matches) {
    const marked = marks[patch][d].parts;
    marked.set(row, Math.max(marked.get(row) ?? 1, 2 ** Math.min(halvings, MOST_LEVELS.row)));
  }
  return marks;
}

/** A copy of the errors, each relative to its own solution. */
function summed(verdicts: readonly Verdict[]): PatchErrors[] {
  return verdicts[0].patches.map((first, patch) => {
    const sum = first.emptied();
    for (const { patches, norm, energy } of verdicts)
      if (energy > 0)
        patches[patch].energy.forEach((values, d) => addScaled(sum.energy[d], 1 / (norm + energy), values));
    return sum;
  });
}

/**
 * Each halving towards a point where u ~ r^λ leaves 4^−λ of the energy there. All its patches are graded alike, so that
 * sides which match stay glued. It takes the elements at the point out of `errors` and `wishes`.
 */
function gradingOption(
  { energyExponent, locations }: RoughPoint,
  mesh: ElementMesh,
  errors: readonly PatchErrors[],
  wishes: readonly Map<number, number>[],
  marks: readonly (readonly LineMarks[])[],
): Option {
  let energy = 0;
  let least = 0;
  for (const location of locations) {
    const own = errors[location.patch];
    const lines = mesh[location.patch];
    for (const element of own.elementsAt(location)) {
      energy += own.energyOf(element);
      own.energy.forEach((energies, d) => (energies[element] *= lines[d].breaks.length <= 3 ? SMOOTH_PART : 0));
      // The error at the point reaches as many elements as its B-splines do.
      const isNear = (other: number): boolean =>
        lines.every(({ degree }, d) => Math.abs(own.numberOf(other, d) - own.numberOf(element, d)) <= degree);
      if ([...wishes[location.patch].keys()].some(isNear)) least = WISHED_LEVELS;
      wishes[location.patch].delete(element);
    }
  }
  const take = (levels: number): void => {
    for (const { patch, u, v } of locations)
      [u, v].forEach((towards, d) => marks[patch][d].gradings.push({ towards, levels }));
  };
  return {
    energy,
    left: range(MOST_LEVELS.point + 1).map((levels) => 4 ** (-energyExponent * levels)),
    lines: locations.flatMap(({ patch }) => [0, 1].map((d) => [patch, d] as const)),
    added: (levels) => levels,
    least,
    take,
  };
}

/** One option for each row of elements that is crossed by direction d. */
function rowOptions(
  line: MeshLine,
  [patch, d]: readonly [number, number],
  errors: PatchErrors,
  wishes: ReadonlyMap<number, number>,
  marks: LineMarks,
): Option[] {
  const { breaks } = line;
  const energies = errors.byRow(d);
  // A small hole has next to no energy, but it shows in the wishes.
  const demands = energies.map(() => 1);
  for (const [element, reduction] of wishes) {
    const row = errors.numberOf(element, d);
    if (errors.energy[d][element] > errors.energy[1 - d][element])
      demands[row] = Math.max(demands[row], reduction ** -3);
  }
  const perBreak = newMultiplicity(marks.degree, line);
  const left = range(MOST_LEVELS.row + 1).map((steps) => forecast(line, marks.degree, 2 ** steps));
  const halve = (row: number, times: number): void => {
    marks.parts.set(row, 2 ** times);
    const ends = [breaks[row], breaks[row + 1]].filter((t) => t === breaks[0] || t === breaks.at(-1));
    if (times === MOST_LEVELS.row) marks.gradings.push(...ends.map((towards) => ({ towards, levels: END_LEVELS })));
  };
  const options = energies.map((energy, row): Option => {
    const common = { energy, lines: [[patch, d] as const], least: 0 };
    if (!canHalve(breaks, row)) return { ...common, left: [1], added: () => 0, take: () => {} };
    const towards = gatheringSide(breaks, energies, row) ?? gatheringSide(breaks, demands, row);
    if (towards === undefined)
      return { ...common, left, added: (steps) => (2 ** steps - 1) * perBreak, take: (steps) => halve(row, steps) };
    // A layer, or a hole far smaller than the element. Nothing tells how thin it is, so a halving is taken to halve the error.
    return {
      ...common,
      left: range(MOST_LEVELS.side + 1).map((levels) => 4 ** -levels),
      added: (levels) => levels * perBreak,
      take: (levels) => void marks.gradings.push({ towards, levels }),
    };
  });
  // Data and neighbours are fitted in the mean, which spoils a few short elements among long ones. So a wish spreads.
  const spread = Math.ceil(marks.degree / 2);
  for (const [element, reduction] of wishes) {
    const row = errors.numberOf(element, d);
    // Each direction may keep half of the energy that is allowed.
    const allowed = (reduction ** 2 * errors.energyOf(element)) / (2 * errors.energy[d][element]);
    for (const option of options.slice(Math.max(0, row - spread), row + spread + 1)) {
      const steps = option.left.findIndex((part) => !(part > allowed));
      option.least = Math.max(option.least, steps < 0 ? option.left.length - 1 : steps);
    }
  }
  return options;
}
