import { type Explanation, wordSections } from '../analyses/explain/explanation.js';
import type { Place } from '../analyses/ranking/census/census.js';
import { explainPlace } from '../analyses/ranking/explain-place.js';
import type { RankSettings } from '../analyses/ranking/options.js';
import { RANK_GROUPS } from '../analyses/ranking/options.js';
import { rankPlaces, type WhatIf } from '../analyses/ranking/ranking.js';
import { type RankSummary, rankingWarnings, summariseRanking } from '../analyses/ranking/summary.js';
import {
  calibrationTable,
  censusInventory,
  omissionsTable,
  rankingTable,
  whatIfTable,
} from '../analyses/ranking/tables.js';
import { fullRankingView, type ShownRanking } from '../analyses/ranking/view/view.js';
import type { ModelTables } from '../domain/tables.js';
import { writeGeoJson } from '../formats/results/write-geojson.js';
import type { Shape } from '../formats/table/table.js';
import { InputError } from '../notices/input-error.js';
import { say } from '../notices/say.js';
import { pgaG } from '../options/shaking-kinds.js';
import { tableOf } from '../options/spec.js';
import type { Content } from '../study/ports.js';
import type { StudyKind } from '../study/study.js';
import type { HostedStudy } from './host.js';
import { loadCalibration, loadCensus, loadDamageBasis } from './load-census.js';
import { reportFile, wordFile } from './report-file.js';
import type { ResultRow } from './result-rows.js';
import { rowsOf } from './result-rows.js';
import { finishLoading, startSmallStudy, tableFile, writeResults } from './small-study.js';

export interface RankResults extends RankSummary {
  /** The rows of ranking.csv. */
  ranking(): ResultRow[];
  /** The rows of what-if.csv. */
  whatIf(): ResultRow[];
  /** The steps behind a place, by its id or its name. */
  explain(place: string): Explanation;
}

export const rankKind = (): StudyKind<RankSettings> => ({
  command: 'rank',
  table: tableOf(RANK_GROUPS),
  input: 'census',
});

/** A large census is sampled less, since the time grows with the places and the samples. */
const defaultSamples = (placeCount: number): number => (placeCount > 10_000 ? 40 : 100);

/** Parses `0.2` or `Zagreb=0.2`. */
function parseWhatIf(text: string): WhatIf {
  const sign = text.lastIndexOf('=');
  const place = sign < 0 ? undefined : text.slice(0, sign).trim();
  return { pgaG: pgaG.parse(text.slice(sign + 1)), place };
}

export function shapeOfPlace({ polygons, at }: Place): Shape | undefined {
  if (polygons) return { polygons };
  return at && { point: at };
}

function resultFiles(
  study: HostedStudy<RankSettings>,
  shown: ShownRanking,
  summary: RankSummary,
  tables: ModelTables,
): Record<string, Content> {
  const { ranking } = shown;
  const { census, basis, places, whatIfs } = ranking;
  const { formats, calibration, out } = study.settings;
  if (formats.includes('inventory') && !basis) throw new InputError(say('rank.inventory-without-years'));
  const byFormat: Record<RankSettings['formats'][number], Record<string, Content>> = {
    csv: {
      'ranking.csv': tableFile(() => rankingTable(ranking)),
      ...(whatIfs.length > 0 && { 'what-if.csv': tableFile(() => whatIfTable(ranking)) }),
      'excluded.csv': tableFile(() => omissionsTable(summary.omissions)),
    },
    geojson: {
      'ranking.geojson': (sink) => writeGeoJson(rankingTable(ranking), (p) => shapeOfPlace(places[p].place), sink),
    },
    inventory: { 'inventory.csv': tableFile(() => censusInventory(census, basis?.typologies ?? [])) },
    docx: { 'report.docx': wordFile(study, (inputs) => fullRankingView(shown, tables, inputs)) },
    html: {
      'report.html': reportFile(study, (inputs) => fullRankingView(shown, tables, inputs)),
    },
  };
  const files: Record<string, Content> = {};
  // A calibration that was read from the folder of results stays as it is.
  const isInput = calibration === study.host.paths.resolve('calibration.csv', out);
  if (!isInput) files['calibration.csv'] = tableFile(() => calibrationTable(ranking.calibration));
  for (const format of formats) Object.assign(files, byFormat[format]);
  return files;
}

export async function runRank(
  study: HostedStudy<RankSettings>,
): Promise<{ shown: ShownRanking; results: RankResults; written: string[] }> {
  const loading = await startSmallStudy(study);
  const { settings, warnings, tables } = loading;
  if (settings.census === undefined) throw new InputError(say('rank.no-census'));
  const { census, omissions } = await loadCensus(loading, settings.census);
  const calibration = await loadCalibration(loading, census);
  const basis = await loadDamageBasis(loading, census, calibration);
  finishLoading(study, loading);

  const { seed, weightSigma, pgaSigma, samples = defaultSamples(census.places.length), whatIf = [] } = settings;
  const variation = { samples, seed, weightSigma, pgaSigma };
  const ranking = rankPlaces({ census, calibration, basis, variation }, whatIf.map(parseWhatIf));
  const shown = { ranking, omissions, warnings: [...rankingWarnings(ranking), ...warnings.found()] };
  const summary = summariseRanking(ranking, omissions, shown.warnings);

  const asRun = { ...study, settings: { ...study.settings, samples } };
  const written = await writeResults(asRun, rankKind(), summary, resultFiles(study, shown, summary, tables));
  const results: RankResults = {
    ...summary,
    ranking: () => rowsOf(rankingTable(ranking)),
    whatIf: () => rowsOf(whatIfTable(ranking)),
    explain(place) {
      const id = String(place);
      return { id, sections: wordSections(explainPlace(ranking, id)) };
    },
  };
  return { shown, results, written };
}
