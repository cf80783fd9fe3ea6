import { runAssessment } from '../analyses/assessment/assessment.js';
import { excludedTable } from '../analyses/assessment/excluded-table.js';
import { curvesTable } from '../analyses/event-sets/tables.js';
import type { Explanation } from '../analyses/explain/explanation.js';
import { ANALYSIS_PARTS } from '../analyses/parts.js';
import type { Retrofit } from '../analyses/retrofit/choice.js';
import { checkHazard, chooseRetrofit } from '../analyses/retrofit/choice.js';
import { explainRetrofit } from '../analyses/retrofit/explain.js';
import { RETROFIT } from '../analyses/retrofit/options.js';
import type { RetrofitSummary } from '../analyses/retrofit/summary.js';
import { summariseRetrofit } from '../analyses/retrofit/summary.js';
import { budgetTable, listTable, optionsTable, retrofitTable } from '../analyses/retrofit/tables.js';
import { fullRetrofitView } from '../analyses/retrofit/view/view.js';
import type { OnProgress } from '../calculators/progress.js';
import { writeGeoJson } from '../formats/results/write-geojson.js';
import type { Shape } from '../formats/table/table.js';
import { InputError } from '../notices/input-error.js';
import { allOf, optionUse } from '../notices/notice.js';
import { say } from '../notices/say.js';
import type { CoreSolver } from '../numerics/knapsack.js';
import { amountIn } from '../options/amounts.js';
import { kebab, type OptionTable, tableOf } from '../options/spec.js';
import { loadStudy } from '../study/loading/load.js';
import type { OptionName, RetrofitSettings } from '../study/options/option-table.js';
import { OPTIONS, RETROFIT_GROUPS } from '../study/options/option-table.js';
import type { Content } from '../study/ports.js';
import { settleRun } from '../study/settle-run.js';
import type { StudyKind } from '../study/study.js';
import type { HostedStudy } from './host.js';
import { geoPackageOn } from './host.js';
import type { RetrofitInputs } from './load-retrofit.js';
import { loadRetrofit, retrofitOffers } from './load-retrofit.js';
import { shapeOfRow, studyFiles } from './outputs.js';
import { reportFile, wordFile } from './report-file.js';
import type { ResultRow } from './result-rows.js';
import { rowsOf } from './result-rows.js';
import { tableFile, textFile } from './small-study.js';

export interface RetrofitResults extends RetrofitSummary {
  /** The rows of retrofit.csv. */
  buildings(): ResultRow[];
  /** The rows of retrofit-list.csv: the chosen buildings alone, by rank. */
  chosen(): ResultRow[];
  /** The rows of options.csv. */
  options(): ResultRow[];
  /** The steps behind one building's risk and options. */
  explain(id: string): Explanation;
}

export const retrofitKind = (): StudyKind<RetrofitSettings> => ({
  command: 'retrofit',
  table: tableOf(RETROFIT_GROUPS),
  input: 'inventory',
  async settle(base, later, read) {
    const own = Object.entries(RETROFIT.options).map(([key, spec]) => {
      const name = key as keyof RetrofitSettings;
      return [name, later[name] ?? base[name] ?? spec.default];
    });
    // An imported study may imply a span of one year, which is not the life of a building.
    const life = later.life ?? base.life ?? OPTIONS.life.default;
    return { ...(await settleRun(base, { ...later, life }, read)), ...Object.fromEntries(own) };
  },
});

/** A choice rests on means, so what only spreads or analyses them has no part in it. */
function unusedOptions(): OptionTable {
  const ofAnalyses = Object.entries(tableOf(ANALYSIS_PARTS));
  const ofStudy = ofAnalyses.filter(([, { scope }]) => scope === 'study');
  // The warning names those of the whole study first.
  return { ...Object.fromEntries([...ofStudy, ...ofAnalyses]), shard: OPTIONS.shard, queue: OPTIONS.queue };
}

