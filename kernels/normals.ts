// AssemblyScript. Four lanes at a time, it follows normalsPlainly in src/hazard/fields/normals.ts to about 1e-6.

function upperWords(multiplier: v128, words: v128): v128 {
  return v128.shuffle<u32>(
    i64x2.extmul_low_i32x4_u(multiplier, words),
    i64x2.extmul_high_i32x4_u(multiplier, words),
    1,
    3,
    5,
    7,
  );
}

/** Philox4x32-10 on four counters. Word k of each goes to the k-th vector at `to`. */
function philox(first: v128, second: u32, third: u32, fourth: u32, seed: u32, to: usize): void {
  const m0 = i32x4.splat(<i32>0xd2511f53);
  const m1 = i32x4.splat(<i32>0xcd9e8d57);
  let c0 = first;
  let c1 = i32x4.splat(second);
  let c2 = i32x4.splat(third);
  let c3 = i32x4.splat(fourth);
  for (let round: u32 = 0; round < 10; round++) {
    const low0 = i32x4.mul(m0, c0);
    const low1 = i32x4.mul(m1, c2);
    const high0 = upperWords(m0, c0);
    c0 = v128.xor(v128.xor(upperWords(m1, c2), c1), i32x4.splat(seed + round * 0x9e3779b9));
    c2 = v128.xor(v128.xor(high0, c3), i32x4.splat(round * 0xbb67ae85));
    c1 = low1;
    c3 = low0;
  }
  v128.store(to, c0);
  v128.store(to, c1, 16);
  v128.store(to, c2, 32);
  v128.store(to, c3, 48);
}

function scrambled(x: v128, word: v128, mask: v128, shift: i32): v128 {
  const y = v128.and(i32x4.mul(v128.xor(x, word), v128.or(i32x4.shr_u(word, 15), i32x4.splat(1))), mask);
  return v128.xor(y, i32x4.shr_u(y, shift));
}

/** Writes the stratum of each of 32 fields, as `permuted` in src/numerics/random.ts does. Each word of the key fills a vector. */
function drawStrata(firstField: i32, fields: i32, key: usize, to: usize): void {
  const bits = 32 - clz<i32>(fields - 1);
  const mask = i32x4.splat((1 << bits) - 1);
  const shift = (bits + 1) >> 1;
  const limit = i32x4.splat(fields);
  const last = i32x4.splat(fields - 1);
  for (let f = 0; f < 32; f += 4)
    v128.store(to + 4 * f, i32x4.min_s(last, i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(firstField + f))));
  // At first every number takes a step, and then only those that have not come below the limit.
  let walksFrom = i32x4.splat(0);
  let walking: v128;
  do {
    walking = i32x4.splat(0);
    for (let at = to; at < to + 128; at += 16) {
      const x = v128.load(at);
      let y = inline.always(scrambled(x, v128.load(key), mask, shift));
      y = inline.always(scrambled(y, v128.load(key, 16), mask, shift));
      y = inline.always(scrambled(y, v128.load(key, 32), mask, shift));
      y = inline.always(scrambled(y, v128.load(key, 48), mask, shift));
      y = v128.bitselect(x, y, i32x4.lt_s(x, walksFrom));
      walking = v128.or(walking, i32x4.gt_s(y, last));
      v128.store(at, y);
    }
    walksFrom = limit;
  } while (v128.any_true(walking));
  const turn = i32x4.splat((load<u32>(key) >> 8) % <u32>fields);
  for (let at = to; at < to + 128; at += 16) {
    const x = i32x4.add(v128.load(at), turn);
    v128.store(at, f32x4.convert_i32x4_s(i32x4.sub(x, v128.and(limit, i32x4.gt_s(x, last)))));
  }
}

/** One step of Horner's rule. */
function step(sum: v128, x: v128, coefficient: f32): v128 {
  return f32x4.add(f32x4.mul(sum, x), f32x4.splat(coefficient));
}

/** The natural logarithm, from the binary exponent and the series of artanh for the rest, which lies between √½ and √2. */
function logarithm(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(0x3f3504f3)), 23);
  const rest = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(rest, f32x4.splat(1)), f32x4.add(rest, f32x4.splat(1)));
  const square = f32x4.mul(s, s);
  let series = f32x4.splat(2.0 / 9);
  series = step(series, square, 2.0 / 7);
  series = step(series, square, 2.0 / 5);
  series = step(series, square, 2.0 / 3);
  series = step(series, square, 2);
  return f32x4.add(f32x4.mul(s, series), f32x4.mul(f32x4.convert_i32x4_s(exponent), f32x4.splat(Mathf.LN2)));
}

