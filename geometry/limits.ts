/** Bounds on what the readers take. Each lies far above real use, and is checked before the memory is taken. */
export const FILE_LIMITS = {
  /** Bytes of one file, also after decompression. */
  bytes: 32 * 2 ** 20,
  /** Levels of nesting in JSON and XML. */
  nesting: 64,
  /** Elements of an XML file, of which a patch takes about ten, or entities of a drawing with all their copies. */
  elements: 500_000,
  /** Lines and arcs of a drawing, and the patches that it may become. */
  arcs: 100_000,
  drawnPatches: 40_000,
  /** Patches that splitting may make. */
  patches: 20_000,
  /** Control points of one patch. */
  controlPoints: 1_000_000,
} as const;
