import type { ClassModel } from '../../domain/method.js';
import { once } from '../../domain/once.js';
import type { Base, Exposure } from '../../domain/quantities.js';
import { groupRows } from '../../numerics/grouping.js';
import { hashOf } from '../../numerics/random.js';
import { orderOf } from '../../numerics/sorting.js';
import type { Workload } from '../cells.js';
import type { Branch } from '../plan.js';
import type { Reading } from '../readings.js';
import { paddedWidth } from './accumulator.js';
import { levelsName } from './driver.js';

/** One number that is totalled in each field: a slot of the plan times something that the rows hold. */
export interface Term {
  readonly slot: number;
  readonly base: Base;
}

/** The onset of a building in the fields errs by at most half of this. */
const SHIFT_STEP = 1 / 16;

/** One response with one set of rates. */
export interface Part {
  readonly reading: Reading;
  readonly rates: Branch['rates'];
  /** The shift of its buildings, roughly. It places the onset in a table, which is read at the level plus the shift. */
  readonly shift: number;
  /** It does not depend on the order of the rows. */
  readonly name: string;
}

/** The buildings that share a location, a site, a zone and a part, in the order of their locations. */
export interface Units {
  readonly count: number;
  readonly location: Int32Array;
  readonly site: Int32Array;
  readonly zone: Int32Array;
  readonly part: Int32Array;
  readonly shift: Float64Array;
  /** Where a response has scatter of its own, each row is a unit, with a key from its id. */
  readonly row?: { readonly key: Int32Array; readonly buildings: Float64Array };
  /** What each unit holds, for each of `paddedWidth` terms. */
  readonly held: Float64Array;
  readonly parts: readonly Part[];
}

/** Whether some response scatters about its curves, so that each row is drawn by itself. */
export const isDrawn = ({ readings }: Workload): boolean =>
  [...readings.values()].some(({ response }) => response.draw);

function sortedBy(column: Int32Array, pieces: Int32Array): Int32Array {
  return new Int32Array(orderOf(new Uint32Array(pieces.map((i) => column[i]))).map((k) => pieces[k]));
}

/** One response of one branch of a description. */
interface Piece {
  readonly weight: number;
  readonly shift: number;
  readonly part: number;
}

/** The pieces of each description that is assessed, their parts, and the number of pieces in all rows. */
function piecesOf(
  { plan, readings, cells, assessedCell }: Workload,
  terms: readonly Term[],
): { piecesOfMix: Piece[][]; parts: Part[]; size: number } {
  const parts: Part[] = [];
  const partsOfReading = new Map<Reading, Map<string, number>>();
  const keyOfRates = new Map<Branch['rates'], string>();
  const partOf = (reading: Reading, rates: Branch['rates'], { className, shift = 0 }: ClassModel): number => {
    const ofRates = once(keyOfRates, rates, () =>
      terms.map(({ slot }) => rates[slot - plan.stateCount]?.perState).join(';'),
    );
    const rounded = reading.onset ? SHIFT_STEP * Math.round(shift / SHIFT_STEP) : 0;
    const part = { reading, rates, shift: rounded, name: `${className} ${reading.response.outputs}` };
    const known = once(partsOfReading, reading, () => new Map<string, number>());
    return once(known, `${ofRates} ${rounded}`, () => parts.push(part) - 1);
  };
  const piecesOfMix: Piece[][] = [];
  let size = 0;
  for (let row = 0; row < cells.cellOfRow.length; row++) {
    const cell = assessedCell(row);
    if (cell < 0) continue;
    const mix = cells.mixOfCell[cell];
    piecesOfMix[mix] ??= (plan.mixes[mix] as Branch[]).flatMap(({ weight, model, rates }) =>
      model.responses.map((response) => ({
        weight,
        shift: model.shift ?? 0,
        part: partOf(readings.get(response) as Reading, rates, model),
      })),
    );
    size += piecesOfMix[mix].length;
  }
  return { piecesOfMix, parts, size };
}

export function unitsOfRows(
  workload: Workload,
  exposure: Exposure,
  idOf: (row: number) => string,
  { locationOfRow, siteOfRow, zoneOfRow }: Readonly<Record<'locationOfRow' | 'siteOfRow' | 'zoneOfRow', Int32Array>>,
  terms: readonly Term[],
): Units {
  const { cells, assessedCell } = workload;
  const { piecesOfMix, parts, size } = piecesOf(workload, terms);
  const [rows, location, site, zone, part] = Array.from({ length: 5 }, () => new Int32Array(size));
  const shift = new Float64Array(size);
  const weights = new Float64Array(size);
  for (let row = 0, i = 0; i < size; row++) {
    const cell = assessedCell(row);
    if (cell < 0) continue;
    const pieces = piecesOfMix[cells.mixOfCell[cell]];
    for (let k = 0; k < pieces.length; k++, i++) {
      rows[i] = row;
      location[i] = locationOfRow[row];
      site[i] = siteOfRow[row];
      zone[i] = zoneOfRow[row];
      part[i] = pieces[k].part;
      shift[i] = pieces[k].shift;
      weights[i] = pieces[k].weight;
    }
  }

  const place = groupRows(size, [location, site, zone]).groupOfRow;
  const { groupOfRow, firstRow } = groupRows(size, [
    place,
    part,
    piecesOfMix.some((pieces) => pieces.some((piece) => piece.shift !== 0)) ? shift : undefined,
    isDrawn(workload) ? rows : undefined,
  ]);
  // Units that read the same levels follow one another, so that they can be added at once.
  const measures = parts.map(({ reading }) => levelsName(reading, reading.demands[0]));
  const measureOfPart = measures.map((measure) => measures.indexOf(measure));
  let order = firstRow;
  for (const column of [part.map((p) => measureOfPart[p]), zone, site, location]) order = sortedBy(column, order);
  const unitOfGroup = new Int32Array(order.length);
  for (let unit = 0; unit < order.length; unit++) unitOfGroup[groupOfRow[order[unit]]] = unit;
  const width = paddedWidth(terms.length);
  const held = new Float64Array(order.length * width);
  const amounts = terms.map(({ base }) => exposure[base] as Float64Array);
  for (let i = 0; i < size; i++) {
    const at = unitOfGroup[groupOfRow[i]] * width;
    for (let t = 0; t < amounts.length; t++) held[at + t] += weights[i] * amounts[t][rows[i]] || 0;
  }
  const picked = (column: Int32Array): Int32Array => order.map((i) => column[i]);
  return {
    count: order.length,
    location: picked(location),
    site: picked(site),
    zone: picked(zone),
    part: picked(part),
    shift: new Float64Array(order.length).map((_, unit) => shift[order[unit]]),
    held,
    parts,
    row: isDrawn(workload)
      ? {
          key: order.map((i) => hashOf(idOf(rows[i]))),
          buildings: Float64Array.from(order, (i) => exposure.count[rows[i]]),
        }
      : undefined,
  };
}
