// A model of many patches makes millions of short arrays, and a buffer of its own costs each of them more than its
// arithmetic does. So short arrays are cut from shared buffers, as Node's `Buffer` does. A buffer is never used twice.

const BUFFER_BYTES = 32_768;
/** Engines keep arrays of up to 64 bytes on their own heap, which is cheaper still. */
const [FEWEST_BYTES, MOST_BYTES] = [65, 4096];

let buffer = new ArrayBuffer(0);
let used = 0;

/** Where so many bytes begin in `buffer`. */
function reserve(bytes: number): number {
  if (used + bytes > buffer.byteLength) {
    buffer = new ArrayBuffer(BUFFER_BYTES);
    used = 0;
  }
  const start = used;
  used += 8 * Math.ceil(bytes / 8);
  return start;
}

/** `new Float64Array(length)`, but its `buffer` may be shared. */
export function floats(length: number): Float64Array {
  if (8 * length < FEWEST_BYTES || 8 * length > MOST_BYTES) return new Float64Array(length);
  const start = reserve(8 * length);
  return new Float64Array(buffer, start, length);
}

export function integers(length: number): Int32Array {
  if (4 * length < FEWEST_BYTES || 4 * length > MOST_BYTES) return new Int32Array(length);
  const start = reserve(4 * length);
  return new Int32Array(buffer, start, length);
}

/** An array with the given entries. */
export function filled(length: number, entry: (index: number) => number): Float64Array {
  const array = floats(length);
  for (let k = 0; k < length; k++) array[k] = entry(k);
  return array;
}
