import { encodeBase64 } from "../../src/base/base64.ts";
import type { SolutionField } from "../space/field.ts";
import { type PatchSamples, sampleField, samplePatch } from "./sampling.ts";

const POINT_BUDGET = 1_200_000;
const LEAST_POINTS = 40_000;
const VTK_QUAD = 9;

/** The solution as a VTK unstructured grid (`.vtu`), in chunks of text. Cells carry their patch's number, from 1. */
export function* writeVtk(field: SolutionField): Generator<string> {
  const { quantities } = field;
  const { isVector } = field.physics.pde;
  const patches = sampleForVtk(field, POINT_BUDGET);
  const arrays = quantities.map(({ key }, k): PointArray => [
    key,
    1,
    () => patches.map((samples) => [samples.quantities[k]]),
  ]);
  if (isVector) arrays.unshift(["displacement", 3, () => patches.map(({ value }) => value)]);
  const active = `Scalars="${quantities[0].key}"${isVector ? ' Vectors="displacement"' : ""}`;
  yield* writeGrid(field, patches, arrays, active);
}

/** The same with the shapes of some modes, as `mode_1` and so on. */
export function* writeModesVtk(fields: readonly SolutionField[]): Generator<string> {
  const patches = sampleForVtk(fields[0], Math.min(POINT_BUDGET, (8 * POINT_BUDGET) / fields.length));
  const { isVector } = fields[0].physics.pde;
  const arrays = fields.map((field, k): PointArray => [
    `mode_${k + 1}`,
    isVector ? 3 : 1,
    () => patches.map(({ us, vs }, index) => samplePatch(field, index, us, vs).value),
  ]);
  yield* writeGrid(fields[0], patches, arrays, `${isVector ? "Vectors" : "Scalars"}="mode_1"`);
}

/** Its values come by patch and component. */
type PointArray = readonly [name: string, width: number, values: () => Float64Array[][]];

function sampleForVtk(field: SolutionField, budget: number): PatchSamples[] {
  const { patches, nodes } = field.space;
  const degree = patches.reduce((most, { knots }) => Math.max(most, knots[0].degree, knots[1].degree), 1);
  return sampleField(field, budget, Math.max(degree, Math.min(16, Math.sqrt(LEAST_POINTS / nodes))));
}

function* writeGrid(
  field: SolutionField,
  patches: PatchSamples[],
  arrays: readonly PointArray[],
  active: string,
): Generator<string> {
  const points = patches.reduce((sum, { x }) => sum + x.length, 0);
  const cells = patches.reduce((sum, { us, vs }) => sum + (us.length - 1) * (vs.length - 1), 0);
  const pointArray = ([name, width, values]: PointArray): string => {
    const out = new Float64Array(width * points);
    let at = 0;
    for (const own of values()) {
      own.forEach((component, c) => component.forEach((value, k) => (out[width * (at + k) + c] = value)));
      at += own[0].length;
    }
    return dataArray(name, "Float64", width, out);
  };
  const { connectivity, owners } = quadrilaterals(field, patches, cells);

  yield '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32">\n';
  yield `<UnstructuredGrid>\n<Piece NumberOfPoints="${points}" NumberOfCells="${cells}">\n`;
  yield `<PointData ${active}>\n`;
  for (const array of arrays) yield pointArray(array);
  yield `</PointData>\n<CellData>\n${dataArray("patch", "Int32", 1, owners)}</CellData>\n`;
  yield `<Points>\n${pointArray(["points", 3, () => patches.map(({ x, y }) => [x, y])])}</Points>\n<Cells>\n`;
  yield dataArray("connectivity", "Int32", 1, connectivity);
  const offsets = owners.map((_, cell) => 4 * (cell + 1));
  yield dataArray("offsets", "Int32", 1, offsets);
  yield dataArray("types", "UInt8", 1, new Uint8Array(cells).fill(VTK_QUAD));
  yield "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
}

/** The cells, anticlockwise whatever a patch's handedness. */
function quadrilaterals(
  field: SolutionField,
  patches: PatchSamples[],
  cells: number,
): { connectivity: Int32Array; owners: Int32Array } {
  const connectivity = new Int32Array(4 * cells);
  const owners = new Int32Array(cells);
  let [cell, first] = [0, 0];
  patches.forEach(({ us, vs, x }, index) => {
    const { determinant } = field.space.patches[index].patch.at((us[0] + us.at(-1)!) / 2, (vs[0] + vs.at(-1)!) / 2);
    const [second, fourth] = determinant > 0 ? [1, us.length] : [us.length, 1];
    for (let j = 0; j + 1 < vs.length; j++) {
      for (let i = 0, corner = first + j * us.length; i + 1 < us.length; i++, corner++) {
        connectivity.set([corner, corner + second, corner + us.length + 1, corner + fourth], 4 * cell);
        owners[cell++] = index + 1;
      }
    }
    first += x.length;
  });
  return { connectivity, owners };
}

function dataArray(name: string, type: string, components: number, data: ArrayBufferView): string {
  const bytes = new Uint8Array(4 + data.byteLength);
  new DataView(bytes.buffer).setUint32(0, data.byteLength, true);
  bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), 4);
  return `<DataArray Name="${name}" type="${type}" NumberOfComponents="${components}" format="binary">${encodeBase64(bytes)}</DataArray>\n`;
}