function filesOf(
  study: HostedStudy<RetrofitSettings>,
  retrofit: Retrofit,
  summary: RetrofitSummary,
): Record<string, Content> {
  const { assessment, curves } = retrofit;
  const table = retrofitTable(retrofit);
  const shapeOf = (row: number): Shape | undefined => shapeOfRow(assessment, row);
  const tables = {
    retrofit: table,
    options: optionsTable(retrofit),
    'budget-curve': budgetTable(retrofit),
    excluded: excludedTable(assessment),
    'retrofit-list': listTable(retrofit),
    ...(curves && {
      exceedance: curvesTable((['before', 'after'] as const).map((name) => ({ name, curves: [curves[name]] }))),
    }),
  };
  const byFormat: Partial<Record<RetrofitSettings['formats'][number], Record<string, Content>>> = {
    csv: Object.fromEntries(Object.entries(tables).map(([name, own]) => [`${name}.csv`, tableFile(() => own)])),
    geojson: { 'retrofit.geojson': (sink) => writeGeoJson(table, shapeOf, sink) },
    xlsx: {
      'retrofit.xlsx': async (sink) =>
        sink(await (await import('../formats/results/write-xlsx.js')).encodeXlsx(tables)),
    },
    parquet: {
      'retrofit.parquet': async (sink) =>
        (await import('../formats/results/write-parquet.js')).writeParquet(table, sink),
    },
    gpkg: {
      'retrofit.gpkg': async (sink) => sink(await geoPackageOn(study.host, [{ name: 'retrofit', table, shapeOf }])),
    },
    docx: { 'report.docx': wordFile(study, (inputs) => fullRetrofitView(retrofit, summary, inputs)) },
    html: {
      'report.html': reportFile(study, (inputs) => fullRetrofitView(retrofit, summary, inputs)),
    },
  };
  return Object.assign({}, ...study.settings.formats.map((format) => byFormat[format]));
}

export async function runRetrofit(
  opened: HostedStudy<RetrofitSettings>,
  solve: CoreSolver,
  onProgress?: OnProgress,
): Promise<{ retrofit: Retrofit; results: RetrofitResults; written: string[] }> {
  const idle = Object.entries(unusedOptions()).filter(([name, spec]) => {
    const value = opened.settings[name as OptionName];
    return value && value !== spec.default;
  });
  // An option that only refines another is dropped without being named.
  const unused = idle.filter(([, { needs }]) => !needs).map(([name]) => name);
  const dropped = Object.fromEntries(idle.map(([name, spec]) => [name, spec.default || undefined]));
  const study = { ...opened, settings: { ...opened.settings, ...dropped } };
  const { settings } = study;
  const { budget, out, formats } = settings;
  if (budget === undefined) throw new InputError(say('retrofit.no-budget'));
  const other = formats.find((format) => format === 'openquake' || format === 'fragility');
  if (other) throw new InputError({ ...say('retrofit.no-such-format'), value: other });

  onProgress?.(say('run.task.reading'), 0);
  let inputs: RetrofitInputs | undefined;
  const loaded = await loadStudy(study, async (loading, reading) => {
    inputs = await loadRetrofit(loading, reading, settings);
  });
  study.host.checkRows?.(loaded.portfolio.inventory.size);
  checkHazard(loaded.hazard);
  const currency = loaded.currency ?? inputs?.currencies[0];
  const terms = {
    ...settings,
    budget: amountIn(currency, budget, 'budget'),
    valueOfLife:
      settings.valueOfLife === undefined ? undefined : amountIn(currency, settings.valueOfLife, 'value-of-life'),
  };
  if (loaded.inspections) throw new InputError(say('inspections.with-retrofit'));
  const offered = retrofitOffers(loaded, inputs as RetrofitInputs, settings);
  const given = allOf(unused.map((name) => optionUse(kebab(name))));
  if (unused.length > 0) loaded.warnings.add(say('unused-option.of-retrofit', { given }));
  const assessment = await runAssessment(loaded, { onProgress });
  const retrofit = await chooseRetrofit(loaded, assessment, offered, terms, solve, onProgress);
  const summary = summariseRetrofit(retrofit);
  const files = out && {
    ...filesOf(study, retrofit, summary),
    ...studyFiles(study, loaded, out, retrofitKind()),
    'summary.json': textFile(() => `${JSON.stringify(summary, null, 2)}\n`),
  };
  const written = files ? [...Object.keys(files), ...(await study.host.openOutputs(study, out).write(files))] : [];
  const results = {
    ...summary,
    buildings: () => rowsOf(retrofitTable(retrofit)),
    chosen: () => rowsOf(listTable(retrofit)),
    options: () => rowsOf(optionsTable(retrofit)),
    explain: (id: string) => explainRetrofit(retrofit, String(id)),
  };
  return { retrofit, results, written };
}
