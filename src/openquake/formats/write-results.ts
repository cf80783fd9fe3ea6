// Chooses and names the result files that OpenQuake 3.24.1 would export.

import type { Assessment, InsuredLoss, LoadedStudy } from '../../analyses/analysis.js';
import { simulationsOf } from '../../calculators/calculate.js';
import type { Simulation } from '../../calculators/event-sets/simulation.js';
import { type Hazard, type HazardInput, inputsOf } from '../../calculators/hazard.js';
import type { Result } from '../../calculators/result.js';
import type { TextColumn } from '../../domain/inventory.js';
import { lazily } from '../../domain/once.js';
import type { LossColumns } from '../../domain/quantities.js';
import type { ResultTable } from '../../domain/result-table.js';
import { suggestion } from '../../domain/text.js';
import { type Evaluation, evaluateCells } from '../../engine/cells.js';
import type { Plan } from '../../engine/plan.js';
import type { Sink } from '../../formats/results/byte-writer.js';
import { writeCsv } from '../../formats/results/write-csv.js';
import { remembered, type Shaking } from '../../hazard/shaking.js';
import { InputError } from '../../notices/input-error.js';
import { say } from '../../notices/say.js';
import { sum } from '../../numerics/sums.js';
import { jobOf } from '../job/imported-job.js';
import { CONSEQUENCES, damageColumns, lossQuantity, QUANTITY_OF_CONSEQUENCE } from '../method/loss-types.js';
import { overRiskYears } from './event-averages.js';
import {
  type EventRun,
  eventsTable,
  riskByEventTable,
  rupturesTable,
  sourceLossTable,
  taggedCurveTable,
  wholeColumns,
  wholeCurveTable,
} from './event-tables.js';
import { aggregateTable, assetTable, eventTable, type TableColumns } from './result-tables.js';

/** Tables by name. The names are known before the run, and the tables are made after it. */
type Tables = Record<string, () => ResultTable>;

/** One method under one scenario, which OpenQuake would run as one calculation. */
interface Calculation {
  readonly input: HazardInput;
  /** Whether the method gives damage states, and not only losses. */
  readonly hasDamage: boolean;
  readonly types: readonly LossColumns[];
  result(): Result;
  assessed(): Assessment;
}

const hasSources = ({ hazard }: LoadedStudy): boolean => hazard.kind === 'curves' && hazard.catalogue !== undefined;

/** A method that does not come from a job has structural columns, with whatever the inventory lets it work out. */
function lossColumnsOf(study: LoadedStudy, { method, quantities, spanYears }: Plan): readonly LossColumns[] {
  const job = jobOf(study);
  if (job?.method.name === method.name) return job.columns;
  const isKnown = (name: string): boolean =>
    quantities.some((quantity) => quantity.name === name && study.portfolio.exposure[quantity.base]);
  if (method.scale) {
    const consequences = CONSEQUENCES.filter((name) => isKnown(QUANTITY_OF_CONSEQUENCE[name]));
    const years = hasSources(study) ? undefined : spanYears;
    return [damageColumns('structural', true, method.scale.states.slice(1), consequences, ['structural'], years)];
  }
  return ['structural', 'contents', 'occupants'].flatMap((lossType): LossColumns[] => {
    const loss = lossQuantity(lossType, ['structural']);
    return isKnown(loss.name) ? [{ lossType, states: [], amounts: [['loss', loss]] }] : [];
  });
}

/** OpenQuake's classical calculators export only the table of assets. */
function classicalTables({ portfolio }: LoadedStudy, { hasDamage, types, result }: Calculation): Tables {
  const columns = types.map(({ overYears, ...type }): LossColumns => {
    if (overYears) return { ...type, amounts: [['loss', overYears]] };
    return hasDamage ? { ...type, amounts: [] } : type;
  });
  const name = hasDamage ? 'damages-rlz-000' : 'avg_losses-rlz-000';
  return { [name]: () => assetTable(portfolio, result(), result().evaluation.borrow(), columns) };
}

/** Evaluates a result again under each ground-motion model of its logic tree. */
function evaluateBranches(mean: Evaluation, count: number): Evaluation[] {
  const { plan, excitation, cells } = mean;
  return Array.from({ length: count }, (_, branch) => {
    const field = remembered((measure) => excitation.shaking.field(measure)?.branches?.[branch].field);
    return evaluateCells(plan, { ...excitation, shaking: { ...excitation.shaking, field } }, cells);
  });
}

/** The sets of tags by which totals are wanted: those of the job, or else the zones. */
function aggregateTags(study: LoadedStudy, { siteOfRow }: Shaking): TextColumn[][] {
  const { inventory, zones } = study.portfolio;
  const job = jobOf(study);
  const tagNamed = (header: string): TextColumn => {
    const column = inventory.column(header);
    if (column) return { header, cell: (row) => column.cell(row) };
    if (header === 'site_id') return { header, cell: (row) => String(siteOfRow[row]) };
    const remedy = suggestion(header, inventory.headers);
    throw new InputError({ ...say('oq-results.unknown-tag'), file: inventory.file, value: header, remedy });
  };
  if (job?.aggregates.length) return job.aggregates.map((headers) => headers.map(tagNamed));
  if (!zones.title) return [];
  return [[{ header: zones.title, cell: (row) => zones.names[zones.groupOfRow[row]] }]];
}

