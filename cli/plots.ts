import type { Figure } from "../report/plot.ts";
import type { InterfaceDetail } from "../solver/studies/details.ts";
import type { Outcome } from "../solver/studies/study.ts";
import { InputError } from "../src/base/errors.ts";

/** Draws a figure. The plot routine and its libraries are loaded only now. */
export async function drawFigure(figure: Figure): Promise<string> {
  return (await import("../report/plot.ts")).plot(figure);
}

/** Refuses, before any solve, to plot an interface that is not there. `number` counts from 1. */
export function requireInterface(count: number, number: number = 1): void {
  if (count === 0) throw new InputError("--svg: this plot shows an interface, and the model has none");
  if (number > count) throw new InputError(`--interface ${number}: the model has only ${count}`);
}

export const chosenDetail = ({ details }: Outcome<unknown>, number?: number): InterfaceDetail =>
  details()
    .find(({ index }) => number === undefined || index === number - 1)!
    .read();
