// Where each instance lies. Nothing is worked out before it is asked for, so a fault in what is left out does no harm.
import { memoised, once } from "../../src/base/collections.ts";
import { type Box, boundingBox, contains, diagonal, widened } from "../box.ts";
import type { Point } from "../curve.ts";
import { type Affine, type Arc, compose, IDENTITY, pointOf, scaling, shifting, splitArc } from "../strokes/arcs.ts";
import { fitted, lengthOf, pageOf, type Rectangle, type Size, toLength, viewBoxOf } from "./svg-lengths.ts";
import { cornersOf, isShape, shapeArcs } from "./svg-shapes.ts";
import { paintOf } from "./svg-style.ts";
import { transformOf } from "./svg-transform.ts";
import type { Instance } from "./svg-tree.ts";

/** The drawing's y points up, and SVG's down. */
const FLIP = scaling(1, -1);
const NO_RECTANGLE: Rectangle = { x: 0, y: 0, width: 0, height: 0 };

/** Whether it is an inner svg or a symbol, which sets up a viewport. */
export const hasViewport = ({ node, parent }: Instance): boolean =>
  parent !== undefined && (node.tag === "svg" || node.tag === "symbol");

/** The instance that gives a viewport its width or height. A `use` that draws it comes first. */
export function sideSource(viewport: Instance, key: string): Instance {
  const { parent } = viewport;
  const fromUse = parent?.node.tag === "use" ? parent.node.attributes.get(key) : undefined;
  return parent && fromUse && fromUse !== "auto" ? parent : viewport;
}

const rectangleOf = ({ minX, minY, maxX, maxY }: Box): Rectangle => ({
  x: minX,
  y: minY,
  width: maxX - minX,
  height: maxY - minY,
});

export class Layout {
  /** The map from the coordinates of what an instance holds, or of its own arcs, to the drawing. */
  readonly contentMap: (instance: Instance) => Affine = memoised((instance) =>
    this.innerSteps(instance).reduce(compose, this.frameMap(instance)),
  );

  /** The size that percentages refer to in what an instance holds. */
  private readonly innerSize: (instance: Instance) => Size = memoised((instance) => {
    const { node, parent } = instance;
    if (parent && !hasViewport(instance)) return this.innerSize(parent);
    const { width, height } = node.element.blame(() =>
      parent ? (viewBoxOf(node.attributes) ?? this.viewport(instance)) : pageOf(node.attributes),
    );
    return [width, height];
  });

  /** The rectangle around what an instance holds, in the coordinates of that content. */
  readonly fillBox: (instance: Instance) => Rectangle | undefined = memoised((instance) =>
    this.bounds(instance, false),
  );
  private readonly strokeBox: (instance: Instance) => Rectangle | undefined = memoised((instance) =>
    this.bounds(instance, true),
  );

  /** The size that an instance's own percentages refer to. */
  outerSize(instance: Instance): Size {
    return this.innerSize(instance.parent ?? instance);
  }

  arcs(shape: Instance): Arc[] {
    return shape.node.element.blame(() => shapeArcs(shape.node, shape.style, this.outerSize(shape)));
  }

  /** The map to the drawing from the coordinates in which an instance's x, y, width and height are given. */
  frameMap(instance: Instance): Affine {
    const outer = instance.parent ? this.contentMap(instance.parent) : FLIP;
    const transform = this.transform(instance);
    return transform === IDENTITY ? outer : compose(outer, transform);
  }

  /** The map from the coordinates of what an instance holds to those of what its parent holds. */
  localMap(instance: Instance): Affine {
    return this.innerSteps(instance).reduce(compose, this.transform(instance));
  }

  /** The rectangle of an inner svg or a symbol. */
  viewport(instance: Instance): Rectangle {
    const [width, height] = this.outerSize(instance);
    const side = (key: string, whole: number): number => {
      const source = sideSource(instance, key);
      if (instance.node.attributes.has("viewbox")) return this.length(source, key) ?? whole;
      // Without a viewBox the size moves nothing, so one that cannot be read is unknown, and is no fault.
      const text = source.node.attributes.get(key) || "auto";
      return text === "auto" ? whole : toLength(text, whole);
    };
    const x = this.length(instance, "x") ?? 0;
    const y = this.length(instance, "y") ?? 0;
    return { x, y, width: side("width", width), height: side("height", height) };
  }

  private length(instance: Instance, key: string): number | undefined {
    const { element, attributes } = instance.node;
    return element.blame(() => lengthOf(attributes.get(key), key, this.outerSize(instance)));
  }

  transform(instance: Instance): Affine {
    const box = once(() => this.referenceBox(instance));
    return instance.node.element.blame(() => transformOf(instance.style, box));
  }

  /** The rectangle that transform-box names. */
  private referenceBox(instance: Instance): Rectangle {
    const kind = instance.style.keyword("transform-box");
    if (kind === "fill-box" || kind === "content-box") return this.fillBox(instance) ?? NO_RECTANGLE;
    if (kind === "stroke-box" || kind === "border-box") return this.strokeBox(instance) ?? NO_RECTANGLE;
    const [width, height] = this.outerSize(instance);
    return { x: 0, y: 0, width, height };
  }

  /** The maps that follow an instance's transform: the shift by its x and y, and the fitting of its viewBox. */
  private innerSteps(instance: Instance): Affine[] {
    const { tag, element, attributes } = instance.node;
    if (tag === "use") return [shifting(this.length(instance, "x") ?? 0, this.length(instance, "y") ?? 0)];
    if (!hasViewport(instance)) return [];
    const { x, y, width, height } = this.viewport(instance);
    const box = element.blame(() => viewBoxOf(attributes));
    const rule = attributes.get("preserveaspectratio") ?? "";
    return [shifting(x, y), box ? fitted(box, [width, height], rule) : IDENTITY];
  }

  private bounds(instance: Instance, withStroke: boolean): Rectangle | undefined {
    if (isShape(instance.node)) {
      const arcs = this.arcs(instance);
      if (arcs.length === 0) return undefined;
      return rectangleOf(widened(tightBox(arcs), withStroke ? this.strokeWidth(instance) / 2 : 0));
    }
    const corners: Point[] = [];
    for (const child of instance.children) {
      if (!child.isDisplayed) continue;
      const box = withStroke ? this.strokeBox(child) : this.fillBox(child);
      if (box) corners.push(...cornersOf(box, this.localMap(child)));
    }
    return corners.length > 0 ? rectangleOf(boundingBox(corners)) : undefined;
  }

  private strokeWidth(shape: Instance): number {
    if (!paintOf(shape.style, "stroke")) return 0;
    return toLength(shape.style.value("stroke-width") ?? "1", Math.hypot(...this.outerSize(shape)) / Math.SQRT2);
  }
}

/** The box of some arcs themselves. An arc is halved for as long as its control points stand out of the box so far. */
function tightBox(arcs: readonly Arc[]): Box {
  let box = boundingBox(arcs.flatMap((arc) => [pointOf(arc[0]), pointOf(arc.at(-1)!)]));
  const include = (arc: Arc, halvings: number): void => {
    const margin = 1e-14 * diagonal(box);
    const standsOut = arc.some((point) => !contains(box, pointOf(point), margin));
    if (!standsOut || halvings === 0 || !(margin < Infinity)) return;
    const [before, after] = splitArc(arc, 0.5);
    box = boundingBox([[box.minX, box.minY], [box.maxX, box.maxY], pointOf(after[0])]);
    include(before, halvings - 1);
    include(after, halvings - 1);
  };
  for (const arc of arcs) include(arc, 24);
  return box;
}
