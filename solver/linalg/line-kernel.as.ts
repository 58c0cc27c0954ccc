// AssemblyScript: the loops of line-kernel.ts with 128-bit SIMD. Offsets count numbers, and addresses bytes.

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function addProducts(
  out: u32,
  a: u32,
  aStep: i32,
  b: u32,
  bStep: i32,
  count: i32,
  length: u32,
  sign: f64,
): void {
  const factor = f64x2.splat(sign);
  const end: u32 = 8 * (out + length);
  const stepA: u32 = 8 * aStep,
    stepB: u32 = 8 * bStep;
  let to: u32 = 8 * out;
  a *= 8;
  b *= 8;
  // Eight numbers at a time, so that four sums are under way at once.
  for (; to + 64 <= end; to += 64, a += 64, b += 64) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    for (let k = count, x = a, y = b; k > 0; k--, x += stepA, y += stepB) {
      s0 = plusProduct(s0, v128.load(x, 0), v128.load(y, 0));
      s1 = plusProduct(s1, v128.load(x, 16), v128.load(y, 16));
      s2 = plusProduct(s2, v128.load(x, 32), v128.load(y, 32));
      s3 = plusProduct(s3, v128.load(x, 48), v128.load(y, 48));
    }
    v128.store(to, plusProduct(v128.load(to, 0), factor, s0), 0);
    v128.store(to, plusProduct(v128.load(to, 16), factor, s1), 16);
    v128.store(to, plusProduct(v128.load(to, 32), factor, s2), 32);
    v128.store(to, plusProduct(v128.load(to, 48), factor, s3), 48);
  }
  for (; to < end; to += 16, a += 16, b += 16) {
    let sum = f64x2.splat(0);
    for (let k = count, x = a, y = b; k > 0; k--, x += stepA, y += stepB)
      sum = plusProduct(sum, v128.load(x), v128.load(y));
    v128.store(to, plusProduct(v128.load(to), factor, sum));
  }
}

export function addScaled(out: u32, list: u32, count: u32, length: u32, shift: u32): void {
  const first: u32 = 8 * list,
    last: u32 = first + 16 * count;
  let at: u32 = 0;
  // Sixteen numbers at a time, so that reading the list costs little.
  for (; at + 128 <= 8 * length; at += 128) {
    const to: u32 = 8 * out + at;
    let s0 = v128.load(to, 0),
      s1 = v128.load(to, 16),
      s2 = v128.load(to, 32),
      s3 = v128.load(to, 48),
      s4 = v128.load(to, 64),
      s5 = v128.load(to, 80),
      s6 = v128.load(to, 96),
      s7 = v128.load(to, 112);
    for (let k = first; k < last; k += 16) {
      const from: u32 = 8 * (<u32>(<i32>load<f64>(k)) + shift) + at;
      const factor = v128.load64_splat(k, 8);
      s0 = plusProduct(s0, factor, v128.load(from, 0));
      s1 = plusProduct(s1, factor, v128.load(from, 16));
      s2 = plusProduct(s2, factor, v128.load(from, 32));
      s3 = plusProduct(s3, factor, v128.load(from, 48));
      s4 = plusProduct(s4, factor, v128.load(from, 64));
      s5 = plusProduct(s5, factor, v128.load(from, 80));
      s6 = plusProduct(s6, factor, v128.load(from, 96));
      s7 = plusProduct(s7, factor, v128.load(from, 112));
    }
    v128.store(to, s0, 0);
    v128.store(to, s1, 16);
    v128.store(to, s2, 32);
    v128.store(to, s3, 48);
    v128.store(to, s4, 64);
    v128.store(to, s5, 80);
    v128.store(to, s6, 96);
    v128.store(to, s7, 112);
  }
  for (; at < 8 * length; at += 16) {
    let sum = v128.load(8 * out + at);
    for (let k = first; k < last; k += 16)
      sum = plusProduct(sum, v128.load64_splat(k, 8), v128.load(8 * (<u32>(<i32>load<f64>(k)) + shift) + at));
    v128.store(8 * out + at, sum);
  }
}

export function multiply(out: u32, by: u32, length: u32): void {
  for (let to: u32 = 8 * out, from: u32 = 8 * by, end = to + 8 * length; to < end; to += 16, from += 16)
    v128.store(to, f64x2.mul(v128.load(to), v128.load(from)));
}

function get(offset: u32): f64 {
  return load<f64>(8 * offset);
}

export function factorBand(band: u32, stride: u32, width: i32, size: i32, inverse: u32): bool {
  for (let i = 0; i < size; i++) {
    // Finish row i from its far end, each entry from those beyond it.
    const reach = min(width, i);
    for (let k = reach; k >= 0; k--) {
      let sum = get(band + k * stride + i);
      for (let l = k + 1; l <= reach; l++) sum -= get(band + l * stride + i) * get(band + (l - k) * stride + i - k);
      if (k > 0) store<f64>(8 * (band + k * stride + i), sum * get(inverse + i - k));
      else if (sum > 0) store<f64>(8 * (inverse + i), 1 / sqrt(sum));
      else return false;
    }
  }
  return true;
}

// Each unknown waits for the one before, so that one is kept in a register and taken last.

export function forwardBand(band: u32, stride: u32, width: i32, size: i32, inverse: u32, x: u32): void {
  let previous: f64 = 0;
  for (let i = 0; i < size; i++) {
    let sum = get(x + i);
    for (let k = width; k > 1; k--) sum -= get(band + k * stride + i) * get(x + i - k);
    previous = (sum - get(band + stride + i) * previous) * get(inverse + i);
    store<f64>(8 * (x + i), previous);
  }
}

export function backwardBand(band: u32, stride: u32, width: i32, size: i32, inverse: u32, x: u32): void {
  let previous: f64 = 0;
  for (let i = size - 1; i >= 0; i--) {
    let sum = get(x + i);
    for (let k = width; k > 1; k--) sum -= get(band + k * stride + i + k) * get(x + i + k);
    previous = (sum - get(band + stride + i + 1) * previous) * get(inverse + i);
    store<f64>(8 * (x + i), previous);
  }
}

export function prefetch(start: u32, length: u32): u32 {
  let sum: u32 = 0;
  for (let at: u32 = 8 * start, end = at + 8 * length; at < end; at += 64) sum ^= load<u32>(at);
  return sum;
}
