// Whether a clip-path, a mask or an inner viewport may cut a shape. The shape itself is never cut.
import { memoised } from "../../src/base/collections.ts";
import { InputError } from "../../src/base/errors.ts";
import { boundingBox, diagonal } from "../box.ts";
import { distance, type Point } from "../curve.ts";
import {
  type Affine,
  type Arc,
  compose,
  headingOf,
  IDENTITY,
  leftOf,
  mapArc,
  pointOf,
  samplesOf,
  splitArc,
  turnBetween,
} from "../strokes/arcs.ts";
import { WHITE } from "./colours.ts";
import { linkedNode } from "./svg-document.ts";
import { hasViewport, type Layout } from "./svg-layout.ts";
import { lengthOf } from "./svg-lengths.ts";
import { cornersOf, isShape } from "./svg-shapes.ts";
import { paintOf } from "./svg-style.ts";
import { type Instance, isInvisible, type SvgTree } from "./svg-tree.ts";

/** A convex polygon in the drawing, through which all is seen. Its sides run anticlockwise. */
interface Window {
  readonly sides: readonly { from: Point; to: Point }[];
  /** How far a curve may stand out, since files round their numbers. */
  readonly tolerance: number;
}

/** A shape is safe from a clip if it lies in one of its windows. A clip that is too intricate has none. */
interface Clip {
  readonly kind: "a clip-path" | "a mask" | "an inner viewport";
  readonly windows: readonly Window[];
}

/** These bound the time that a shape takes. Passing one gives a warning, which is the safe side. */
const MOST_CORNERS = 200;
const MOST_WINDOWS = 20;
const MOST_HALVINGS = 10;

export class Clips {
  private readonly tree: SvgTree;
  private readonly layout: Layout;

  constructor(tree: SvgTree, layout: Layout) {
    this.tree = tree;
    this.layout = layout;
  }

  /** The kinds of clip that may cut a shape, whose arcs are given as they lie in the drawing. */
  cutting(shape: Instance, arcs: readonly Arc[]): Set<string> {
    const kinds = new Set<string>();
    for (const { kind, windows } of this.clipsOf(shape)) {
      const isWhole = windows.some((window) => arcs.every((arc) => liesIn(window, arc, MOST_HALVINGS)));
      if (!isWhole && arcs.length > 0) kinds.add(kind);
    }
    return kinds;
  }

  /** An instance's own clips, and those of all around it. */
  private readonly clipsOf: (instance: Instance) => Clip[] = memoised((instance) => {
    const clips = instance.parent ? [...this.clipsOf(instance.parent)] : [];
    const overflow = instance.style.keyword("overflow");
    if (hasViewport(instance) && overflow !== "visible" && overflow !== "auto") {
      const viewport = this.layout.viewport(instance);
      const corners = cornersOf(viewport, this.layout.frameMap(instance));
      if (!Number.isNaN(viewport.width + viewport.height))
        clips.push({ kind: "an inner viewport", windows: windowsOf(corners) });
    }
    for (const property of ["clip-path", "mask"] as const) {
      const windows = this.linkedWindows(instance, property);
      if (windows) clips.push({ kind: `a ${property}`, windows });
    }
    return clips;
  });

