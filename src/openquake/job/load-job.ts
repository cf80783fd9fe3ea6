import { contains } from '../../domain/geometry.js';
import { categorise, type Inventory } from '../../domain/inventory.js';
import type { Exposure, LossColumns } from '../../domain/quantities.js';
import { suggestion } from '../../domain/text.js';
import { findColumn } from '../../formats/table/fields.js';
import { InputError } from '../../notices/input-error.js';
import { allOf } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { PartContext } from '../../options/part.js';
import type { JobFile } from '../formats/job-file.js';
import { warnOfUnknownKeys } from '../formats/job-keys.js';
import { valuedAmong } from '../method/method.js';
import type { JobSettings } from '../options.js';
import { conventionsOf } from './conventions.js';
import type { ImportedJob } from './imported-job.js';
import { loadJobMethod } from './load-models.js';
import { loadPolicies } from './policies.js';
import { aggregatesOf, readJob, riskYearsOf } from './read-job.js';

/** The columns by which OpenQuake can part a mapping, with the cells that part nothing and the number of others allowed. */
const PARTING_COLUMNS = [
  { header: 'country', plain: /^\??$/, allowed: 1 },
  { header: 'peril', plain: /^(groundshaking|\*|)$/, allowed: 0 },
  { header: 'loss_type', plain: /^\*?$/, allowed: 0 },
];

/** A mapping by country or by peril would be read as one, and blend what does not belong together. */
async function checkMapping(path: string, { read, reader }: PartContext): Promise<void> {
  const file = read(path);
  const { columns, size } = await reader.table(file, (cell) => cell === 'taxonomy');
  for (const { header, plain, allowed } of PARTING_COLUMNS) {
    const column = findColumn(columns, header);
    if (!column) continue;
    const { labels } = categorise(column, size, (cell) => (plain.test(cell) ? undefined : cell));
    if (labels.length <= allowed) continue;
    const place = { file: file.name, column: header, value: labels.join(', ') };
    throw new InputError({ ...say('job.parted-mapping', { header }), ...place });
  }
}

/** Each model of the job needs a cost or people to apply to. */
function checkAmounts({ file, numbers, amounts }: Inventory, columns: readonly LossColumns[]): void {
  if (!amounts) return;
  const held: Partial<Exposure> = { ...numbers, ...amounts };
  const lacking: string[] = [];
  for (const { lossType, amounts: modelled } of columns) {
    for (const [column, { base }] of modelled) {
      const needed = base.endsWith('value') ? (`${lossType}_value` as const) : base;
      if (!held[needed]) lacking.push(column === 'loss' ? lossType : `${lossType} ${column}`);
    }
  }
  if (lacking.length > 0) throw new InputError({ ...say('job.nothing-exposed', { models: allOf(lacking) }), file });
}

function checkKeys(job: JobFile, inventory: Inventory, by: string | undefined): void {
  const [tags = []] = aggregatesOf(job);
  const absent = tags.find((name) => by?.split(',').includes(name) && !inventory.column(name));
  if (absent)
    job.refuse('aggregate_by', say('job.unknown-tag', { file: inventory.file }), suggestion(absent, inventory.headers));
  if (job.flag('discrete_damage_distribution') && inventory.numbers.count?.some((count) => count % 1 > 0))
    job.refuse('discrete_damage_distribution', say('job.fractions-of-buildings'));
}

function withinRegion(job: JobFile, inventory: Inventory): Inventory {
  const region = job.positions('region');
  const { lon, lat } = inventory.numbers;
  if (region && region.length < 3) job.refuse('region', say('job.few-corners'));
  if (!region || !lon || !lat) return inventory;
  const outside = say('job.outside-region');
  const notBuildings = new Map(inventory.notBuildings);
  for (let row = 0; row < inventory.size; row++) {
    // OpenQuake holds positions as single floats, which decides for an asset on the edge.
    const isOutside = !Number.isNaN(lon[row]) && !contains([[region]], Math.fround(lon[row]), Math.fround(lat[row]));
    if (isOutside) notBuildings.set(row, outside);
  }
  return { ...inventory, notBuildings };
}

export async function loadJob(settings: JobSettings, context: PartContext): Promise<ImportedJob> {
  const job = await readJob(settings, context.read);
  for (const warning of warnOfUnknownKeys(job)) context.warnings.add(warning);
  for (const path of settings.mapping ?? []) await checkMapping(path, context);
  const { method, columns, firstLevels } = await loadJobMethod(job, settings, context);
  const withLoss = columns.filter(({ amounts }) => amounts.some(([column]) => column.startsWith('loss')));
  const valuedCosts = valuedAmong(withLoss.map(({ lossType }) => lossType));
  const policies = await loadPolicies(job, withLoss, context);
  return {
    method,
    columns,
    aggregates: aggregatesOf(job),
    conventions: conventionsOf(job, firstLevels),
    riskYears: riskYearsOf(job),
    curveTypes: (job.text('aggregate_loss_curves_types') ?? 'ep').split(/[\s,]+/),
    insuredType: policies?.insuredType,
    covers: policies?.covers,
    valuedCosts,
    fitInventory(inventory) {
      checkAmounts(inventory, columns);
      checkKeys(job, inventory, settings.by);
      return withinRegion(job, policies?.applyTo(inventory) ?? inventory);
    },
  };
}
