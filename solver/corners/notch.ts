// The commonest singular corner is a notch: one isotropic wedge wider than π, between two free sides. It needs no eigenproblem.
import type { Corner } from "./angular.ts";

/** The least exponent of a corner, if it is a notch. */
export function notchExponent({ wedges, holds, closure, cone }: Corner): number | undefined {
  const [{ angle, moduli, isIsotropic }] = wedges;
  const isFree = !closure && holds.every((held) => held.length === 0);
  if (cone || wedges.length > 1 || !isIsotropic || !isFree || angle <= Math.PI || angle > 2 * Math.PI) return undefined;
  const isScalar = moduli.length === 2;
  if (isScalar) return Math.PI / angle;
  // Williams's equation of the opening mode, sin λω + λ sin ω = 0, has one root in [½, 1).
  let [low, high] = [0.5, 1];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (Math.sin(middle * angle) + middle * Math.sin(angle) > 0) low = middle;
    else high = middle;
  }
  return low;
}
