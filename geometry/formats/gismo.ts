import { decodeBase64 } from "../../src/base/base64.ts";
import { groupBy } from "../../src/base/collections.ts";
import { InputError, requireInteger } from "../../src/base/errors.ts";
import { quote } from "../../src/base/suggest.ts";
import { KnotVector, MAX_DEGREE } from "../../src/spline/knots.ts";
import type { GeometryData } from "../data.ts";
import { FILE_LIMITS } from "../limits.ts";
import type { PatchData } from "../patch-data.ts";
import { boundaryGroups, checkedPatch, importedGeometry, sideLabel } from "./imported.ts";
import { readNumbers } from "./text.ts";
import { type Element, parseXml } from "./xml.ts";

const children = (element: Element, tag: string): Element[] => element.children.filter((inner) => inner.tag === tag);
const keyword = (element: Element, name: string): string | undefined => element.attributes.get(name)?.toLowerCase();

function child(element: Element, tag: string): Element {
  const [found] = children(element, tag.toLowerCase());
  if (!found) throw new InputError(`<${tag}> is missing from this element`);
  return found;
}

function numberAttribute(element: Element, name: string, fallback?: number): number {
  const value = readNumbers(element.attributes.get(name.toLowerCase()) ?? "")[0] ?? fallback;
  if (value === undefined) throw new InputError(`the attribute ${name} is missing from this element`);
  return value;
}

/** Reads the first MultiPatch of a G+Smo file or, without one, all of its geometries. */
export function readGismo(text: string): GeometryData {
  const top = parseXml(text).flatMap((element) => (element.tag === "xml" ? element.children : [element]));
  const geometries = top.filter((element) => element.tag === "geometry");
  if (geometries.length === 0) throw new InputError("the file has no <Geometry>, so it is not a G+Smo geometry");
  const multiPatch = top.find((element) => element.tag === "multipatch");
  const warnings: string[] = [];
  const chosen = multiPatch
    ? multiPatch.blame(() => listedPatches(child(multiPatch, "patches"), geometries, warnings))
    : geometries;
  const patches = chosen.map((geometry, i) => geometry.blame(() => readPatch(geometry, String(i + 1))));
  if (!multiPatch) return importedGeometry(patches, new Map(), []);

  const positions = patchPositions(multiPatch, chosen, warnings);
  const side = (id: number, number: number): string => {
    const position = positions.get(id);
    if (position === undefined) throw new InputError(`patch ${id} is not one of this MultiPatch`);
    return sideLabel(position, number);
  };
  const blocks = children(multiPatch, "boundary").map((block) => ({
    name: block.attributes.get("name"),
    sides: block.blame(() => records(block, 2).map(([id, number]) => side(id, number))),
  }));
  const interfaces = children(multiPatch, "interfaces").flatMap((block) =>
    block.blame(() => records(block, 8).map(([a, sideA, b, sideB]) => [side(a, sideA), side(b, sideB)])),
  );
  return importedGeometry(patches, boundaryGroups(blocks), interfaces, warnings);
}

/** For each number by which the records name a patch, its position from 1. That number is its id, if the ids fit. */
function patchPositions(multiPatch: Element, chosen: Element[], warnings: string[]): Map<number, number> {
  const byId = new Map(chosen.map((geometry, i) => [numberAttribute(geometry, "id"), i + 1]));
  const byPosition = new Map(chosen.map((_, i) => [i, i + 1]));
  const used = [
    ...children(multiPatch, "boundary").flatMap((block) => block.blame(() => records(block, 2).map(([id]) => id))),
    ...children(multiPatch, "interfaces").flatMap((block) =>
      block.blame(() => records(block, 8).flatMap(([a, , b]) => [a, b])),
    ),
  ];
  if (used.every((id) => byId.has(id)) || !used.every((id) => byPosition.has(id))) return byId;
  warnings.push(
    "the numbers in <boundary> and <interfaces> do not fit the patches' ids, and are read as positions from 0",
  );
  return byPosition;
}

function listedPatches(list: Element, geometries: Element[], warnings: string[]): Element[] {
  const byId = groupBy(geometries, (geometry) => geometry.blame(() => numberAttribute(geometry, "id", NaN)));
  return list.blame(() => {
    let ids = numbers(list);
    const type = keyword(list, "type");
    if (type === "id_range") {
      const [first, last] = ids;
      if (ids.length !== 2 || last < first) throw new InputError("an id_range should be the first and the last id");
      ids = Array.from({ length: Math.min(last - first, geometries.length) + 1 }, (_, i) => first + i);
    } else if (type !== "id_index") {
      throw new InputError(`the type of <patches> should be id_range or id_index, not ${quote(type ?? "")}`);
    }
    if (ids.length === 0 || new Set(ids).size < ids.length)
      throw new InputError("<patches> should list each of its patches once");
    return ids.map((id) => {
      const [geometry, twin] = byId.get(id) ?? [];
      if (!geometry) throw new InputError(`no <Geometry> has the id ${id}`);
      if (twin) warnings.push(`more than one <Geometry> has the id ${id}; the first is read, as G+Smo does`);
      return geometry;
    });
  });
}

