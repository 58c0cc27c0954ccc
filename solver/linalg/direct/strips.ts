// The layout of dense fronts. Rows are taken four at a time; such a strip stores its columns one after another, four
// numbers each, up to the diagonal. That is the packed form that the 4 × 4 kernel reads, so nothing is ever repacked.
//
// A front has a panel, which is its pivot columns and becomes part of the factor, and an update, which is the rest
// and goes to its parent. Pivots and other rows are each padded to whole strips.

export const stripsFor = (rows: number): number => (rows + 3) >> 2;

/** Where strip s of a lower triangle starts; also the size of a triangle of s strips. */
export const triangleOffset = (s: number): number => 8 * s * (s + 1);

/** Where strip s starts in a panel that is `width` strips wide; also the size of such a panel of s strips. */
export const panelOffset = (s: number, width: number): number =>
  s <= width ? triangleOffset(s) : triangleOffset(width) + 16 * width * (s - width);
