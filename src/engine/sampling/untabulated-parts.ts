// Adds the terms of the parts that no table against one level can hold.

import { fromAxis } from '../../domain/measures.js';
import { sampleOf } from '../../hazard/demand.js';
import { BLOCK } from '../../hazard/fields/kernel.js';
import type { SamplingDesign } from '../../hazard/fields/normals.js';
import type { Workload } from '../cells.js';
import { atSample } from '../expectation.js';
import { paddedWidth } from './accumulator.js';
import type { BranchRange, Driver } from './driver.js';
import { partCurves, termWriter } from './parts.js';
import { KeyedRandomSource } from './random-source.js';
import { ResidualTables, TABLE_ROWS } from './residual-tables.js';
import type { Part, Term, Units } from './units.js';

/** Adds the terms of a run of units, in each field of a block, to the totals of their zone. */
export type Adder = (unit: number, count: number, ranges: readonly BranchRange[], block: number) => void;

/** Writes a part's outputs at a unit in each field of a range. */
type Outputs = (unit: number, branch: number, firstField: number) => (f: number, out: Float64Array) => void;

/** Fewer units are quick enough one by one. */
const LEAST_UNITS_FOR_TABLES = 2000;
/** Tables must save all but this share of the evaluations. */
const MAX_SHARE_EVALUATED = 1 / 3;
const MAX_TABLES = 20_000;

export class UntabulatedParts {
  private unitsOfParts?: number[][];

  /** `totals` are those of the `Accumulator`. */
  constructor(
    private readonly workload: Workload,
    private readonly units: Units,
    private readonly terms: readonly Term[],
    private readonly design: SamplingDesign,
    private readonly totals: Float64Array,
  ) {}

  adderOf(p: number, driver: Driver): Adder {
    const tables = this.tablesOf(p);
    return tables ? this.tableAdder(tables, driver) : this.exactAdder(this.units.parts[p], driver);
  }

  private unitsOf(p: number): readonly number[] {
    if (!this.unitsOfParts) {
      const { parts, part, count } = this.units;
      this.unitsOfParts = parts.map(() => []);
      for (let unit = 0; unit < count; unit++) this.unitsOfParts[part[unit]].push(unit);
    }
    return this.unitsOfParts[p];
  }

  /** Undefined where tables against the residual cannot serve, or would save too little. */
  private tablesOf(p: number): ResidualTables | undefined {
    const { units, terms } = this;
    const { plan, excitation } = this.workload;
    const part = units.parts[p];
    const { response, demands } = part.reading;
    if (units.count < LEAST_UNITS_FOR_TABLES || response.draw || demands[0].field.samples) return undefined;

    const curveAt = partCurves(part, plan, terms, excitation.shaking.earthquake);
    const write = termWriter(part, plan, terms);
    const outputs = new Float64Array(response.outputs.length);
    const tables = new ResidualTables(part.reading, terms.length, (branch, site, shift) => {
      const curve = curveAt(branch, site, shift);
      return (z, out) => {
        curve(z, outputs);
        write(outputs, out);
      };
    });
    const own = this.unitsOf(p);
    if (!own.every((unit) => tables.add(units.site[unit], units.shift[unit]))) return undefined;
    const saves = tables.count * TABLE_ROWS < MAX_SHARE_EVALUATED * own.length * this.design.fields;
    if (!saves || tables.count > (MAX_TABLES * own.length) / units.count) return undefined;
    return tables;
  }

  private tableAdder(tables: ResidualTables, driver: Driver): Adder {
    const { location, site, zone, shift, held } = this.units;
    const { totals } = this;
    const width = paddedWidth(this.terms.length);
    const rows = new Int32Array(BLOCK);
    const shares = new Float64Array(BLOCK);
    return (unit, _, ranges) => {
      driver.moveTo(location[unit], site[unit], ranges);
      for (const { branch, from, to } of ranges) {
        const { terms, values } = tables.tableAt(branch, site[unit], shift[unit]);
        tables.locate(driver.z, from, to, rows, shares);
        for (let k = 0; k < terms.length; k++) {
          const amount = held[unit * width + terms[k]];
          const first = k * TABLE_ROWS;
          for (let f = from, at = (zone[unit] * BLOCK + from) * width + terms[k]; f < to; f++, at += width) {
            const below = values[first + rows[f]];
            totals[at] += amount * (below + shares[f] * (values[first + rows[f] + 1] - below));
          }
        }
      }
    };
  }

  private outputsOf(part: Part, { levels, z }: Driver): Outputs {
    const { site, shift, row } = this.units;
    const { response, demands } = part.reading;
    const { earthquake } = this.workload.excitation.shaking;
    const { samples } = demands[0].field;
    if (response.draw && row) {
      const random = new KeyedRandomSource(this.design.seed, part.name);
      const { measure } = demands[0];
      return (unit, _, firstField) => (f, out) => {
        random.moveTo(row.key[unit], firstField + f);
        const level = samples ? sampleOf(demands[0], site[unit], firstField + f) : fromAxis(measure, levels[f]);
        response.draw?.(level, row.buildings[unit], random, out);
      };
    }
    if (samples && !response.holdsDemandScatter) {
      const inField = atSample(part.reading, earthquake);
      return (unit, _, firstField) => (f, out) => inField(site[unit], firstField + f, shift[unit], out);
    }
    const curveAt = partCurves(part, this.workload.plan, this.terms, earthquake);
    return (unit, branch) => {
      const curve = curveAt(branch, site[unit], shift[unit]);
      return (f, out) => curve(z[f], out);
    };
  }

  private exactAdder(part: Part, driver: Driver): Adder {
    const { location, site, zone, held } = this.units;
    const count = this.terms.length;
    const width = paddedWidth(count);
    const outputsAt = this.outputsOf(part, driver);
    const write = termWriter(part, this.workload.plan, this.terms);
    const outputs = new Float64Array(part.reading.response.outputs.length);
    const rates = new Float64Array(count);
    const { totals } = this;
    return (unit, _, ranges, block) => {
      driver.moveTo(location[unit], site[unit], ranges);
      for (const { branch, from, to } of ranges) {
        const inField = outputsAt(unit, branch, block * BLOCK);
        for (let f = from; f < to; f++) {
          inField(f, outputs);
          write(outputs, rates);
          for (let t = 0, at = (zone[unit] * BLOCK + f) * width; t < count; t++)
            totals[at + t] += held[unit * width + t] * rates[t];
        }
      }
    };
  }
}