function readPatch(geometry: Element, name: string): PatchData {
  checkType(geometry.attributes.get("type") ?? "");
  const outer = child(geometry, "Basis");
  const [weights] = children(outer, "weights");
  const rational = keyword(outer, "type")?.includes("nurbs") ?? weights !== undefined;
  const directions = outer.blame(() => children(rational ? child(outer, "Basis") : outer, "basis"));
  if (directions.length !== 2) throw new InputError(`a patch needs 2 bases, for u and v, not ${directions.length}`);
  const vectors = directions.map((basis) => basis.blame(() => readKnots(child(basis, "KnotVector"))));
  return checkedPatch({
    name,
    degree: vectors.map(({ degree }) => degree),
    knots: vectors.map(({ knots }) => knots),
    points: readPoints(child(geometry, "coefs")),
    ...(rational && { weights: numbers(child(outer, "weights")) }),
  });
}

function checkType(type: string): void {
  if (/^Tensor(BSpline|Nurbs)2$/i.test(type)) return;
  const kinds: [RegExp, string][] = [
    [/HB|HTensor/i, "a hierarchical spline"],
    [/[34]$/, "a volume"],
    [/^(Tensor)?(BSpline|Nurbs)1?$/i, "a curve"],
  ];
  const kind = kinds.find(([pattern]) => pattern.test(type))?.[1] ?? "not known";
  throw new InputError(
    `the geometry type ${quote(type)} is ${kind}; only TensorBSpline2 and TensorNurbs2 are supported`,
  );
}

function readKnots(element: Element): { degree: number; knots: number[] } {
  return element.blame(() => {
    const degree = numberAttribute(element, "degree");
    requireInteger("the degree", degree, 1, MAX_DEGREE);
    const mode = keyword(element, "mode");
    if (mode === undefined) return { degree, knots: numbers(element) };
    if (mode !== "uniform")
      throw new InputError(`the knot mode ${quote(mode)} is not supported; list the knots, or use "uniform"`);
    const count = numberAttribute(element, "csize");
    requireInteger("csize, the number of B-splines,", count, degree + 1, FILE_LIMITS.controlPoints / 2);
    return { degree, knots: [...KnotVector.uniform(degree, count - degree).knots] };
  });
}

function readPoints(element: Element): number[][] {
  return element.blame(() => {
    const dimension = numberAttribute(element, "geoDim");
    requireInteger("geoDim", dimension, 2, 3);
    const points = records(element, dimension);
    if (keyword(element, "order") !== "coordinates") return points;
    const flat = points.flat();
    return points.map((point, i) => point.map((_, c) => flat[c * points.length + i]));
  });
}

function records(element: Element, width: number): number[][] {
  const values = numbers(element);
  if (values.length % width !== 0)
    throw new InputError(`<${element.tag}> should hold rows of ${width} numbers, but has ${values.length} in all`);
  return Array.from({ length: values.length / width }, (_, i) => values.slice(i * width, (i + 1) * width));
}

const BINARY_FORMATS = new Map<string, [bytes: number, read: (view: DataView, at: number) => number]>([
  ["b64float64", [8, (view, at) => view.getFloat64(at, true)]],
  ["b64float32", [4, (view, at) => view.getFloat32(at, true)]],
  ["b64int32", [4, (view, at) => view.getInt32(at, true)]],
  ["b64uint32", [4, (view, at) => view.getUint32(at, true)]],
]);

function numbers(element: Element): number[] {
  return element.blame(() => {
    const format = keyword(element, "format") ?? "ascii";
    if (format === "ascii") return readNumbers(element.text);
    const binary = BINARY_FORMATS.get(format);
    if (!binary) throw new InputError(`the number format ${quote(format)} is not supported; use ASCII or B64Float64`);
    const [size, read] = binary;
    const bytes = decodeBase64(element.text);
    if (!bytes || bytes.length % size !== 0)
      throw new InputError(`the text is not whole numbers of ${size} bytes in base64`);
    const view = new DataView(bytes.buffer);
    return Array.from({ length: bytes.length / size }, (_, i) => read(view, i * size));
  });
}
