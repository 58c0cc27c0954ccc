// AssemblyScript: the loops of metric-kernel.ts, two points at a time. Offsets count numbers, and addresses bytes.

function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

/** a x + b y. */
function mix(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}

export function measure(map: u32, weights: u32, lineWeight: f64, points: u32, metric: u32): void {
  const step: u32 = 8 * points;
  for (let q: u32 = 0; q < step; q += 16) {
    const from: u32 = 8 * map + q,
      to: u32 = 8 * metric + q;
    const inverse = f64x2.div(f64x2.splat(1), v128.load(from + 2 * step));
    const x = times(v128.load(from), inverse),
      y = times(v128.load(from + step), inverse),
      a = f64x2.neg(times(v128.load(from + 5 * step), inverse)),
      b = f64x2.neg(times(v128.load(from + 8 * step), inverse));
    const xu = mix(v128.load(from + 3 * step), inverse, a, x),
      yu = mix(v128.load(from + 4 * step), inverse, a, y),
      xv = mix(v128.load(from + 6 * step), inverse, b, x),
      yv = mix(v128.load(from + 7 * step), inverse, b, y);
    const determinant = f64x2.sub(times(xu, yv), times(xv, yu));
    const weight = times(times(v128.load(8 * weights + q), f64x2.splat(lineWeight)), inverse);
    v128.store(to, x);
    v128.store(to + step, y);
    v128.store(to + 2 * step, yv);
    v128.store(to + 3 * step, f64x2.neg(xv));
    v128.store(to + 4 * step, f64x2.neg(yu));
    v128.store(to + 5 * step, xu);
    v128.store(to + 6 * step, a);
    v128.store(to + 7 * step, b);
    v128.store(to + 8 * step, determinant);
    v128.store(to + 9 * step, f64x2.div(times(weight, inverse), f64x2.abs(determinant)));
    v128.store(to + 10 * step, times(weight, f64x2.abs(determinant)));
  }
}

function entry(block: u32, k: u32): u32 {
  return 8 * <u32>load<f64>(8 * (block + k));
}

export function pullBack(metric: u32, block: u32, hasValues: bool, points: u32, terms: u32): void {
  const step: u32 = 8 * points;
  const oo = entry(block, 0),
    ox = entry(block, 1),
    oy = entry(block, 2),
    xo = entry(block, 3),
    xx = entry(block, 4),
    xy = entry(block, 5),
    yo = entry(block, 6),
    yx = entry(block, 7),
    yy = entry(block, 8);
  for (let q: u32 = 0; q < step; q += 16) {
    const from: u32 = 8 * metric + q,
      to: u32 = 8 * terms + q;
    const ux = v128.load(from + 2 * step),
      uy = v128.load(from + 3 * step),
      vx = v128.load(from + 4 * step),
      vy = v128.load(from + 5 * step),
      scale = v128.load(from + 9 * step);
    // Turn the terms between gradients from (x, y) to (u, v).
    const xu = times(scale, mix(v128.load(xx + q), ux, v128.load(xy + q), uy)),
      yu = times(scale, mix(v128.load(yx + q), ux, v128.load(yy + q), uy)),
      xv = times(scale, mix(v128.load(xx + q), vx, v128.load(xy + q), vy)),
      yv = times(scale, mix(v128.load(yx + q), vx, v128.load(yy + q), vy));
    const uu = mix(ux, xu, uy, yu),
      uv = mix(ux, xv, uy, yv),
      vu = mix(vx, xu, vy, yu),
      vv = mix(vx, xv, vy, yv);
    // Dividing by w adds (a, b) N to the gradient of N.
    const a = v128.load(from + 6 * step),
      b = v128.load(from + 7 * step);
    let upper = mix(a, uu, b, vu),
      right = mix(a, uv, b, vv),
      left = mix(a, uu, b, uv),
      lower = mix(a, vu, b, vv);
    let corner = mix(a, left, b, lower);
    if (hasValues) {
      // Add the terms in which one function, or both, stand without a derivative.
      const determinant = v128.load(from + 8 * step);
      const mixed = times(scale, determinant);
      const ou = times(mixed, mix(v128.load(ox + q), ux, v128.load(oy + q), uy)),
        ov = times(mixed, mix(v128.load(ox + q), vx, v128.load(oy + q), vy)),
        uo = times(mixed, mix(v128.load(xo + q), ux, v128.load(yo + q), uy)),
        vo = times(mixed, mix(v128.load(xo + q), vx, v128.load(yo + q), vy));
      corner = plus(
        plus(corner, times(times(mixed, determinant), v128.load(oo + q))),
        mix(a, plus(ou, uo), b, plus(ov, vo)),
      );
      upper = plus(upper, ou);
      right = plus(right, ov);
      left = plus(left, uo);
      lower = plus(lower, vo);
    }
    v128.store(to, corner);
    v128.store(to + step, upper);
    v128.store(to + 2 * step, right);
    v128.store(to + 3 * step, left);
    v128.store(to + 4 * step, uu);
    v128.store(to + 5 * step, uv);
    v128.store(to + 6 * step, lower);
    v128.store(to + 7 * step, vu);
    v128.store(to + 8 * step, vv);
  }
}
