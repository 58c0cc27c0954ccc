// The third group of problems with known answers. It was written without a look at the estimate's results.
import type { Known } from "../trust.ts";
import { SPECTRA } from "./modes.ts";
import { POISSON } from "./poisson.ts";
import { SHEETS } from "./sheets.ts";
import { SOLIDS } from "./solids.ts";

export const LAST: Record<string, Known> = { ...POISSON, ...SHEETS, ...SOLIDS, ...SPECTRA };
