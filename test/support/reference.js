// Textbook formulas, written apart from the product's code, for expected values.

/** Simpson's rule. */
export function integral(f, from, to, steps = 2000) {
  const h = (to - from) / steps;
  let total = f(from) + f(to);
  for (let i = 1; i < steps; i++) total += (i % 2 ? 4 : 2) * f(from + i * h);
  return (total * h) / 3;
}

const density = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

export const phi = (z) => 0.5 + integral(density, 0, Math.max(-9, Math.min(9, z)), 1000);

/** The mean of a list-valued function of a standard normal variable. */
export function normalMean(f, steps = 400) {
  const total = f(0).map(() => 0);
  for (let i = 0; i <= steps; i++) {
    const z = -7 + (14 * i) / steps;
    f(z).forEach((value, k) => {
      total[k] += (value * density(z) * 14) / steps;
    });
  }
  return total;
}

/** The share in each state, from lognormal curves. */
export function lognormalShares(level, medians, betas) {
  const reached = [1, ...medians.map((median, k) => phi(Math.log(level / median) / (betas[k] ?? betas))), 0];
  return reached.slice(1).map((next, k) => reached[k] - next);
}

/** Lagomarsino & Giovinazzi 2006, with the binomial distribution. */
export function macroseismicShares(intensity, index) {
  return WAYS.map((_, k) => macroseismicShare(intensity, index, k));
}

const WAYS = [1, 5, 10, 10, 5, 1];

function macroseismicShare(intensity, index, k) {
  const p = 0.5 * (1 + Math.tanh((intensity + 6.25 * index - 13.1) / 2.3));
  return WAYS[k] * p ** k * (1 - p) ** (5 - k);
}

const UNDAMAGED = [1, 0, 0, 0, 0, 0];

/** The same under a normal intensity, with no damage below V. */
export function sharesUnderSigma(intensity, sigma, index, from = 5) {
  const start = Math.min(8, Math.max(-8, (from - intensity) / sigma));
  const damaged = (k) =>
    integral((z) => macroseismicShare(intensity + z * sigma, index, k) * density(z), start, 8, 400);
  const below = phi(start);
  return UNDAMAGED.map((share, k) => share * below + damaged(k));
}

/** Faenza & Michelini 2010. */
export const intensityOfPga = (pgaG) => 1.68 + 2.58 * Math.log10(pgaG * 980.665);

export const dot = (a, b) => a.reduce((total, value, k) => total + value * b[k], 0);
export const total = (values) => values.reduce((a, b) => a + b, 0);

/** EN 1998-1:2004, Tables 3.2 and 3.3: S, TB, TC and TD. */
export const EC8 = {
  1: {
    A: [1, 0.15, 0.4, 2],
    B: [1.2, 0.15, 0.5, 2],
    C: [1.15, 0.2, 0.6, 2],
    D: [1.35, 0.2, 0.8, 2],
    E: [1.4, 0.15, 0.5, 2],
  },
  2: {
    A: [1, 0.05, 0.25, 1.2],
    B: [1.35, 0.05, 0.25, 1.2],
    C: [1.5, 0.1, 0.25, 1.2],
    D: [1.8, 0.1, 0.3, 1.2],
    E: [1.6, 0.05, 0.25, 1.2],
  },
};

export function elasticSpectrum(ag, [soil, tb, tc, td], period) {
  return ag * soil * Math.min(1 + (1.5 * period) / tb, 2.5, (2.5 * tc) / period, (2.5 * tc * td) / period ** 2);
}

/** Fajfar 2000. `spectrum` gives g at a period. */
export function n2Displacement(dy, ay, spectrum, tc) {
  const period = 2 * Math.PI * Math.sqrt(dy / (ay * 9.80665));
  const elastic = spectrum(period) * 9.80665 * (period / (2 * Math.PI)) ** 2;
  const reduction = spectrum(period) / ay;
  if (reduction <= 1 || period >= tc) return elastic;
  return Math.min(3 * elastic, (elastic / reduction) * (1 + ((reduction - 1) * tc) / period));
}

export const giovinazziShares = (sd, dy, du) =>
  lognormalShares(sd, [0.7 * dy, 1.5 * dy, (dy + du) / 2, du], 0.62 * Math.log(du / dy));

/** The shares of a row of buildings.csv. */
export const sharesOf = (row, states = 5) => Array.from({ length: states }, (_, k) => row[`ds${k}`] / row.count);
