/** Bounds on what the readers take. Each lies far above real use, and is checked before the memory is taken. */
export const FILE_LIMITS = {
  /** Bytes of one file, also after decompression. */
  bytes: 32 * 2 ** 20,
  /** Levels of nesting in JSON and XML. */
  nesting: 64,
  /** Elements of an XML file. A patch takes about ten. */
  elements: 500_000,
  /** Control points of one patch. */
  controlPoints: 1_000_000,
} as const;
