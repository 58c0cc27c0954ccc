// The choice among ways to refine: those are taken that reach an aim with the fewest unknowns.

export interface Option {
  /** The error's energy, and the part of it that is left after each number of steps, from none. */
  readonly energy: number;
  readonly left: readonly number[];
  /** The patches and directions that it refines, and the functions that so many steps add to each of them. */
  readonly lines: readonly (readonly [patch: number, d: number])[];
  readonly added: (steps: number) => number;
  /** The steps that wishes need. */
  least: number;
  readonly take: (steps: number) => void;
}

/**
 * A forecast that misses costs a whole solve, so some more unknowns are spent than it asks for: a part of them, but only
 * so many for each patch, since few patches are soon solved again, and in all, since misses even out in a large model.
 */
const SPARE = { part: 0.3, perPatch: 60, most: 2000 };
/** They are not spent on less than this part of the wanted energy. */
const AMPLE = 0.03;
/** No step aims at less than so many times the energy that all options together would leave: with and without those spares. */
const REACHABLE = { spare: 1.1, needed: 2 };
/** Prices are searched between these multiples of the wanted energy. */
const PRICES = [1e-20, 1e10];

/** For each patch, the functions along u and along v. */
type Counts = readonly (readonly number[])[];

/** At a price for an unknown, an option takes the steps that remove more energy than their unknowns cost. */
function stepsAt({ energy, left, lines, added, least }: Option, price: number, counts: Counts): number {
  const cost = price * lines.reduce((sum, [patch, d]) => sum + counts[patch][1 - d], 0);
  let steps = least;
  while (steps + 1 < left.length && energy * (left[steps] - left[steps + 1]) > cost * (added(steps + 1) - added(steps)))
    steps++;
  return steps;
}

/** Takes the steps that leave the wanted energy. `counts` are those of the mesh without them. */
export function takeCheapest(options: readonly Option[], wanted: number, counts: Counts): void {
  const leftAt = (price: number): number =>
    options.reduce((sum, option) => sum + option.energy * option.left[stepsAt(option, price, counts)], 0);
  const unknownsAt = (price: number): number => {
    const grown = counts.map((pair) => [...pair]);
    for (const option of options)
      for (const [patch, d] of option.lines) grown[patch][d] += option.added(stepsAt(option, price, counts));
    return grown.reduce((sum, [u, v]) => sum + u * v, 0);
  };
  /** The two close prices between which something begins to hold. */
  const threshold = (holds: (price: number) => boolean): number[] => {
    let [low, high] = PRICES.map((factor) => factor * wanted);
    while (high > 1.02 * low) {
      const price = Math.sqrt(low) * Math.sqrt(high);
      if (holds(price)) high = price;
      else low = price;
    }
    return [low, high];
  };
  // What cannot be reached in one step must not make every element split.
  const floor = leftAt(0);
  const target = Math.max(wanted, REACHABLE.needed * floor);
  const [needed] = threshold((price) => leftAt(price) > target);
  const spare = Math.min(SPARE.part * unknownsAt(needed), SPARE.perPatch * counts.length, SPARE.most);
  const affordable = unknownsAt(needed) + spare;
  const enough = Math.max(AMPLE * target, REACHABLE.spare * floor);
  const [, generous] = threshold((price) => unknownsAt(price) <= affordable && leftAt(price) > enough);
  for (const option of options) {
    const steps = stepsAt(option, Math.min(needed, generous), counts);
    if (steps > 0) option.take(steps);
  }
}
