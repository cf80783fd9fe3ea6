import { normalCdf, normalQuantile } from '../../numerics/normal.js';
import { permuted, philox } from '../../numerics/random.js';
import { BLOCK, kernelsWith } from './kernel.js';

export interface SamplingDesign {
  readonly fields: number;
  readonly seed: number;
  /** In a Latin hypercube, each variable takes each of as many equally likely strata as there are fields once. */
  readonly hypercube: boolean;
}

/** Fills `BLOCK` independent standard normals for each variable; 0 beyond the last field. */
export type Normals = (channel: number, block: number, out: Float32Array) => void;

/** The reference. Each number follows from the seed, the channel, the variable and the field alone. */
export function normalsPlainly({ fields, seed, hypercube }: SamplingDesign, truncation = Infinity): Normals {
  const tail = normalCdf(-truncation);
  const key = new Uint32Array(4);
  const words = new Uint32Array(4);
  return (channel, block, out) => {
    out.fill(0);
    for (let variable = 0; variable < out.length / BLOCK; variable++) {
      philox(0, variable, channel, 1, seed, 0, key);
      for (let f = 0, field = block * BLOCK; f < BLOCK && field < fields; f++, field++) {
        // Four counters give the words of sixteen fields.
        philox(field & ~12, variable, channel, 0, seed, 0, words);
        const share = ((words[(field >> 2) & 3] >>> 9) + 0.5) / 2 ** 23;
        const probability = hypercube ? (permuted(field, fields, key) + share) / fields : share;
        out[variable * BLOCK + f] = normalQuantile(tail + (1 - 2 * tail) * probability);
      }
    }
  };
}

const VARIABLES_AT_ONCE = 64;

export function normalsQuickly(design: SamplingDesign, truncation = Infinity): Normals {
  const kernels = kernelsWith((2 * VARIABLES_AT_ONCE + 1) * BLOCK * Float32Array.BYTES_PER_ELEMENT);
  if (!kernels) return normalsPlainly(design, truncation);
  const { fields, seed, hypercube } = design;
  const tail = normalCdf(-truncation);
  const held = new Float32Array(kernels.memory.buffer);
  return (channel, block, out) => {
    for (let first = 0; first * BLOCK < out.length; first += VARIABLES_AT_ONCE) {
      const count = Math.min(VARIABLES_AT_ONCE, out.length / BLOCK - first);
      kernels.normals(first, count, channel, block * BLOCK, fields, seed, Number(hypercube), tail);
      out.set(held.subarray(0, count * BLOCK), first * BLOCK);
    }
  };
}
