// AssemblyScript. The dense work of one front with 128-bit SIMD; plain-kernel.ts does the same in TypeScript.
// The layout is that of strips.ts. Offsets at the entry count numbers, and addresses inside count bytes.

const TILE: usize = 128;
/** Strips are worked in groups of about this many bytes, which stay in the second-level cache. */
const GROUP_BYTES: i32 = 1 << 18;

function stripAddress(base: usize, s: i32, width: i32): usize {
  const full = min(s, width);
  return base + TILE * (<usize>((full * (full + 1)) >> 1) + <usize>width * <usize>(s - full));
}

/** out = (out, or zero if `fresh`) − A Bᵀ, over the first `tiles` tiles of the strips A and B. */
function subtractProduct(out: usize, a: usize, b: usize, tiles: i32, fresh: bool): void {
  let c0 = f64x2.splat(0),
    c1 = c0,
    c2 = c0,
    c3 = c0,
    c4 = c0,
    c5 = c0,
    c6 = c0,
    c7 = c0;
  if (!fresh) {
    c0 = v128.load(out, 0);
    c1 = v128.load(out, 16);
    c2 = v128.load(out, 32);
    c3 = v128.load(out, 48);
    c4 = v128.load(out, 64);
    c5 = v128.load(out, 80);
    c6 = v128.load(out, 96);
    c7 = v128.load(out, 112);
  }
  for (const end = a + TILE * <usize>tiles; a < end; a += 32, b += 32) {
    const top = v128.load(a, 0);
    const bottom = v128.load(a, 16);
    let factor = v128.load64_splat(b, 0);
    c0 = f64x2.sub(c0, f64x2.mul(top, factor));
    c1 = f64x2.sub(c1, f64x2.mul(bottom, factor));
    factor = v128.load64_splat(b, 8);
    c2 = f64x2.sub(c2, f64x2.mul(top, factor));
    c3 = f64x2.sub(c3, f64x2.mul(bottom, factor));
    factor = v128.load64_splat(b, 16);
    c4 = f64x2.sub(c4, f64x2.mul(top, factor));
    c5 = f64x2.sub(c5, f64x2.mul(bottom, factor));
    factor = v128.load64_splat(b, 24);
    c6 = f64x2.sub(c6, f64x2.mul(top, factor));
    c7 = f64x2.sub(c7, f64x2.mul(bottom, factor));
  }
  v128.store(out, c0, 0);
  v128.store(out, c1, 16);
  v128.store(out, c2, 32);
  v128.store(out, c3, 48);
  v128.store(out, c4, 64);
  v128.store(out, c5, 80);
  v128.store(out, c6, 96);
  v128.store(out, c7, 112);
}

/** Cholesky of a diagonal tile, which keeps the reciprocals on its diagonal. False if a pivot is not positive. */
function factorTile(tile: usize): bool {
  for (let j: usize = 0; j < 4; j++) {
    let scale: f64 = 0;
    for (let i = j; i < 4; i++) {
      let sum = load<f64>(tile + 32 * j + 8 * i);
      for (let k: usize = 0; k < j; k++) sum -= load<f64>(tile + 32 * k + 8 * i) * load<f64>(tile + 32 * k + 8 * j);
      if (i == j && !(sum > 0)) return false;
      if (i == j) scale = 1 / sqrt(sum);
      store<f64>(tile + 32 * j + 8 * i, i == j ? scale : sum * scale);
    }
  }
  return true;
}

/** tile = tile L⁻ᵀ, for the factored diagonal tile L. */
function solveTile(tile: usize, diagonal: usize): void {
  for (const end = tile + 32; tile < end; tile += 16) {
    const x0 = f64x2.mul(v128.load(tile, 0), v128.load64_splat(diagonal, 0));
    let x1 = f64x2.sub(v128.load(tile, 32), f64x2.mul(x0, v128.load64_splat(diagonal, 8)));
    let x2 = f64x2.sub(v128.load(tile, 64), f64x2.mul(x0, v128.load64_splat(diagonal, 16)));
    let x3 = f64x2.sub(v128.load(tile, 96), f64x2.mul(x0, v128.load64_splat(diagonal, 24)));
    x1 = f64x2.mul(x1, v128.load64_splat(diagonal, 40));
    x2 = f64x2.sub(x2, f64x2.mul(x1, v128.load64_splat(diagonal, 48)));
    x3 = f64x2.sub(x3, f64x2.mul(x1, v128.load64_splat(diagonal, 56)));
    x2 = f64x2.mul(x2, v128.load64_splat(diagonal, 80));
    x3 = f64x2.sub(x3, f64x2.mul(x2, v128.load64_splat(diagonal, 88)));
    v128.store(tile, x0, 0);
    v128.store(tile, x1, 32);
    v128.store(tile, x2, 64);
    v128.store(tile, f64x2.mul(x3, v128.load64_splat(diagonal, 120)), 96);
  }
}

/** Factors the panel at offset 0, and writes −L₂₁ L₂₁ᵀ at offset `update`. False if it is not positive definite. */
export function eliminate(update: usize, width: i32, height: i32): bool {
  const strips = width + height;
  const group = max(4, GROUP_BYTES / (<i32>TILE * width));
  for (let from = 0; from < strips; from += group) {
    const to = min(from + group, strips);
    for (let t = 0; t < to; t++) {
      const b = stripAddress(0, t, width);
      for (let s = max(from, t); s < to; s++) {
        const a = stripAddress(0, s, width);
        if (t >= width) {
          subtractProduct(stripAddress(8 * update, s - width, height) + TILE * <usize>(t - width), a, b, width, true);
          continue;
        }
        const tile = a + TILE * <usize>t;
        subtractProduct(tile, a, b, t, false);
        if (s > t) solveTile(tile, b + TILE * <usize>t);
        else if (!factorTile(tile)) return false;
      }
    }
  }
  return true;
}
