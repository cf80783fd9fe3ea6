import { categorise, type Inventory, type TextColumn } from '../../domain/inventory.js';
import type { Time } from '../../domain/quantities.js';
import { labelKey } from '../../domain/text.js';
import { NrmlModel } from '../../formats/curves/nrml.js';
import { describeColumns } from '../../formats/inventory/describe-columns.js';
import type { InventoryReading } from '../../formats/inventory/read-inventory.js';
import { repeatedRows } from '../../formats/inventory/row-checks.js';
import type { TableReader } from '../../formats/table/reader.js';
import type { SourceFile } from '../../formats/table/table.js';
import { allowOnly, childOf, type XmlElement } from '../../formats/xml/read-xml.js';
import { InputError } from '../../notices/input-error.js';
import { say } from '../../notices/say.js';
import { ENGLISH, type Wording } from '../../notices/wording.js';
import { AssetTables } from './asset-tables.js';
import { OWN_TAXONOMY_SOURCE, readDetails } from './building-details.js';
import {
  type Amounts,
  addUpValue,
  type Conversions,
  convertAreaToM2,
  nameOfCost,
  occupantsAt,
  readAmounts,
  readConversions,
} from './exposure-amounts.js';

const REQUIRED_COLUMNS = ['id', 'lon', 'lat', 'taxonomy', 'number'];

interface ExposureSettings {
  readonly time: Time;
  /** The costs that make up the value, where only some have a model. */
  readonly valued?: readonly string[];
}

function namesListedIn(model: XmlElement, element: string): string[] {
  return childOf(model, element)?.text.split(/\s+/).filter(Boolean) ?? [];
}

function requireColumns(assets: AssetTables, model: XmlElement, { areaType, costTypes }: Conversions): void {
  const required = [...REQUIRED_COLUMNS];
  if (costTypes.some(({ attributes }) => attributes.type === 'per_area')) {
    if (!areaType) throw new InputError({ ...say('oq-exposure.no-area-type'), file: model.file });
    required.push('area');
  }
  // Assets in the XML itself may leave out what is declared, but a CSV may not.
  const isCsv = Boolean(assets.parts[0].table.separator);
  if (isCsv)
    required.push(
      ...costTypes.map(nameOfCost),
      ...namesListedIn(model, 'occupancyPeriods'),
      ...namesListedIn(model, 'tagNames'),
    );
  assets.require(required);
}

/** Each tag has its declared name, whatever the header of its column. */
function tagColumns(assets: AssetTables, model: XmlElement): TextColumn[] {
  return namesListedIn(model, 'tagNames').flatMap((header) => {
    const column = assets.column(header);
    return column ? { header, cell: (row: number) => column.cell(row) } : [];
  });
}

function describeExposure(
  assets: AssetTables,
  { costTypes }: Conversions,
  { costs, occupantsByPeriod }: Amounts,
  detailNames: readonly string[],
  wording: Wording,
): ReturnType<InventoryReading['describe']> {
  const [first] = assets.parts;
  // The exposure chose its coordinate columns, so they must not be described as the user's choice.
  for (const [field, binding] of first.bindings) first.bindings.set(field, { ...binding, chosen: false });
  const names = [
    ...REQUIRED_COLUMNS,
    'area',
    'residents',
    ...detailNames,
    ...costs.keys(),
    ...occupantsByPeriod.keys(),
  ];
  const fieldOf = (header: string): string | null =>
    names.find((name) => assets.column(name)?.header === header) ?? null;
  return {
    format: [say('oq-exposure.format'), ...first.table.reading].map((text) => wording.text(text)),
    columns: describeColumns(first, wording).map((use) => ({ ...use, field: fieldOf(use.header) })),
    derived: costTypes.map(({ attributes: { name, type } }) =>
      wording.text(say('oq-exposure.convention', { name, type })),
    ),
  };
}

/** Reads an exposure in NRML, with its assets in it or in CSV. Every cost and area becomes a total for its row. */
export async function readExposure(
  source: SourceFile,
  read: (path: string) => SourceFile,
  reader: TableReader,
  { time, valued }: ExposureSettings,
): Promise<InventoryReading> {
  const file = source.name;
  const { element: model } = await NrmlModel.read(source, 'exposureModel');
  allowOnly(model, ['description', 'conversions', 'occupancyPeriods', 'tagNames', 'exposureFields', 'assets']);
  const conversions = readConversions(model);
  const assets = await AssetTables.read(source, model, conversions.costTypes.map(nameOfCost), read, reader);
  requireColumns(assets, model, conversions);

  const amounts = readAmounts(assets, conversions);
  const { count, statedArea, costs, occupantsByPeriod } = amounts;
  const occupants = occupantsAt(time, amounts, file);
  const { value, currency } = addUpValue(file, conversions, amounts, valued, reader.warnings);
  const positions = await assets.readPositions(reader.settings.crs);
  const { size, parts } = assets;
  const ids = assets.column('id') as TextColumn;
  const taxonomy = assets.column('taxonomy') as TextColumn;
  for (const row of repeatedRows(ids, size)) assets.fail(row, 'id', say('oq-exposure.repeated-id'));

  // A job goes by the taxonomy alone, as OpenQuake does.
  const isOwn = !valued && model.attributes.taxonomySource === OWN_TAXONOMY_SOURCE;
  const details = isOwn ? readDetails(assets) : { numbers: {}, words: {} };
  const numbers = {
    ...positions,
    ...details.numbers,
    count,
    value,
    contents_value: costs.get('contents'),
    area_m2: convertAreaToM2(file, conversions, amounts, reader.warnings),
    residents: assets.readNumbers('residents'),
    // A job counts its occupants at one time only, under `amounts`.
    ...(!valued && { occupants_day: occupantsByPeriod.get('day'), occupants_night: occupantsByPeriod.get('night') }),
  };
  const inventory: Inventory = {
    file: parts.length === 1 ? parts[0].table.file : file,
    size,
    rowNumbers: assets.rowNumbers,
    hasIds: true,
    id: (row) => ids.cell(row),
    numbers: Object.fromEntries(Object.entries(numbers).filter(([, values]) => values)),
    amounts: {
      ...Object.fromEntries([...costs].map(([name, values]) => [`${name}_value`, values])),
      ...(statedArea && { area_value: statedArea }),
      ...(occupants && { occupants }),
    },
    words: { ...details.words, typology: categorise(taxonomy, size, (cell) => labelKey(cell) || undefined) },
    currency,
    tags: tagColumns(assets, model),
    headers: parts[0].table.columns.map(({ header }) => header),
    column: (name) => assets.column(name === 'typology' ? 'taxonomy' : name),
    notBuildings: new Map(),
  };
  const describe: InventoryReading['describe'] = (wording = ENGLISH) =>
    describeExposure(assets, conversions, amounts, Object.keys({ ...details.numbers, ...details.words }), wording);
  return { inventory, rowProblems: assets.rowProblems, given: {}, describe };
}
