import svgpath from "svgpath";
import { InputError } from "../../src/base/errors.ts";
import { type Arc, bulgedArcs, compose, mapArc, polynomialArc, scaling, shifting, turning } from "./arcs.ts";

/** The arcs of SVG path data. */
export function pathArcs(data: string): Arc[] {
  const path = svgpath(data);
  if ("err" in path && typeof path.err === "string" && path.err)
    throw new InputError(`the path data is malformed: ${path.err.replace("SvgPath: ", "").slice(0, 120)}`);
  const arcs: Arc[] = [];
  let start = [0, 0];
  path
    .abs()
    .unshort()
    .iterate(([command, ...given], _, x, y) => {
      const numbers = given.map(Number);
      const pairs = numbers.flatMap((value, k) => (k % 2 === 0 ? [[value, numbers[k + 1]]] : []));
      if (command === "M") [start] = pairs;
      else if (command === "A") arcs.push(...endpointArcs([x, y], numbers));
      else if (command === "H" || command === "V")
        arcs.push(polynomialArc([x, y], command === "H" ? [numbers[0], y] : [x, numbers[0]]));
      else if (command === "L" || command === "Q" || command === "C") arcs.push(polynomialArc([x, y], ...pairs));
      else if (command !== "Z" && command !== "z")
        throw new InputError(`the path command ${command} is not a part of SVG`);
      else if (x !== start[0] || y !== start[1]) arcs.push(polynomialArc([x, y], start));
    });
  return arcs;
}

/** An elliptic arc from its ends, which is a circular one where the ellipse has been made a unit circle. Radii that are too small grow. */
function endpointArcs(
  from: readonly number[],
  [givenX, givenY, degrees, isLarge, isPositive, ...to]: readonly number[],
): Arc[] {
  const [rx, ry, angle] = [Math.abs(givenX), Math.abs(givenY), (degrees * Math.PI) / 180];
  if (rx === 0 || ry === 0) return [polynomialArc(from, to)];
  const [a, b] = mapArc(
    compose(scaling(1 / rx, 1 / ry), turning(-angle)),
    polynomialArc([0, 0], [to[0] - from[0], to[1] - from[1]]),
  );
  // Near a half turn, the sweep is most sensitive to the rounding of the ends.
  const sine = Math.hypot(b[0], b[1]) / 2;
  if (sine === 0) return [];
  const half = sine > 1 - 1e-14 ? Math.PI / 2 : Math.asin(sine);
  const bulge = (isPositive ? 1 : -1) * Math.tan((isLarge ? Math.PI - half : half) / 2);
  const back = compose(shifting(from[0], from[1]), compose(turning(angle), scaling(rx, ry)));
  return bulgedArcs(a.slice(0, 2), b.slice(0, 2), bulge).map((arc) => mapArc(back, arc));
}
