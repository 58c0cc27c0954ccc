// Which patches move together. A part is what anything connects, and a body is what can only move as one.
import { controlPoints } from "../../geometry/curve.ts";
import { nameOfPart } from "../../geometry/parts.ts";
import { groupBy } from "../../src/base/collections.ts";
import { Partition } from "../../src/base/partition.ts";
import { type Frame, frameOf } from "../constraints/rigid-motions.ts";
import { extendBasis } from "../linalg/basis.ts";
import type { Model } from "../model/model.ts";
import type { Space } from "../space/space.ts";
import { type SoftRestraint, springRestraints } from "./restraints.ts";

export interface Part {
  readonly patches: readonly number[];
  readonly frame: Frame;
  /** For each of its patches, the first patch of its body. */
  readonly bodyOf: (patch: number) => number;
  /** The springs between its bodies, each with the patch on the other side. */
  readonly layers: readonly (SoftRestraint & { readonly against: number })[];
  /** Bodies that springs hold against each other in every way count as one, and this keeps how softly. */
  readonly softHolds: readonly SoftHold[];
}

/** A part with motions that only springs, convection or absorption resist. */
export interface SoftHold {
  readonly name: string;
  readonly patches: readonly number[];
  /** About the energy of the softest of those motions, at unit size. */
  readonly stiffness: number;
}

export function partsOf({ layout, physics, conditions, laws }: Model, space: Space): Part[] {
  const connected = new Partition();
  const bonded = new Partition();
  for (const { first, second, period } of layout.interfaces) {
    connected.join(first.side.patch, second.side.patch);
    if (!period && !laws.get(first)?.stiffness) bonded.join(first.side.patch, second.side.patch);
  }
  for (const { parts } of conditions.filter(({ action }) => action.joins))
    for (const { side } of parts)
      for (const partition of [connected, bonded]) partition.join(parts[0].side.patch, side.patch);
  const members = groupBy(layout.patches.keys(), (patch) => bonded.find(patch));
  const sprung = groupBy(
    layout.interfaces.filter(({ first }) => laws.get(first)?.stiffness),
    ({ first }) => connected.find(first.side.patch),
  );

  return Array.from(
    groupBy(layout.patches.keys(), (patch) => connected.find(patch)),
    ([part, patches]) => {
      const frame = frameOf(patches.flatMap((patch) => controlPoints(layout.patches[patch].net)));
      const all = (sprung.get(part) ?? []).flatMap(({ first, second }) =>
        springRestraints(physics, space, laws.get(first)!.stiffness!, frame).map((restraint) => ({
          ...restraint,
          against: second.side.patch,
        })),
      );
      const pairOf = ({ patch, against }: Part["layers"][number]): number[] =>
        [patch, against].map((each) => bonded.find(each)).toSorted((a, b) => a - b);
      const pairs = Array.from(groupBy(all, (layer) => pairOf(layer).join()).values(), (layers) => ({
        layers,
        pair: pairOf(layers[0]),
      }));
      const softHolds: SoftHold[] = [];
      for (const { layers, pair } of pairs.filter(({ pair: [a, b] }) => a !== b)) {
        const rows = layers.map(({ row }) => row);
        if (extendBasis([], rows, layout.tolerance / frame.size).added.length < rows[0].length) continue;
        const [smaller] = pair.map((body) => members.get(body)!).toSorted((a, b) => a.length - b.length);
        const both = pair.flatMap((body) => members.get(body)!);
        softHolds.push({ name: nameOfPart(layout.patches, smaller), patches: both, stiffness: softestOf(layers, [])! });
        bonded.join(pair[0], pair[1]);
      }
      const layers = all.filter(({ patch, against }) => bonded.find(patch) !== bonded.find(against));
      return { patches, frame, bodyOf: (patch: number) => bonded.find(patch), layers, softHolds };
    },
  );
}

/**
 * About the least energy of the motions that some rows hold, beyond an orthonormal basis of others. With each row scaled
 * by the root of its stiffness, the last one that is needed stands for the softest motion.
 */
export function softestOf(
  restraints: readonly Omit<SoftRestraint, "patch">[],
  others: readonly number[][],
): number | undefined {
  const scaled = restraints.map(({ row, stiffness }) => row.map((value) => value * Math.sqrt(stiffness)));
  const last = extendBasis(others, scaled, 0).misses.at(-1);
  return last && last ** 2;
}