function scenarioTables(study: LoadedStudy, { input, hasDamage, types, result }: Calculation): Tables {
  const { portfolio, time } = study;
  const { shaking } = input.excite().excitation;
  const branchCount = (jobOf(study) && shaking.field(shaking.measures[0])?.branches?.length) || 1;
  let evaluated: Evaluation[] | undefined;
  const branches = (): Evaluation[] => {
    if (branchCount === 1) return [result().evaluation.borrow()];
    evaluated ??= evaluateBranches(result().evaluation.borrow(), branchCount);
    return evaluated;
  };

  const tables: Tables = {};
  const stem = hasDamage ? 'avg_damages' : 'avg_losses';
  for (let branch = 0; branch < branchCount; branch++) {
    const realisation = String(branch).padStart(3, '0');
    tables[`${stem}-rlz-${realisation}`] = () => assetTable(portfolio, result(), branches()[branch], types);
  }
  if (branchCount > 1)
    tables[`${stem}-mean`] = () => assetTable(portfolio, result(), result().evaluation.borrow(), types);

  // In the totals, the loss type of occupants names the time of day.
  const occupants = `occupants_${time === 'average' ? 'avg' : time}`;
  const timedTypes = types.map((type) => (type.lossType === 'occupants' ? { ...type, lossType: occupants } : type));
  for (const tags of [[], ...aggregateTags(study, shaking)]) {
    const headers = tags.map(({ header }) => header);
    tables[`aggrisk-${headers.join('-')}`] = () => aggregateTable(portfolio, branches(), timedTypes, tags);
  }
  tables.risk_by_event = () => eventTable(result(), types);
  return tables;
}

function eventBasedTables(study: LoadedStudy, { input, hasDamage, types, result, assessed }: Calculation): Tables {
  const { portfolio, hazard } = study;
  const job = jobOf(study);
  const years = job?.riskYears ?? 1;
  const returnPeriods = hazard.kind === 'curves' ? hazard.returnPeriods : [];
  const choices = { returnPeriods, curveTypes: job?.curveTypes ?? ['ep', 'aep', 'oep'] };
  const run = lazily((): EventRun => {
    const insured = assessed()
      .findings.find(({ insuredLoss }) => insuredLoss)
      ?.insuredLoss?.(result());
    return {
      portfolio,
      evaluation: result().evaluation.keep(),
      simulation: simulationsOf(assessed()).find(({ method }) => method === result().method) as Simulation,
      types,
      insured: insured?.byCover ?? new Map(insured && [[job?.insuredType ?? 'structural', insured]]),
    };
  });
  const columns = lazily(() => wholeColumns(run()));
  const averages = lazily(() => overRiskYears(run().evaluation, types, years));
  const insuredColumns = ([costs, { ofRow }]: [string, InsuredLoss]): TableColumns[] => {
    const amounts = types
      .filter(({ lossType }) => costs.split('+').includes(lossType))
      .flatMap((type) => type.amounts.filter(([name]) => name.startsWith('loss')));
    if (amounts.length === 0) return [];
    const amountAt = (row: number): number => ofRow[row] * years;
    const baseAt = (row: number): number => sum(amounts.map(([, { base }]) => portfolio.exposure[base]?.[row] || 0));
    return [{ lossType: `${costs}_ins`, states: [], amounts: amounts.slice(0, 1), amountAt, baseAt }];
  };
  const withInsured = (): TableColumns[] => [...types, ...[...run().insured].flatMap(insuredColumns)];

  const tables: Tables = {
    [`${hasDamage ? 'avg_risk' : 'avg_losses'}-rlz-000`]: () =>
      assetTable(portfolio, result(), averages(), withInsured()),
    'aggrisk-': () => aggregateTable(portfolio, [averages()], hasDamage ? types : withInsured(), []),
    'aggcurves-': () => wholeCurveTable(run(), choices, columns().all),
    risk_by_event: () => riskByEventTable(columns().all),
    events: () => eventsTable(run()),
    ruptures: () => rupturesTable(run()),
  };
  for (const tags of aggregateTags(study, input.excite().excitation.shaking)) {
    const name = tags.map(({ header }) => header).join('-');
    tables[`aggrisk-${name}`] = () => aggregateTable(portfolio, [averages()], hasDamage ? types : withInsured(), tags);
    tables[`aggcurves-${name}`] = () => taggedCurveTable(run(), choices, tags);
  }
  if (!hasDamage)
    for (const [t, { lossType }] of types.entries())
      tables[`src_loss_${lossType}`] = () => sourceLossTable(run(), columns().losses[t]);
  return tables;
}

const TABLES_OF_KIND: Record<Hazard['kind'], typeof scenarioTables> = {
  scenarios: scenarioTables,
  curves: classicalTables,
  events: scenarioTables,
};

/** The files of each result. Results are numbered from 1, in place of OpenQuake's calculations. */
export function openQuakeTables(study: LoadedStudy, assessed: () => Assessment): Tables {
  const files: Tables = {};
  for (const [s, input] of [...inputsOf(study.hazard)].entries()) {
    for (const [m, plan] of study.plans.entries()) {
      const index = s * study.plans.length + m;
      const calculation: Calculation = {
        input,
        hasDamage: Boolean(plan.method.scale),
        types: lossColumnsOf(study, plan),
        result: () => assessed().results[index],
        assessed,
      };
      const tables = (hasSources(study) ? eventBasedTables : TABLES_OF_KIND[study.hazard.kind])(study, calculation);
      for (const [name, table] of Object.entries(tables))
        files[`${name.replace(/[^\w-]/g, '_')}_${index + 1}.csv`] = table;
    }
  }
  return files;
}

/** OpenQuake's first line is a comment as wide as the table. */
export function writeOpenQuakeCsv(table: ResultTable, version: string, sink: Sink, facts?: string): void {
  const commas = ','.repeat(Math.max(1, table.columns.length - 1));
  sink(new TextEncoder().encode(`#${commas}"generated_by='quakeloss ${version}'${facts ? `, ${facts}` : ''}"\n`));
  writeCsv(table, sink);
}
