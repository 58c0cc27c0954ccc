/** The arrays of doubles in a .vtu text, by name, read here without the product's code. */
export function readVtk(chunks) {
  const arrays = [...chunks].join("").matchAll(/<DataArray Name="(\w+)" type="Float64"[^>]*>([^<]*)</g);
  return Object.fromEntries(
    Array.from(arrays, ([, name, text]) => [
      name,
      [...new Float64Array(Uint8Array.from(Buffer.from(text, "base64").subarray(4)).buffer)],
    ]),
  );
}
