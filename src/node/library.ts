// The library's functions. All but those of a run load their code when they are called, so that an import is quick.

import type { DeriveSummary } from '../analyses/derive/derivation.js';
import type { HazardSummary } from '../commands/hazard.js';
import type { HostedStudy } from '../commands/host.js';
import type { RankResults } from '../commands/rank.js';
import { type Results, resultsOf } from '../commands/results.js';
import type { RetrofitResults } from '../commands/retrofit.js';
import { runStudy } from '../commands/run.js';
import type { RecordSummary } from '../dynamics/record-analysis.js';
import { inLanguageOf } from '../notices/in-language.js';
import { solveWithHighs } from '../numerics/highs.js';
import type {
  DeriveOptions,
  ImportOptions,
  RankOptions,
  RecordOptions,
  RetrofitOptions,
  StudyOptions,
} from '../study/options/options.js';
import { RUN } from '../study/settle-run.js';
import type { StudyKind } from '../study/study.js';
import type { ExportOptions, ExportSummary } from './commands/export-options.js';
import type { ImportSummary } from './commands/import.js';
import { NODE_HOST, openAs } from './host.js';
import { openShards } from './runners/merge-shards.js';
import type { ShardSummary } from './runners/shards.js';
import { runShard } from './runners/shards.js';

/** A study is named by its file, or given as options. */
function openGiven<S extends object>(
  kind: StudyKind<S>,
  study: string | object,
  overrides: object,
): Promise<HostedStudy<S>> {
  if (typeof study === 'string') return openAs(kind, study, overrides);
  return openAs(kind, undefined, { ...study, ...overrides });
}

/**
 * Runs a study: `assess({ inventory: 'town.csv', intensity: 8 })`, or `assess('study.yaml')` with any options that
 * override it. Files are written only if `out` is given. Input that cannot be used rejects with an `InputError`.
 */
export async function assess(study: string | StudyOptions, overrides: StudyOptions = {}): Promise<Results> {
  const opened = await openGiven(RUN, study, overrides);
  return inLanguageOf(opened, async (wording) => resultsOf(await runStudy(opened), wording));
}

/** Works out the part of a study's fields that `shard` names, and writes it to `out`. */
export async function assessShard(study: string | StudyOptions, overrides: StudyOptions = {}): Promise<ShardSummary> {
  return runShard(await openGiven(RUN, study, overrides));
}

/** The results of a study from the folders of all its shards. They are those of `assess`, byte for byte. */
export async function mergeShards(
  folders: readonly string[],
  options: Pick<StudyOptions, 'out' | 'formats' | 'title' | 'language'> = {},
): Promise<Results> {
  const { study, startExecutor } = openShards(folders, options);
  return resultsOf(await runStudy(study, { startExecutor }));
}

/** The hazard curves of an OpenQuake job whose mode is `classical`. Its tables are written only if `out` is given. */
export async function hazardCurves(job: string, { out }: Pick<StudyOptions, 'out'> = {}): Promise<HazardSummary> {
  const { runHazardJob } = await import('../commands/hazard.js');
  return (await runHazardJob(NODE_HOST, job, out)).summary;
}

/** Ranks the places of a census. `census` may also be a study file. Files are written only if `out` is given. */
export async function rank(census: string, options: RankOptions = {}): Promise<RankResults> {
  const { rankKind, runRank } = await import('../commands/rank.js');
  const opened = await openAs(rankKind(), census, options);
  const { results } = await inLanguageOf(opened, () => runRank(opened));
  return results;
}

/** Chooses what to strengthen within a budget. It takes a study as `assess` does, and writes files only if `out` is given. */
export async function retrofit(
  study: string | RetrofitOptions,
  overrides: RetrofitOptions = {},
): Promise<RetrofitResults> {
  const { retrofitKind, runRetrofit } = await import('../commands/retrofit.js');
  const opened = await openGiven(retrofitKind(), study, overrides);
  const { results } = await inLanguageOf(opened, () => runRetrofit(opened, solveWithHighs));
  return results;
}

/** Fragility and vulnerability curves from time histories of the models in `input`, or from a survey. `input` may also be a study file. */
export async function derive(input: string, options: DeriveOptions = {}): Promise<DeriveSummary> {
  const { deriveKind, runDerive } = await import('../commands/derive.js');
  const opened = await openAs(deriveKind(), input, options);
  const { summary } = await inLanguageOf(opened, () => runDerive(opened));
  return summary;
}

/** An accelerogram's measures, spectra and the response of any models to it. `file` may also be a study file. */
export async function analyseRecord(file: string, options: RecordOptions = {}): Promise<RecordSummary> {
  const { recordKind, runRecord } = await import('../commands/record.js');
  const opened = await openAs(recordKind(), file, options);
  const { summary } = await runRecord(opened);
  return summary;
}

/** Adds a file's buildings to a database, and updates those whose ids it has, all or nothing. */
export async function importBuildings(file: string, options: ImportOptions = {}): Promise<ImportSummary> {
  return (await import('./commands/import.js')).importBuildings(file, options);
}

/**
 * Writes the buildings of a database in the format of the file's extension.
 * An `.xml` is an OpenQuake exposure, and can be made of any inventory.
 */
export async function exportBuildings(path: string, options: ExportOptions): Promise<ExportSummary> {
  return (await import('./commands/export.js')).exportBuildings(path, options);
}
