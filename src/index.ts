/** `isomortar/spline`: B-splines and their duals in one dimension. Indices count from 0. */
export { InputError, type KeyPath, type Place } from "./base/errors.ts";
export { basisFunctions, type BasisValues, evaluateSpline } from "./spline/basis.ts";
export { type GaussRule, gaussRule } from "./spline/gauss.ts";
export { gramMatrix } from "./spline/gram.ts";
export { type Knot, KnotVector } from "./spline/knots.ts";
export { refinementMatrix } from "./spline/refine.ts";
export { SparseMatrix } from "./base/sparse.ts";
export { approximateDualMatrix } from "./duals/approximate.ts";
export { collocationMatrix, defectMatrix } from "./duals/conditions.ts";
export { differenceMatrix, differenceProduct } from "./duals/differences.ts";
export {
  type DualKind,
  dualMatrix,
  type DualOptions,
  evaluateDual,
  evaluateKernel,
  exactDualMatrix,
} from "./duals/duals.ts";
export { enhancedDualMatrix, enhancementMatrix, type EnhancementOptions } from "./duals/enhanced.ts";
export { polynomialCoefficients, truncatedPowerCoefficients } from "./duals/marsden.ts";
export { quasiProject, splineError } from "./duals/projection.ts";
export { sharpenedDualMatrix } from "./duals/sharpened.ts";
export { rightInverse, type RightInverseKind } from "./duals/right-inverse.ts";
