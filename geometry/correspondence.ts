import { findSpan } from "../src/spline/knots.ts";
import { subdivide } from "../src/spline/table.ts";
import type { Contact } from "./contacts.ts";
import { type Curve, distance, type Range } from "./curve.ts";
import { moveCurve } from "./motion.ts";
import { between } from "./sides.ts";

/** A stretch on which Newton's method is safe. `to` runs backwards if the sides do. */
interface Cell {
  readonly from: Range;
  readonly to: Range;
  readonly affine: boolean;
  readonly polynomial: boolean;
}

const PROBES = [0, 0.137, 0.382, 0.591, 0.854, 1];

/** Takes a parameter of a contact's first side to the parameter of the same point on its second side. */
export class Correspondence {
  private readonly source: Curve;
  private readonly target: Curve;
  private readonly cells: Cell[];
  private readonly starts: number[];

  constructor({ first, second, arcs, reversed, period }: Contact) {
    this.source = first.side.curve;
    this.target = period ? moveCurve(period.motion, second.side.curve) : second.side.curve;
    this.cells = arcs.flatMap(([from, range], k) => {
      const to: Range = reversed ? [range[1], range[0]] : range;
      // Knots that are closer than the tolerance leave a hole between two arcs.
      const [fromNext, rangeNext] = arcs[k + 1] ?? [from, range];
      const hole =
        fromNext[0] > from[1] ? this.cellsOf([from[1], fromNext[0]], [to[1], rangeNext[reversed ? 1 : 0]]) : [];
      return [...this.cellsOf(from, to), ...hole];
    });
    this.starts = [...this.cells.map(({ from }) => from[0]), first.range[1]];
  }

  map(s: number): number {
    const { from, to, affine } = this.cellAt(s);
    const guess = between(to, Math.min(Math.max((s - from[0]) / (from[1] - from[0]), 0), 1));
    if (affine || s <= from[0] || s >= from[1]) return guess;
    const { x, y } = this.source.at(s);
    return this.target.locate(x, y, to[0] < to[1] ? to : [to[1], to[0]], guess);
  }

  /** Whether, around s, the map is affine and the two weight functions are in proportion. */
  isPolynomial(s: number): boolean {
    return this.cellAt(s).polynomial;
  }

  private cellAt(s: number): Cell {
    return this.cells[findSpan(this.starts, 0, s)];
  }

  private cellsOf(from: Range, to: Range): Cell[] {
    const range: Range = to[0] < to[1] ? to : [to[1], to[0]];
    // If equal parts of both ranges are the same points, the map is affine.
    const pairs = PROBES.map((part) => [this.source.at(between(from, part)), this.target.at(between(to, part))]);
    const magnitude = Math.max(...pairs.map(([a]) => Math.hypot(a.x, a.y)));
    if (pairs.every(([a, b]) => distance([a.x, a.y], [b.x, b.y]) <= 1e-14 * magnitude)) {
      const ratios = pairs.map(([a, b]) => a.weight / b.weight);
      return [
        { from, to, affine: true, polynomial: ratios.every((ratio) => Math.abs(ratio / ratios[0] - 1) <= 1e-14) },
      ];
    }
    // Otherwise cut the range into cells that are short enough for Newton's method.
    const own = subdivide(from, 4 * this.source.knots.degree);
    const other = own.map((s, i) =>
      i === 0 ? to[0] : i === own.length - 1 ? to[1] : this.target.nearest(this.source.point(s), range).t,
    );
    return own
      .slice(1)
      .map((end, i) => ({ from: [own[i], end], to: [other[i], other[i + 1]], affine: false, polynomial: false }));
  }
}

/** The part of a contact over a range of its first side. */
export function restrictContact(contact: Contact, [start, end]: Range): Contact {
  const correspondence = new Correspondence(contact);
  const onSecond = (range: Range): Range => {
    const [a, b] = range.map((s) => correspondence.map(s));
    return [Math.min(a, b), Math.max(a, b)];
  };
  const arcs = contact.arcs.flatMap(([own, other]) => {
    const kept: Range = [Math.max(own[0], start), Math.min(own[1], end)];
    const isWhole = kept[0] === own[0] && kept[1] === own[1];
    return kept[0] < kept[1] ? [[kept, isWhole ? other : onSecond(kept)] as const] : [];
  });
  const range: Range = [start, end];
  return {
    ...contact,
    arcs,
    first: { ...contact.first, range },
    second: { ...contact.second, range: onSecond(range) },
  };
}
