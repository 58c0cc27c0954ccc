// The problem file's object. docs/problem-file.md explains each key.
import type { GeometryData } from "../../geometry/data.ts";
import type { SlaveSide } from "../mesh/plan.ts";
import type { MeshSection } from "../mesh/rules.ts";
import type { Multipliers } from "../mortar/multipliers.ts";
import type { PdeName } from "../physics/pdes.ts";

/** A number, maths in x and y, or a function. On a boundary, the outward normal nx, ny is known too. */
export type Expression = number | string | ((x: number, y: number, nx: number, ny: number) => number | boolean);

/** One expression for Poisson, and [x, y] for elasticity. */
export type Components = Expression | readonly Expression[];

export type Material = {
  conductivity?: Expression;
  young?: Expression;
  poisson?: Expression;
};

export type Selector = string | { where: Expression } | { along: Expression } | { group: number | string };
export type Selection = Selector | readonly Selector[];

export interface BoundaryEntry {
  on: Selection;
  value?: Expression | readonly (Expression | null)[];
  flux?: Expression;
  traction?: string | readonly Expression[];
  pressure?: Expression;
}

export interface CouplingOptions {
  multipliers?: Multipliers;
  slaves?: readonly string[];
  slaveSide?: SlaveSide;
  conforming?: "glue" | "mortar";
  except?: Selection;
  /** The factor of `penalty` and `nitsche`. */
  penalty?: number;
}

export interface Problem {
  $schema?: string;
  title?: string;
  physics: PdeName;
  geometry: GeometryData | { file: string; tolerance?: number };
  mesh?: MeshSection;
  define?: Readonly<Record<string, Expression>>;
  material?: Material & { patches?: Readonly<Record<string, Material>> };
  exact?: Components;
  source?: Components;
  boundary?: readonly BoundaryEntry[];
  coupling?: CouplingOptions;
  probes?: readonly (readonly number[])[];
}

/** Settings that take the place of the problem's own. */
export interface Overrides {
  /** The degree of every patch. */
  degree?: number;
  /** Halves every element this many times. */
  refine?: number;
  multipliers?: Multipliers;
  /** Makes the finer or the coarser side of every interface its slave, whatever `coupling.slaves` says. */
  slaveSide?: SlaveSide;
  /** Default `auto`, which picks by estimated cost. */
  solver?: "auto" | "direct" | "multigrid";
  /** The most memory that a solve may be estimated to need, in gigabytes. Default 8. */
  maxMemory?: number;
}
