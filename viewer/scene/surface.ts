import {
  BufferAttribute,
  BufferGeometry,
  type Camera,
  LineSegments,
  type Material,
  Mesh,
  Points,
  Raycaster,
  Scene,
  type Vector2,
  Vector3,
} from "three";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import { type Display, TINTS } from "../display.ts";
import type { ColourScale } from "./colours.ts";
import { isCondition, type MarkedLine, type Materials } from "./materials.ts";

/** How a solution is shown. */
export interface Look {
  readonly quantity: number;
  readonly scale: ColourScale;
  /** A scalar problem rises by this height over the whole colour bar. A vector one moves by its solution times this. */
  readonly amplitude: number;
  /** Whether the quantity is an error on a linear scale. */
  readonly spiky: boolean;
  readonly layers: Readonly<Record<"knots" | "contours" | "interfaces" | "conditions" | "net" | "subdomains", boolean>>;
}

/** The thick lines that the chosen layers show, of those that the model has. */
export function markedLines({ lines }: Display, { interfaces, conditions }: Look["layers"]): MarkedLine[] {
  const kinds: MarkedLine[] = [
    ...(interfaces ? (["slave", "master", "glued"] as const) : []),
    ...(conditions ? (["prescribed", "loaded"] as const) : []),
  ];
  return kinds.filter((kind) => lines.get(kind)!.length > 0);
}

/** The height of a place on the colour bar. The bar's middle is at zero, and values beyond its ends are cut off. */
const heightOf = (place: number, amplitude: number): number => (Math.min(Math.max(place, 0), 1) - 0.5) * amplitude;

/** x, y and z of each vertex: lying flat on the ground, and raised or displaced by the solution. */
function placeVertices(
  { x, y, value }: Display,
  places: Float32Array,
  ground: number,
  amplitude: number,
): Record<"flat" | "positions", Float32Array> {
  const flat = new Float32Array(3 * x.length);
  for (let k = 0; k < x.length; k++) flat.set([x[k], y[k], ground], 3 * k);
  const positions = flat.slice();
  for (let k = 0; k < x.length; k++) {
    if (value.length === 1) positions[3 * k + 2] = heightOf(places[k], amplitude);
    else for (let c = 0; c < 2; c++) positions[3 * k + c] += amplitude * value[c][k];
  }
  return { flat, positions };
}

/** One solution's objects. It is made anew for each change, and `dispose` frees its GPU buffers. */
export class Surface {
  readonly scene = new Scene();
  readonly display: Display;
  readonly positions: Float32Array;
  private readonly mesh: Mesh;
  private readonly geometries: BufferGeometry[] = [];

  constructor(display: Display, look: Look, materials: Materials) {
    const { lines, surfaceVertices } = display;
    const { scale, amplitude, layers } = look;
    const isScalar = display.value.length === 1;
    const places = new Float32Array(display.quantities[look.quantity].map(scale.place));
    const ground = isScalar ? heightOf(scale.place(0), amplitude) : 0;
    const { flat, positions } = placeVertices(display, places, ground, amplitude);
    // The field still gives the heights, but the subdomains give the colours.
    if (layers.subdomains)
      for (const { first, us, vs, tint } of display.grids)
        places.fill((tint + 0.5) / TINTS, first, first + us.length * vs.length);
    this.display = display;
    this.positions = positions;

    const geometry = this.own(new BufferGeometry())
      .setAttribute("position", new BufferAttribute(positions.subarray(0, 3 * surfaceVertices), 3))
      .setAttribute("place", new BufferAttribute(places.subarray(0, surfaceVertices), 1))
      .setIndex(new BufferAttribute(display.triangles, 1));
    geometry.computeVertexNormals();
    this.mesh = new Mesh(geometry, materials.surface);
    this.scene.add(this.mesh);

    const pointsOf = (pairs: Uint32Array, from: Float32Array = positions): Float32Array =>
      new Float32Array(3 * pairs.length).map((_, k) => from[3 * pairs[Math.floor(k / 3)] + (k % 3)]);
    const thin = (points: Float32Array): BufferGeometry =>
      this.own(new BufferGeometry()).setAttribute("position", new BufferAttribute(points, 3));
    const addThin = (points: Float32Array, material: Material): void =>
      void this.scene.add(new LineSegments(thin(points), material));
    addThin(pointsOf(lines.get("outline")!), materials.outline);
    addThin(pointsOf(lines.get("outline")!, flat), isScalar ? materials.ground : materials.undeformed);
    if (layers.knots) {
      const colouring = new BufferAttribute(
        Float32Array.from(lines.get("knots")!, (k) => places[k]),
        1,
      );
      this.scene.add(
        new LineSegments(thin(pointsOf(lines.get("knots")!)).setAttribute("place", colouring), materials.knots),
      );
    }
    if (layers.net) {
      addThin(pointsOf(lines.get("net")!), materials.net);
      this.scene.add(new Points(thin(positions.subarray(3 * display.nets[0])), materials.netPoints));
    }
    // An error's spike stands on the interface, whose lines stay low so as not to paint over it.
    const ceiling = isScalar && look.spiky ? ground + 0.08 * amplitude : Infinity;
    const lowered = positions.map((coordinate, k) => (k % 3 === 2 ? Math.min(coordinate, ceiling) : coordinate));
    for (const kind of markedLines(display, layers)) {
      const thick = new LineSegments2(
        this.own(new LineSegmentsGeometry()).setPositions(pointsOf(lines.get(kind)!, lowered)),
        materials.marked(kind),
      );
      this.scene.add(Object.assign(thick, { renderOrder: isCondition(kind) ? -1 : 0 }));
    }
  }

  private own<T extends BufferGeometry>(geometry: T): T {
    this.geometries.push(geometry);
    return geometry;
  }

  vertex(index: number): Vector3 {
    return new Vector3().fromArray(this.positions, 3 * index);
  }

  /** The patch and the parameters under a point of the viewport. The triangles give only these, and no value. */
  pick(pointer: Vector2, camera: Camera): { patch: number; u: number; v: number } | undefined {
    const caster = new Raycaster();
    caster.setFromCamera(pointer, camera);
    const [{ face, barycoord } = {}] = caster.intersectObject(this.mesh);
    if (!face || !barycoord) return undefined;
    const patch = this.display.grids.findLastIndex(({ first }) => first <= face.a);
    const { first, us, vs } = this.display.grids[patch];
    const blend = (of: (local: number) => number): number =>
      [face.a, face.b, face.c].reduce((sum, vertex, i) => sum + barycoord.getComponent(i) * of(vertex - first), 0);
    return { patch, u: blend((k) => us[k % us.length]), v: blend((k) => vs[Math.floor(k / us.length)]) };
  }

  dispose(): void {
    for (const geometry of this.geometries) geometry.dispose();
  }
}
