// AssemblyScript: the loops of line-kernel.ts, two numbers at a time. Offsets count numbers, and addresses bytes.

function addTo(address: u32, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}

function sumOfProducts(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}

export function integrateU(points: u32, width: u32, first: u32, basis: u32, terms: u32, sums: u32, length: u32): void {
  const half: u32 = 8 * (width + (width & 1));
  const plane: u32 = 8 * length;
  memory.fill(8 * sums, 0, 4 * plane);
  for (let q: u32 = 0; q < points; q++) {
    const c: u32 = 8 * (terms + 9 * q);
    const row: u32 = 8 * basis + 2 * half * q;
    let start: u32 = 8 * (sums + (2 * width - 1) * load<u32>(4 * (first + q)) + width - 1);
    for (let i = row; i < row + 8 * width; i += 8, start += 16 * (width - 1)) {
      const value = v128.load64_splat(i);
      const slope = v128.load64_splat(i + half);
      // Contract the terms with the first function.
      const t0 = sumOfProducts(v128.load64_splat(c, 0), value, v128.load64_splat(c, 24), slope);
      const tu = sumOfProducts(v128.load64_splat(c, 8), value, v128.load64_splat(c, 32), slope);
      const tv = sumOfProducts(v128.load64_splat(c, 16), value, v128.load64_splat(c, 40), slope);
      const v0 = f64x2.mul(v128.load64_splat(c, 48), value);
      const vu = f64x2.mul(v128.load64_splat(c, 56), value);
      const vv = f64x2.mul(v128.load64_splat(c, 64), value);
      // Pair it with each second function.
      for (let k = row, to = start; k < row + half; k += 16, to += 16) {
        const other = v128.load(k);
        const otherSlope = v128.load(k + half);
        addTo(to, sumOfProducts(t0, other, tu, otherSlope));
        addTo(to + plane, f64x2.mul(tv, other));
        addTo(to + 2 * plane, sumOfProducts(v0, other, vu, otherSlope));
        addTo(to + 3 * plane, f64x2.mul(vv, other));
      }
    }
  }
}

export function addLine(sums: u32, length: u32, line: u32, value: f64, slope: f64, other: f64, otherSlope: f64): void {
  const f0 = f64x2.splat(value * other);
  const f1 = f64x2.splat(value * otherSlope);
  const f2 = f64x2.splat(slope * other);
  const f3 = f64x2.splat(slope * otherSlope);
  const plane: u32 = 8 * length;
  for (let at: u32 = 8 * sums, to: u32 = 8 * line, end = at + plane; at < end; at += 16, to += 16) {
    const ofValue = sumOfProducts(f0, v128.load(at), f1, v128.load(at + plane));
    addTo(to, f64x2.add(ofValue, sumOfProducts(f2, v128.load(at + 2 * plane), f3, v128.load(at + 3 * plane))));
  }
}