/** The polynomials of the inverse error function of Giles 2010, in w = −ln(1 − x²). They end at 5.4 sigmas. */
function centrePolynomial(w: v128): v128 {
  const centre = f32x4.sub(w, f32x4.splat(2.5));
  let sum = f32x4.splat(2.81022636e-8);
  sum = step(sum, centre, 3.43273939e-7);
  sum = step(sum, centre, -3.5233877e-6);
  sum = step(sum, centre, -4.39150654e-6);
  sum = step(sum, centre, 0.00021858087);
  sum = step(sum, centre, -0.00125372503);
  sum = step(sum, centre, -0.00417768164);
  sum = step(sum, centre, 0.246640727);
  return step(sum, centre, 1.50140941);
}

function tailPolynomial(w: v128): v128 {
  const tail = f32x4.sub(f32x4.sqrt(f32x4.pmin(w, f32x4.splat(16))), f32x4.splat(3));
  let sum = f32x4.splat(-0.000200214257);
  sum = step(sum, tail, 0.000100950558);
  sum = step(sum, tail, 0.00134934322);
  sum = step(sum, tail, -0.00367342844);
  sum = step(sum, tail, 0.00573950773);
  sum = step(sum, tail, -0.0076224613);
  sum = step(sum, tail, 0.00943887047);
  sum = step(sum, tail, 1.00167406);
  return step(sum, tail, 2.83297682);
}

/**
 * Writes 32 normal numbers for each of `count` variables from `first` on. As many bytes after them, and 64 more, are scratch.
 * They are cut off where the chance `tail` lies beyond them on each side.
 * Each step has a loop of its own, since the processor overlaps the turns of a short loop and not those of a long one.
 */
export function normals(
  first: u32,
  count: u32,
  channel: u32,
  firstField: i32,
  fields: i32,
  seed: u32,
  hypercube: bool,
  tail: f32,
): void {
  const end: usize = 128 * count;
  const lanes = i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(firstField));
  const strata = f32x4.splat(hypercube ? <f32>fields : 1);
  const tails = f32x4.splat(tail);
  const perStratum = f32x4.div(f32x4.splat(1 - 2 * tail), strata);
  if (!hypercube) memory.fill(end, 0, end);
  for (let i: u32 = 0; i < count; i++) {
    philox(lanes, first + i, channel, 0, seed, 128 * i);
    philox(i32x4.add(lanes, i32x4.splat(16)), first + i, channel, 0, seed, 128 * i + 64);
    if (!hypercube) continue;
    philox(i32x4.splat(0), first + i, channel, 1, seed, 2 * end);
    drawStrata(firstField, fields, 2 * end, end + 128 * i);
  }
  for (let at: usize = 0; at < end; at += 16) {
    const words = f32x4.convert_i32x4_s(i32x4.shr_u(v128.load(at), 9));
    const share = f32x4.mul(f32x4.add(words, f32x4.splat(0.5)), f32x4.splat(1.0 / 8388608));
    const stratum = v128.load(end + at);
    const below = f32x4.add(tails, f32x4.mul(f32x4.add(stratum, share), perStratum));
    const above = f32x4.add(tails, f32x4.mul(f32x4.sub(f32x4.sub(strata, stratum), share), perStratum));
    v128.store(at, f32x4.sub(below, above));
    v128.store(end + at, f32x4.mul(f32x4.mul(below, above), f32x4.splat(4)));
  }
  for (let at = end; at < 2 * end; at += 16) v128.store(at, f32x4.neg(inline.always(logarithm(v128.load(at)))));
  for (let at: usize = 0; at < end; at += 16) {
    const w = v128.load(end + at);
    let factor = inline.always(centrePolynomial(w));
    const inTail = f32x4.ge(w, f32x4.splat(5));
    if (v128.any_true(inTail)) factor = v128.bitselect(tailPolynomial(w), factor, inTail);
    v128.store(at, f32x4.mul(f32x4.mul(factor, v128.load(at)), f32x4.splat(Mathf.SQRT2)));
  }
  const beyond = 32 - (fields - firstField);
  if (beyond > 0) for (let at: usize = 128; at <= end; at += 128) memory.fill(at - 4 * beyond, 0, 4 * beyond);
}
