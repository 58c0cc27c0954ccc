import type { Summary } from "../results/summary.ts";

type Seconds = Summary["seconds"];

/** Adds up the time of each phase, on top of what an earlier stage took. */
export class Stopwatch {
  private readonly seconds: Seconds;
  private started = performance.now();

  constructor(earlier: Seconds = { assembly: 0, coupling: 0, solve: 0, factorisation: 0, total: 0 }) {
    this.seconds = { ...earlier };
  }

  /** Time within another phase counts once, but a factorisation is also a part of the solve. */
  time<T>(phase: Exclude<keyof Seconds, "total">, work: () => T): T {
    const [start, before] = [performance.now(), { ...this.seconds }];
    const result = work();
    const taken = (performance.now() - start) / 1000;
    this.seconds[phase] = before[phase] + taken;
    if (phase === "factorisation") this.seconds.solve = before.solve + taken;
    return result;
  }

  /** Runs work that does not count, not even in the total. */
  leaveOut(work: () => void): void {
    const start = performance.now();
    work();
    this.started += performance.now() - start;
  }

  read(): Seconds {
    return { ...this.seconds, total: this.seconds.total + (performance.now() - this.started) / 1000 };
  }
}
