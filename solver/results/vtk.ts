import { encodeBase64 } from "../../src/base/base64.ts";
import type { SolutionField } from "./field.ts";
import { type PatchSamples, sampleField } from "./sampling.ts";

const POINT_BUDGET = 1_200_000;
const LEAST_POINTS = 40_000;
const VTK_QUAD = 9;

/** The solution as a VTK unstructured grid (`.vtu`), in chunks of text. Cells carry their patch's number, from 1. */
export function* writeVtk(field: SolutionField): Generator<string> {
  const { patches: spaces, nodes } = field.space;
  const degree = spaces.reduce((most, { knots }) => Math.max(most, knots[0].degree, knots[1].degree), 1);
  const patches = sampleField(field, POINT_BUDGET, Math.max(degree, Math.min(16, Math.sqrt(LEAST_POINTS / nodes))));
  const points = patches.reduce((sum, { x }) => sum + x.length, 0);
  const cells = patches.reduce((sum, { us, vs }) => sum + (us.length - 1) * (vs.length - 1), 0);
  const gather = (width: number, pick: (samples: PatchSamples) => Float64Array[]): Float64Array => {
    const out = new Float64Array(width * points);
    let at = 0;
    for (const samples of patches) {
      pick(samples).forEach((values, c) => values.forEach((value, k) => (out[width * (at + k) + c] = value)));
      at += samples.x.length;
    }
    return out;
  };
  const { quantities } = field.physics;
  const isVector = field.physics.components > 1;
  const { connectivity, owners } = quadrilaterals(field, patches, cells);

  yield '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32">\n';
  yield `<UnstructuredGrid>\n<Piece NumberOfPoints="${points}" NumberOfCells="${cells}">\n`;
  yield `<PointData Scalars="${quantities[0].key}"${isVector ? ' Vectors="displacement"' : ""}>\n`;
  if (isVector)
    yield dataArray(
      "displacement",
      "Float64",
      3,
      gather(3, ({ value }) => value),
    );
  for (const [k, { key }] of quantities.entries())
    yield dataArray(
      key,
      "Float64",
      1,
      gather(1, (samples) => [samples.quantities[k]]),
    );
  yield `</PointData>\n<CellData>\n${dataArray("patch", "Int32", 1, owners)}</CellData>\n`;
  yield `<Points>\n${dataArray(
    "points",
    "Float64",
    3,
    gather(3, ({ x, y }) => [x, y]),
  )}</Points>\n<Cells>\n`;
  yield dataArray("connectivity", "Int32", 1, connectivity);
  yield dataArray(
    "offsets",
    "Int32",
    1,
    owners.map((_, cell) => 4 * (cell + 1)),
  );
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