  /** Nothing if there is no such clip. As in a browser, a link that leads nowhere is passed over. */
  private linkedWindows(user: Instance, property: "clip-path" | "mask"): Window[] | undefined {
    const value = user.style.value(property) ?? "none";
    if (value.toLowerCase() === "none") return undefined;
    const link = /^url\(\s*["']?(#[^"')\s]*)/i.exec(value)?.[1];
    if (link === undefined) return [];
    const node = linkedNode(this.tree.document, link);
    if (node?.tag !== property.replace("-", "")) return undefined;
    if (node.children.length > MOST_WINDOWS) return [];
    try {
      const definition = this.tree.definitionFor(node, user);
      return property === "mask" ? this.maskWindows(definition, user) : this.clipPathWindows(definition, user);
    } catch (error) {
      // The drawing can be read without its clips, so one that is malformed only leaves a doubt.
      if (error instanceof InputError) return [];
      throw error;
    }
  }

  private clipPathWindows(clipPath: Instance, user: Instance): Window[] {
    if (isClipped(clipPath)) return [];
    const units = this.unitsMap(clipPath, "clippathunits", user);
    const map = [this.layout.contentMap(user), this.layout.transform(clipPath), units].reduce(compose);
    return clipPath.children.flatMap((child) => this.shapeWindows(child, map));
  }

  /** A mask lets all through where its last shape, which covers the others, is an opaque white. */
  private maskWindows(mask: Instance, user: Instance): Window[] {
    const last = mask.children.at(-1);
    if (!last || !isShape(last.node) || paintOf(last.style, "stroke")) return [];
    const fill = paintOf(last.style, "fill");
    if (fill?.hex !== WHITE || fill.opacity < 1 || !this.regionHolds(mask, user)) return [];
    const units = this.unitsMap(mask, "maskcontentunits", user);
    return this.shapeWindows(last, compose(this.layout.contentMap(user), units));
  }

  /** Whether the rectangle that a mask is limited to holds the element that it is for. */
  private regionHolds(mask: Instance, user: Instance): boolean {
    const { attributes } = mask.node;
    const isAbsolute = attributes.get("maskunits") === "userSpaceOnUse";
    const size = isAbsolute ? this.layout.outerSize(user) : ([1, 1] as const);
    const length = (key: string, initial: string): number => lengthOf(attributes.get(key) ?? initial, key, size) ?? NaN;
    const region = {
      x: length("x", "-10%"),
      y: length("y", "-10%"),
      width: length("width", "120%"),
      height: length("height", "120%"),
    };
    const box = isAbsolute ? this.layout.fillBox(user) : { x: 0, y: 0, width: 1, height: 1 };
    const [window] = windowsOf(cornersOf(region, IDENTITY));
    if (!box || !window) return false;
    return cornersOf(box, IDENTITY).every((corner) => holds(window, corner));
  }

  /** A definition may give its shapes as shares of the box of the element that it is for. */
  private unitsMap(definition: Instance, attribute: string, user: Instance): Affine {
    if (definition.node.attributes.get(attribute) !== "objectBoundingBox") return IDENTITY;
    const box = this.layout.fillBox(user);
    return box ? [box.width, 0, 0, box.height, box.x, box.y] : IDENTITY;
  }

  /** The window of a shape in a definition, or of a `use` of one, if it is a single convex loop. */
  private shapeWindows(instance: Instance, outer: Affine): Window[] {
    if (!instance.isDisplayed || isInvisible(instance) || isClipped(instance)) return [];
    const map = compose(outer, this.layout.localMap(instance));
    if (instance.node.tag === "use") return instance.children.flatMap((child) => this.shapeWindows(child, map));
    if (!isShape(instance.node)) return [];
    const corners: Point[] = [];
    for (const arc of this.layout.arcs(instance)) {
      const [start, ...others] = samplesOf(mapArc(map, arc), 16);
      if (corners.length === 0) corners.push(start);
      const isJoined = distance(corners.at(-1)!, start) <= 1e-9 * Math.hypot(...start);
      if (!isJoined || corners.length > MOST_CORNERS) return [];
      corners.push(...others);
    }
    return windowsOf(corners);
  }
}

function isClipped({ style }: Instance): boolean {
  return ["clip-path", "mask"].some((property) => (style.keyword(property) ?? "none") !== "none");
}

/** The window of a polygon, or none if it is not convex. */
function windowsOf(corners: readonly Point[]): Window[] {
  const size = diagonal(boundingBox(corners));
  const allSides = corners.map((from, k) => ({ from, to: corners[(k + 1) % corners.length] }));
  const sides = allSides.filter(({ from, to }) => distance(from, to) > 1e-9 * size);
  const headings = sides.map(({ from, to }) => headingOf(from, to));
  let turn = 0;
  let turnEitherWay = 0;
  for (const [k, heading] of headings.entries()) {
    const step = turnBetween(headings.at(k - 1)!, heading);
    turn += step;
    turnEitherWay += Math.abs(step);
  }
  // Only a convex polygon gets round with no more than one full turn.
  if (sides.length < 3 || !(turnEitherWay < 2 * Math.PI + 1e-6)) return [];
  const anticlockwise = turn > 0 ? sides : sides.map(({ from, to }) => ({ from: to, to: from }));
  return [{ sides: anticlockwise, tolerance: 1e-5 * size }];
}

function holds({ sides, tolerance }: Window, point: Point): boolean {
  return sides.every((side) => leftOf(side, point) >= -tolerance * distance(side.from, side.to));
}

/** An arc lies within the hull of its control points, and those of its halves come ever closer to it. */
function liesIn(window: Window, arc: Arc, halvings: number): boolean {
  const inside = arc.map((point) => holds(window, pointOf(point)));
  if (inside.every(Boolean)) return true;
  if (!inside[0] || !inside.at(-1) || halvings === 0) return false;
  return splitArc(arc, 0.5).every((half) => liesIn(window, half, halvings - 1));
}
