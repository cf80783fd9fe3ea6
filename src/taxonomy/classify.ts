import { type BuildingKind, storeysOfHeight } from '../domain/building.js';
import { type Inventory, numberAt } from '../domain/inventory.js';
import { FIRST_CONCRETE_YEAR } from '../domain/tallest.js';
import { labelKey } from '../domain/text.js';
import { undividedRows } from '../domain/undivided.js';
import { groupRows } from '../numerics/grouping.js';
import { lastAtOrBelow } from '../numerics/interpolation.js';
import { type CodeLevels, codeLevels, impliedLevel } from './code-levels.js';
import { countryCode } from './country/codes.js';
import { type DescribeSettings, describeRows, type Findings } from './describe-rows.js';
import { heightContradiction, heightOf, type RowHeight } from './height.js';
import { ASSUMED_MATERIAL, withAssumedMaterial } from './unknown-material.js';
import { wallColumns, wallsAt } from './wall-layout.js';

export type { UnknownLabel } from './describer.js';

/** What the rows of one description are: one kind of building, or several with weights. */
export interface Mix extends Findings {
  readonly branches: readonly { readonly weight: number; readonly kind: BuildingKind }[];
  /** @internal What the branches take from a census, and not from the row. */
  readonly estimated?: readonly ('class' | 'period' | 'storeys')[];
}

export interface Classification {
  readonly mixOfRow: Int32Array;
  readonly mixes: readonly Mix[];
}

interface ClassifySettings extends DescribeSettings {
  readonly country?: string;
  /** The rising years at which the periods of construction start, where a method tells some apart. */
  readonly periodStarts?: readonly number[];
  /** Each row's ground type, as an index into `types`, where a method needs it. */
  readonly grounds?: { readonly groundOfRow: Int32Array; readonly types: readonly string[] };
}

const NOTHING_ASSUMED = {};

/** A table is cited once it is read, so an inventory without years must not open it. A name is checked at once. */
function codeLevelsOnDemand({ tables, country }: ClassifySettings): () => CodeLevels {
  let levels = country && !countryCode(country) ? codeLevels(tables, country) : undefined;
  return () => {
    levels ??= codeLevels(tables, country);
    return levels;
  };
}

/** The storeys that the height gives a row without storeys, or NaN. */
function storeysFromHeights({ height_m: heightsM, storeys }: Inventory['numbers']): Float64Array | undefined {
  return heightsM?.map((heightM, row) => (heightM > 0 && !storeys?.[row] ? storeysOfHeight(heightM) : Number.NaN));
}

/** The first year of each row's period of construction, or 0 before the first period. */
function periodsFrom(years: Float64Array | undefined, starts: readonly number[] = []): Float64Array | undefined {
  if (starts.length === 0) return undefined;
  return years?.map((year) => (Number.isNaN(year) ? year : (starts[lastAtOrBelow(starts, year)] ?? 0)));
}

/** Sorts the rows of an inventory into the few descriptions that they share, and reads each once. */
export function classify(inventory: Inventory, settings: ClassifySettings): Classification {
  const { size, numbers, assumed = {} } = inventory;
  const { tables, grounds, ownClasses } = settings;
  const { descriptions, descriptionOfRow } = describeRows(inventory, settings);
  const datedLevels = codeLevelsOnDemand(settings);
  const byHeight = storeysFromHeights(numbers);
  const periodFrom = periodsFrom(numbers.year, settings.periodStarts);
  const hasHeights = byHeight || descriptions.some(({ parts }) => parts.some((part) => part.heightM));
  const undivided = hasHeights ? undividedRows(inventory) : undefined;

  const mixAt = (row: number): Mix => {
    const description = descriptions[descriptionOfRow[row]];
    const { written, mappedBy, mappedRows, unknown } = description;
    let { warnings, contradiction } = description;
    const height: RowHeight = {
      storeys: numberAt(numbers.storeys, row),
      areStoreysAssumed: Boolean(assumed.storeys?.[row]),
      storeysByHeight: numberAt(byHeight, row),
      isUndivided: undivided?.[row] === 1,
    };
    const canContradict = description.checksStoreys && (height.storeys || description.checksHeight);
    const yearOfRow = numberAt(numbers.year, row);

    const branches = description.parts.map((part) => {
      const { weight, label, code, occupancy } = part;
      const { storeys, storeysByHeight, storeysBorne } = heightOf(part, height);
      if (canContradict) contradiction ??= heightContradiction(part, height);
      // An assumed year yields to the year in a class label, and a given one wins over it.
      const year = assumed.year?.[row] ? (part.year ?? yearOfRow) : (yearOfRow ?? part.year);
      const implied = impliedLevel(part, year, datedLevels, tables);
      let attributes = implied ? { ...part.attributes, code_level: implied.level } : part.attributes;
      if (attributes.material === 'mixed' || (part.lacksMaterial && !attributes.material)) {
        attributes = withAssumedMaterial(attributes, storeysBorne, year);
        if (!ownClasses.has(labelKey(label ?? ''))) warnings = [...warnings, ASSUMED_MATERIAL];
      }
      const kind: BuildingKind = {
        label,
        written,
        code,
        occupancy,
        attributes,
        assumed: implied ? { code_level: implied.warnings } : NOTHING_ASSUMED,
        storeys,
        storeysByHeight,
        periodFrom: numberAt(periodFrom, row),
        vulnerabilityIndex: numberAt(numbers.vulnerability_index, row),
        vulnerabilityModifier: numberAt(numbers.vulnerability_modifier, row),
        ground: grounds?.types[grounds.groundOfRow[row]],
        walls: wallsAt(inventory, row, part.heightM),
      };
      return { weight, kind };
    });
    return { branches, written, mappedBy, mappedRows, unknown, warnings, contradiction };
  };

  // A year counts only by what follows from it, so that buildings of many years share one mix.
  const levelOfYear = (year: number): number => (Number.isNaN(year) ? -1 : datedLevels().levelOf(year));
  const { groupOfRow, firstRow } = groupRows(size, [
    descriptionOfRow,
    numbers.year && new Int32Array(numbers.year.map(levelOfYear)),
    numbers.storeys,
    byHeight,
    undivided,
    numbers.year?.map((year) => Number(year < FIRST_CONCRETE_YEAR)),
    periodFrom,
    numbers.vulnerability_index,
    numbers.vulnerability_modifier,
    grounds?.groundOfRow,
    ...wallColumns(inventory),
  ]);
  return { mixOfRow: groupOfRow, mixes: Array.from(firstRow, mixAt) };
}

/** The storeys that each row's height gives, or NaN. Undefined where no row goes by its height. */
export function storeysByHeightIn({ mixes, mixOfRow }: Classification): ((row: number) => number) | undefined {
  const ofMix = mixes.map(({ branches }) => branches[0]?.kind.storeysByHeight ?? Number.NaN);
  return ofMix.every(Number.isNaN) ? undefined : (row) => ofMix[mixOfRow[row]];
}
