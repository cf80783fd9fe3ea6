import { storeysOf } from '../../calculators/portfolio/portfolio.js';
import type { UnitRate } from '../../consequences/estimates.js';
import { type EstimatedExposure, estimateExposure } from '../../consequences/exposure.js';
import { readUnitRates } from '../../consequences/read-unit-rates.js';
import { type RateTable, unitRate } from '../../consequences/unit-rates.js';
import { NO_USES, usesOf } from '../../consequences/uses.js';
import type { Scheme } from '../../domain/building.js';
import type { Inventory } from '../../domain/inventory.js';
import type { ModelTables } from '../../domain/tables.js';
import { joinLocations, placeAt } from '../../formats/geo/read-locations.js';
import { assume, setField } from '../../formats/inventory/assume.js';
import { type InventoryReading, loadTable, readInventory } from '../../formats/inventory/read-inventory.js';
import { MONEY, unitKey } from '../../formats/numbers/units.js';
import { isStockTable } from '../../formats/stock/is-stock.js';
import { readStock } from '../../formats/stock/read-stock.js';
import { isXml, isZip } from '../../formats/table/read-table.js';
import type { SourceFile } from '../../formats/table/table.js';
import { InputError } from '../../notices/input-error.js';
import { allOf } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import { amountIn, parseAmount } from '../../options/amounts.js';
import { isCostWithCurrency } from '../../options/money-kinds.js';
import { kebab } from '../../options/spec.js';
import type { Classification } from '../../taxonomy/classify.js';
import { storeysByHeightIn } from '../../taxonomy/classify.js';
import { readLabel } from '../../taxonomy/labels.js';
import { Vocabulary } from '../../taxonomy/vocabulary.js';
import type { Loading } from './loading.js';
import { withPlainAmount } from './stated-amounts.js';

/** Whether a label is a class of some scheme, or names a material. */
export function classTest(tables: ModelTables, scheme: Scheme = 'ems98'): (label: string) => boolean {
  const vocabulary = new Vocabulary(tables);
  return (label) => readLabel(label, scheme, tables, vocabulary) !== undefined;
}

/** `hasCensus` says that the rows are footprints, among which the stock is to be shared. */
export type LoadedInventory = InventoryReading & { readonly hasCensus?: boolean };

/** An exposure in NRML, alone or zipped with its tables. */
async function findExposure(
  source: SourceFile,
  read: Loading['read'],
): Promise<{ source: SourceFile; read: Loading['read'] } | undefined> {
  if (isXml(source)) return { source, read };
  if (!/\.zip$/i.test(source.name) || !isZip(source)) return undefined;
  return (await import('../../openquake/formats/zipped-exposure.js')).findZippedExposure(source);
}

/** The inventory, or the one that follows from the tables of a stock. */
export async function loadInventory({
  settings: { inventory, stock, embeddedShare, time, method, skipInvalid },
  read,
  reader,
  tables,
  imported,
}: Loading): Promise<LoadedInventory> {
  const source = typeof inventory === 'string' && !stock ? read(inventory) : undefined;
  const exposure = source && (await findExposure(source, read));
  if (exposure) {
    const { readExposure } = await import('../../openquake/formats/read-exposure.js');
    const isImportedAlone = !method || (method.length > 0 && method.every((name) => name === imported?.method.name));
    return readExposure(exposure.source, exposure.read, reader, {
      time,
      valued: isImportedAlone ? imported?.valuedCosts : undefined,
    });
  }
  if (time === 'transit') throw new InputError(say('study.transit-without-exposure'));
  if (!stock) return readInventory(source ?? (typeof inventory === 'object' ? inventory : []), reader);
  const isClass = classTest(tables);
  if (typeof inventory === 'object') return { ...(await readInventory(inventory, reader)), hasCensus: true };
  if (inventory !== undefined && !stock.includes(inventory)) {
    // The file before the options may also be one more table of the stock.
    const file = read(inventory);
    const table = await loadTable(file, reader, file.name);
    if (!isStockTable(table, isClass)) return { ...(await readInventory(table, reader, table.file)), hasCensus: true };
  }
  const files = [...new Set([...(typeof inventory === 'string' ? [inventory] : []), ...stock])].map(read);
  return readInventory(
    await readStock(files, reader, { embeddedShare, isClass, skipInvalid }),
    reader,
    `the stock of ${files[0].name}`,
  );
}

