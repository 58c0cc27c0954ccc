// What the tables of a DXF file say about its layers and line types.
import { BLACK, indexedColour, WHITE } from "./colours.ts";
import { keyOf } from "./drawing-builder.ts";
import type { DxfRecord } from "./dxf-codes.ts";

/** How a curve is drawn. */
export interface Pen {
  readonly colours: readonly string[];
  readonly isDashed: boolean;
}

export interface Layer {
  /** Every way in which the file spells its name, since case does not count. */
  readonly spellings: readonly string[];
  readonly isHidden: boolean;
  readonly pen: Pen;
}

/** The colour of index 7 is black on paper and white on a dark screen. */
const FOREGROUND = 7;
const BY_BLOCK = 0;
export const DEFAULT_PEN: Pen = { colours: [BLACK, WHITE], isDashed: false };

/** How the names of the standard broken line types start, as in DASHED2, DOTX2 and ACAD_ISO04W100. */
const BROKEN_TYPES = /^(acad_iso|border|cent(er|re)|dash|divide|dot|hidden|phantom)/;

export class DxfTables {
  private readonly layers = new Map<string, Layer>();
  /** Whether each line type has gaps. */
  private readonly lineTypes = new Map<string, boolean>();

  /** `entities` are all those that may be drawn, also the ones in blocks. */
  constructor(tables: readonly DxfRecord[], entities: readonly DxfRecord[]) {
    const entries = new Map<string, DxfRecord>();
    for (const record of tables) {
      const key = keyOf(record.text(2) ?? "");
      if (record.type === "LAYER") entries.set(key, record);
      if (record.type === "LTYPE") this.lineTypes.set(key, hasGap(record));
    }
    const spellings = new Map<string, string[]>([["0", ["0"]]]);
    for (const name of new Set(entities.map((entity) => entity.text(8) || "0"))) {
      const known = spellings.get(keyOf(name));
      if (!known) spellings.set(keyOf(name), [name]);
      else if (name !== "0") known.push(name);
    }
    for (const [key, names] of spellings) this.layers.set(key, this.readLayer(names, entries.get(key)));
  }

  private readLayer(spellings: string[], entry: DxfRecord | undefined): Layer {
    const isDefpoints = keyOf(spellings[0]) === "defpoints";
    if (!entry) return { spellings, isHidden: isDefpoints, pen: DEFAULT_PEN };
    const name = entry.text(2) ?? "";
    const isOff = (entry.setting(62) ?? 0) < 0;
    const isFrozen = ((entry.setting(70) ?? 0) & 1) === 1;
    return {
      spellings: spellings.includes(name) ? spellings : [...spellings, name],
      isHidden: isDefpoints || isOff || isFrozen,
      pen: this.penOf(entry, DEFAULT_PEN, DEFAULT_PEN),
    };
  }

  /** The layer of a name that some entity has, or "0". */
  layer(name: string): Layer {
    return this.layers.get(keyOf(name))!;
  }

  /** A record has its own colour and line type, or those of its layer, or those of the INSERT that draws it. */
  penOf(record: DxfRecord, byLayer: Pen, byBlock: Pen): Pen {
    return { colours: coloursOf(record, byLayer, byBlock), isDashed: this.isDashed(record, byLayer, byBlock) };
  }

  private isDashed(record: DxfRecord, byLayer: Pen, byBlock: Pen): boolean {
    const type = keyOf(record.text(6) || "bylayer");
    if (type === "bylayer") return byLayer.isDashed;
    if (type === "byblock") return byBlock.isDashed;
    return this.lineTypes.get(type) ?? BROKEN_TYPES.test(type);
  }
}

/** In the pattern of a line type, a dash is positive, a dot is zero and a gap is negative. */
function hasGap(lineType: DxfRecord): boolean {
  return lineType.pairs.some(([code, value]) => code === 49 && Number(value) < 0);
}

function coloursOf(record: DxfRecord, byLayer: Pen, byBlock: Pen): readonly string[] {
  const trueColour = record.setting(420);
  if (trueColour !== undefined) return [`#${(trueColour & 0xffffff).toString(16).padStart(6, "0")}`];
  // The sign only tells whether a layer is off, and 256 stands for the layer's colour.
  const index = Math.abs(record.setting(62) ?? 256);
  if (index === BY_BLOCK) return byBlock.colours;
  if (index > 255) return byLayer.colours;
  return index === FOREGROUND ? DEFAULT_PEN.colours : [indexedColour(index)];
}
