import { LEGENDRE_NODES, LEGENDRE_WEIGHTS, LOBATTO_NODES, LOBATTO_WEIGHTS } from './quadrature.js';

/** A function of one variable with several outputs. */
export type VectorFunction = (x: number, out: Float64Array) => void;

const ORDER = LEGENDRE_NODES.length;
const REACH_IN_SIGMAS = 6.5;
const SMALLEST_SIGMA = 1e-4;
const TOLERANCE = 1e-9;
const MAX_DEPTH = 28;
/** The rule reads both ends of its span, so a span stops this share of a panel short of a jump. */
const BESIDE_JUMP = 1e-12;

/** The denominators of Lagrange's polynomials, each of which is 1 at one Legendre node and 0 at the others. */
const LAGRANGE_SCALES = LEGENDRE_NODES.map((own) =>
  LEGENDRE_NODES.reduce((product, other) => (other === own ? product : product / (own - other)), 1),
);

function lagrange(j: number, t: number): number {
  let product = LAGRANGE_SCALES[j];
  for (let k = 0; k < ORDER; k++) if (k !== j) product *= t - LEGENDRE_NODES[k];
  return product;
}

/**
 * The mean of a function under normal distributions of any centre and spread.
 *
 * This is product integration. The axis is cut into panels no wider than 2σ, on which a polynomial follows the normal
 * density closely. The function's integrals against that polynomial's basis are found once for each panel, adaptively,
 * so steps and kinks cost nothing in accuracy (about 1e-6 at worst), and each later mean is a short dot product.
 */
export class GaussianMean {
  private readonly panelsByWidth = new Map<number, Map<number, Float64Array>>();
  private readonly values: Float64Array;

  constructor(
    private readonly f: VectorFunction,
    private readonly size: number,
    /** Where the function is known to jump or bend. The search for such a place takes most of the time of its panel. */
    private readonly jumpAt = Number.NaN,
    /** Of a function that is the same above the jump, and whose panels therefore serve there. */
    private readonly above?: GaussianMean,
  ) {
    this.values = new Float64Array(size);
  }

  evaluate(centre: number, sigma: number, out: Float64Array): void {
    if (!(sigma > SMALLEST_SIGMA) || !Number.isFinite(centre)) {
      this.f(centre, out);
      return;
    }
    const { size } = this;
    const width = 2 ** Math.floor(Math.log2(2 * sigma));
    for (let k = 0; k < size; k++) out[k] = 0;
    let mass = 0;
    const last = Math.floor((centre + REACH_IN_SIGMAS * sigma) / width);
    for (let index = Math.floor((centre - REACH_IN_SIGMAS * sigma) / width); index <= last; index++) {
      const moments = (this.above && index * width > this.jumpAt ? this.above : this).panel(index, width);
      for (let j = 0; j < ORDER; j++) {
        const z = ((index + LEGENDRE_NODES[j]) * width - centre) / sigma;
        const density = Math.exp(-0.5 * z * z);
        mass += density * LEGENDRE_WEIGHTS[j];
        for (let k = 0; k < size; k++) out[k] += density * moments[j * size + k];
      }
    }
    // The outputs are never negative, but the polynomial can dip below zero in the far tail.
    for (let k = 0; k < size; k++) out[k] = Math.max(0, out[k] / mass);
  }

  private panel(index: number, width: number): Float64Array {
    const known = this.panelsByWidth.get(width)?.get(index);
    if (known) return known;
    const panels = this.panelsByWidth.get(width) ?? new Map<number, Float64Array>();
    const moments = this.moments(index * width, width);
    this.panelsByWidth.set(width, panels.set(index, moments));
    return moments;
  }

  /** ∫ f(start + t·width) Lj(t) dt over [0, 1], for each Lagrange polynomial Lj and each output. */
  private moments(start: number, width: number): Float64Array {
    const { size, values } = this;
    const rule = (from: number, to: number): Float64Array => {
      const part = new Float64Array(ORDER * size);
      for (let i = 0; i < LOBATTO_NODES.length; i++) {
        const t = from + LOBATTO_NODES[i] * (to - from);
        this.f(start + t * width, values);
        for (let j = 0; j < ORDER; j++) {
          const weight = LOBATTO_WEIGHTS[i] * (to - from) * lagrange(j, t);
          for (let k = 0; k < size; k++) part[j * size + k] += weight * values[k];
        }
      }
      return part;
    };
    const total = new Float64Array(ORDER * size);
    const refine = (from: number, to: number, whole: Float64Array, depth: number): void => {
      const middle = (from + to) / 2;
      const left = rule(from, middle);
      const right = rule(middle, to);
      const unsettled = whole.some((value, i) => Math.abs(left[i] + right[i] - value) > TOLERANCE);
      if (unsettled && depth < MAX_DEPTH) {
        refine(from, middle, left, depth + 1);
        refine(middle, to, right, depth + 1);
      } else {
        for (let i = 0; i < total.length; i++) total[i] += left[i] + right[i];
      }
    };
    const jump = (this.jumpAt - start) / width;
    const hasJump = jump > -BESIDE_JUMP && jump < 1 + BESIDE_JUMP;
    const spans = hasJump
      ? [
          [0, jump - BESIDE_JUMP],
          [jump + BESIDE_JUMP, 1],
        ]
      : [[0, 1]];
    for (const [from, to] of spans) if (to > from) refine(from, to, rule(from, to), 0);
    return total;
  }
}