/** The inventory with the positions and the values that the study adds to it. */
export async function completeInventory(
  { settings, read, reader, warnings, imported }: Loading,
  given: Inventory,
): Promise<Inventory> {
  const { locations, on, at } = settings;
  let inventory = given;
  if (locations && on) inventory = await joinLocations(inventory, read(locations), on, reader);
  if (at) inventory = placeAt(inventory, at, warnings);
  // Fields are taken away first, so that no warning speaks of one that is gone.
  const replaced = Object.entries(settings.set ?? {}).sort(([, a], [, b]) => Number(a !== '') - Number(b !== ''));
  for (const [field, value] of replaced) {
    const plain = withPlainAmount(inventory, field, value, 'set', settings.currency);
    inventory = setField(plain.inventory, field, plain.text, warnings);
  }
  for (const [field, value] of Object.entries(settings.assume ?? {})) {
    const plain = withPlainAmount(inventory, field, value, 'assume', settings.currency);
    inventory = assume(plain.inventory, field, plain.text, warnings);
  }
  return imported?.fitInventory(inventory) ?? inventory;
}

const RATE_UNITS = {
  costPerM2: say('unit-rate.cost'),
  peoplePerDwelling: say('unit-rate.people-each'),
  peoplePerFloor: say('unit-rate.people-each'),
  peoplePerM2: say('unit-rate.people-on-area'),
};

type RateName = keyof typeof RATE_UNITS;

/** The code of a currency that is known, and any other as it is written. */
function currencyCode(written: string): string | undefined {
  const known = MONEY(unitKey(written));
  return known?.factor === 1 ? known.currency : written;
}

/** The costs and the densities of people that the options give, and the one currency of the study. */
async function loadUnitRates(
  { settings, read, reader, tables }: Loading,
  inventory: Inventory,
  classification: Classification,
): Promise<{ rates: Partial<Record<RateName, UnitRate>>; currency?: string }> {
  const stated = settings.currency && currencyCode(settings.currency);
  const studyCurrency = stated ?? inventory.currency;
  const currencies = new Set([stated, inventory.currency]);
  const loadRate = async (key: string, written: number | string): Promise<number | RateTable> => {
    if (typeof written === 'number') return written;
    if (isCostWithCurrency(written)) {
      if (!studyCurrency) currencies.add(parseAmount(written)?.currency);
      return amountIn(studyCurrency, written, key);
    }
    const table = await readUnitRates(read(written), key.replaceAll('-', '_'), reader);
    currencies.add(table.currency);
    return table;
  };

  const rates: Partial<Record<RateName, UnitRate>> = {};
  for (const name of Object.keys(RATE_UNITS) as RateName[]) {
    const written = settings[name];
    if (written === undefined) continue;
    rates[name] = unitRate(await loadRate(kebab(name), written), RATE_UNITS[name], inventory, classification, tables);
  }
  const named = [...currencies].filter((currency) => currency !== undefined);
  if (named.length > 1) throw new InputError(say('study.mixed-currencies', { currencies: allOf(named) }));
  return { rates, currency: named[0] };
}

export async function loadExposure(
  loading: Loading,
  inventory: Inventory,
  classification: Classification,
  bothTimes: boolean,
): Promise<{ estimated: EstimatedExposure; currency?: string }> {
  const { settings, tables, warnings } = loading;
  const { rates, currency } = await loadUnitRates(loading, inventory, classification);
  const estimated = estimateExposure(
    inventory,
    (row) => storeysOf(classification, row),
    {
      ...rates,
      storeysByHeightOf: storeysByHeightIn(classification),
      time: settings.time,
      uses: loading.conventions.isTakenAsGiven ? NO_USES : usesOf(inventory, classification, tables),
      areResidents: Boolean(settings.column?.residents ?? settings.set?.residents),
      bothTimes,
    },
    tables,
    warnings,
  );
  return { estimated, currency };
}
