// AssemblyScript: the loops of front-kernel.ts with 128-bit SIMD. Offsets count numbers, and addresses bytes.

const TILE: u32 = 128;
/** Strips are worked in groups of about this many bytes, which stay in the second-level cache. */
const GROUP_BYTES: i32 = 1 << 18;

function stripAddress(base: u32, s: i32, width: i32): u32 {
  const full = min(s, width);
  return base + TILE * (<u32>((full * (full + 1)) >> 1) + <u32>width * <u32>(s - full));
}

/**
 * out = (out, or zero if `fresh`) − A Bᵀ, over the first `tiles` tiles of the strips A and B.
 *
 * Each sum pairs two rows of A with two neighbouring rows of B, so it holds a piece of a diagonal of the tile. That
 * takes one shuffle a step, where broadcasting B takes four. Unrolling makes the engine spill registers.
 */
function subtractProduct(out: u32, a: u32, b: u32, tiles: i32, fresh: bool): void {
  let c0 = f64x2.splat(0),
    c1 = c0,
    c2 = c0,
    c3 = c0,
    c4 = c0,
    c5 = c0,
    c6 = c0,
    c7 = c0;
  for (const end = a + TILE * <u32>tiles; a < end; a += 32, b += 32) {
    const top = v128.load(a, 0);
    const bottom = v128.load(a, 16);
    const b01 = v128.load(b, 0);
    c0 = f64x2.add(c0, f64x2.mul(top, b01));
    c4 = f64x2.add(c4, f64x2.mul(bottom, b01));
    const b12 = v128.load(b, 8);
    c1 = f64x2.add(c1, f64x2.mul(top, b12));
    c5 = f64x2.add(c5, f64x2.mul(bottom, b12));
    const b23 = v128.load(b, 16);
    c2 = f64x2.add(c2, f64x2.mul(top, b23));
    c6 = f64x2.add(c6, f64x2.mul(bottom, b23));
    const b30 = f64x2.shuffle(b23, b01, 1, 2);
    c3 = f64x2.add(c3, f64x2.mul(top, b30));
    c7 = f64x2.add(c7, f64x2.mul(bottom, b30));
  }
  if (fresh) for (let at = out; at < out + TILE; at += 16) v128.store(at, f64x2.splat(0));
  // Shuffle the diagonals back into columns.
  v128.store(out, f64x2.sub(v128.load(out, 0), f64x2.shuffle(c0, c3, 0, 3)), 0);
  v128.store(out, f64x2.sub(v128.load(out, 16), f64x2.shuffle(c4, c7, 0, 3)), 16);
  v128.store(out, f64x2.sub(v128.load(out, 32), f64x2.shuffle(c1, c0, 0, 3)), 32);
  v128.store(out, f64x2.sub(v128.load(out, 48), f64x2.shuffle(c5, c4, 0, 3)), 48);
  v128.store(out, f64x2.sub(v128.load(out, 64), f64x2.shuffle(c2, c1, 0, 3)), 64);
  v128.store(out, f64x2.sub(v128.load(out, 80), f64x2.shuffle(c6, c5, 0, 3)), 80);
  v128.store(out, f64x2.sub(v128.load(out, 96), f64x2.shuffle(c3, c2, 0, 3)), 96);
  v128.store(out, f64x2.sub(v128.load(out, 112), f64x2.shuffle(c7, c6, 0, 3)), 112);
}

/** Cholesky of a diagonal tile, which keeps the reciprocals on its diagonal. False if a pivot is not positive. */
function factorTile(tile: u32): bool {
  for (let j: u32 = 0; j < 4; j++) {
    let scale: f64 = 0;
    for (let i = j; i < 4; i++) {
      let sum = load<f64>(tile + 32 * j + 8 * i);
      for (let k: u32 = 0; k < j; k++) sum -= load<f64>(tile + 32 * k + 8 * i) * load<f64>(tile + 32 * k + 8 * j);
      if (i == j && !(sum > 0)) return false;
      if (i == j) scale = 1 / sqrt(sum);
      store<f64>(tile + 32 * j + 8 * i, i == j ? scale : sum * scale);
    }
  }
  return true;
}

/** tile = tile L⁻ᵀ, for the factored diagonal tile L. */
function solveTile(tile: u32, diagonal: u32): void {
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

export function eliminate(update: u32, width: i32, height: i32): bool {
  const strips = width + height;
  const group = max(4, GROUP_BYTES / (<i32>TILE * width));
  for (let from = 0; from < strips; from += group) {
    const to = min(from + group, strips);
    for (let t = 0; t < to; t++) {
      const b = stripAddress(0, t, width);
      for (let s = max(from, t); s < to; s++) {
        // Left-looking by tiles. Beyond the panel, a tile belongs to the update and needs only the product.
        const a = stripAddress(0, s, width);
        if (t >= width) {
          subtractProduct(stripAddress(8 * update, s - width, height) + TILE * <u32>(t - width), a, b, width, true);
          continue;
        }
        const tile = a + TILE * <u32>t;
        subtractProduct(tile, a, b, t, false);
        if (s > t) solveTile(tile, b + TILE * <u32>t);
        else if (!factorTile(tile)) return false;
      }
    }
  }
  return true;
}

function addNumber(to: u32, from: u32): void {
  store<f64>(to, load<f64>(to) + load<f64>(from));
}

export function scatter(source: u32, rows: i32, from: i32, to: i32, targets: u32): void {
  const rowTargets: u32 = 4 * targets;
  const columnTargets: u32 = rowTargets + 4 * rows;
  for (let top = from & ~3; top < rows; top += 4) {
    const strip = stripAddress(8 * source, top >> 2, rows);
    let column = from;
    // A whole strip goes four rows at a time, as far as the diagonal tile.
    if (top >= from && top + 4 <= rows) {
      const r0: u32 = 8 * load<u32>(rowTargets + 4 * top, 0);
      const r1: u32 = 8 * load<u32>(rowTargets + 4 * top, 4);
      const r2: u32 = 8 * load<u32>(rowTargets + 4 * top, 8);
      const r3: u32 = 8 * load<u32>(rowTargets + 4 * top, 12);
      for (let at = strip + 32 * column, end = min(to, top + 1); column < end; column++, at += 32) {
        const offset: u32 = 8 * load<u32>(columnTargets + 4 * column);
        addNumber(r0 + offset, at);
        addNumber(r1 + offset, at + 8);
        addNumber(r2 + offset, at + 16);
        addNumber(r3 + offset, at + 24);
      }
    }
    // The rest goes entry by entry.
    for (let row = top; row < min(top + 4, rows); row++) {
      for (let j = column; j < min(to, row + 1); j++) {
        addNumber(
          8 * (load<u32>(rowTargets + 4 * row) + load<u32>(columnTargets + 4 * j)),
          strip + 32 * j + 8 * (row - top),
        );
      }
    }
  }
}
