// The choice among ways to refine: those are taken that reach an aim with the fewest unknowns.

export interface Option {
  /** The error's energy, and the part of it that is left after each number of steps, from none. */
  readonly energy: number;
  readonly left: readonly number[];
  /** The unknowns that so many steps add. */
  readonly cost: (steps: number) => number;
  /** The steps that wishes need. */
  least: number;
  readonly take: (steps: number) => void;
}

/**
 * A forecast that misses costs a whole solve. So a part more unknowns is spent, to leave down to a part of the energy.
 * A large model needs no more than a small one, since its misses even out.
 */
const SPARE = { part: 0.2, most: 1500, energy: 0.03 };
/** Prices are searched between these multiples of the wanted energy. */
const PRICES = [1e-20, 1e10];

/** At a price for an unknown, an option takes the steps that remove more energy than their unknowns cost. */
function stepsAt({ energy, left, cost, least }: Option, price: number): number {
  let steps = least;
  while (steps + 1 < left.length && energy * (left[steps] - left[steps + 1]) > price * (cost(steps + 1) - cost(steps)))
    steps++;
  return steps;
}

/** Takes the steps that leave the wanted energy, on a mesh that has so many unknowns without them. */
export function takeCheapest(options: readonly Option[], wanted: number, unknowns: number): void {
  const leftAt = (price: number): number =>
    options.reduce((sum, option) => sum + option.energy * option.left[stepsAt(option, price)], 0);
  const unknownsAt = (price: number): number =>
    options.reduce((sum, option) => sum + option.cost(stepsAt(option, price)), unknowns);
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
  const least = leftAt(0);
  const target = Math.max(wanted, 2 * least);
  const [needed] = threshold((price) => leftAt(price) > target);
  const affordable = unknownsAt(needed) + Math.min(SPARE.part * unknownsAt(needed), SPARE.most);
  const enough = Math.max(SPARE.energy * target, 1.1 * least);
  const [, generous] = threshold((price) => unknownsAt(price) <= affordable && leftAt(price) > enough);
  for (const option of options) {
    const steps = stepsAt(option, Math.min(needed, generous));
    if (steps > 0) option.take(steps);
  }
}
