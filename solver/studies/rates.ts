/** The observed order between two meshes, the second with half the element size; null if there is none to see. */
export function observedRate(coarse: number | undefined, fine: number): number | null {
  const rate = Math.log2((coarse ?? NaN) / fine);
  return Number.isFinite(rate) ? rate : null;
}

export const ROUND_OFF_NOTE = "round-off";
