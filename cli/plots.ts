import type { Figure } from "../report/plot.ts";
import type { Model } from "../solver/problem/model.ts";
import type { Solution } from "../solver/solution.ts";
import { type InterfaceDetail, interfaceDetail, notableInterfaces } from "../solver/studies/details.ts";
import { InputError } from "../src/base/errors.ts";

/** Draws a figure. The plot routine and its libraries are loaded only now. */
export async function drawFigure(figure: Figure): Promise<string> {
  return (await import("../report/plot.ts")).plot(figure);
}

/** Refuses, before any solve, to plot an interface that is not there. `number` counts from 1. */
export function requireInterface({ layout }: Model, number: number = 1): void {
  const count = layout.interfaces.length;
  if (count === 0) throw new InputError("--svg: this plot shows an interface, and the model has none");
  if (number > count) throw new InputError(`--interface ${number}: the model has only ${count}`);
}

export function chosenDetail(solution: Solution, number?: number): InterfaceDetail {
  return interfaceDetail(solution, number === undefined ? notableInterfaces(solution)[0] : number - 1);
}
