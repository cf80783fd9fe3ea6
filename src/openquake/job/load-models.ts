// Reads the fragility, consequence or vulnerability models of a job.

import type { FragilityModel } from '../../damage/fragility/method.js';
import { readFragility } from '../../damage/fragility/read-fragility.js';
import type { VulnerabilityFunction } from '../../damage/vulnerability/method.js';
import { readVulnerability } from '../../damage/vulnerability/read-vulnerability.js';
import type { SourceFile } from '../../formats/table/table.js';
import { InputError } from '../../notices/input-error.js';
import { say } from '../../notices/say.js';
import type { PartContext } from '../../options/part.js';
import type { Mapping } from '../../taxonomy/mapping.js';
import { readMapping } from '../../taxonomy/read-mapping.js';
import type { JobFile } from '../formats/job-file.js';
import { readCoefficients } from '../formats/read-coefficients.js';
import type { Classical } from '../method/classical.js';
import { damageJobMethod } from '../method/damage-method.js';
import { COST_TYPES, LOSS_TYPES } from '../method/loss-types.js';
import type { JobMethod } from '../method/method.js';
import { riskJobMethod } from '../method/risk-method.js';
import type { JobSettings } from '../options.js';
import { hasCovers } from './policies.js';
import { isClassical, modeOf } from './read-job.js';

/** OpenQuake's default for continuous_fragility_discretization. */
const DEFAULT_DISCRETIZATION = 20;

interface Reading extends PartContext {
  readonly job: JobFile;
  readonly settings: JobSettings;
}

/** The files of one kind of model, by loss type. An option replaces the structural one. */
function modelFiles({ job, settings, read }: Reading, kind: 'fragility' | 'vulnerability'): Map<string, SourceFile[]> {
  const keyOfPeril = job.keyOfInput(`groundshaking_${kind}`) ?? '';
  const ofPeril: Record<string, unknown> = Object(job.literal(keyOfPeril));
  const files = new Map<string, SourceFile[]>();
  for (const type of LOSS_TYPES) {
    let path = job.path(`${type}_${kind}`);
    if (ofPeril[type]) path ??= job.pathIn(keyOfPeril, String(ofPeril[type]));
    const replacements = type === 'structural' ? settings[kind] : undefined;
    if (type === 'structural' && !replacements) path ??= job.path(kind);
    const paths = replacements ?? (path === undefined ? [] : [path]);
    if (paths.length > 0)
      files.set(
        type,
        paths.map((each) => read(each)),
      );
  }
  const key = `structural_${kind}_file`;
  if (files.size === 0) job.refuse(key, say('job.no-risk-model', { key, mode: job.text('calculation_mode') }));
  return files;
}

function consequenceFiles(job: JobFile): string[] {
  const key = job.keyOfInput('consequence');
  if (!key || !job.text(key)?.startsWith('{')) return job.paths('consequence');
  const { taxonomy, ...others } = Object(job.literal(key));
  if (Object.keys(others).length > 0) job.refuse(key, say('job.consequences-by-tag', { key }));
  return [taxonomy ?? []].flat().map((name) => job.pathIn(key, String(name)));
}

/** Undefined unless the job is classical and has hazard curves. */
function classicalOf({ job, settings, warnings }: Reading, stepsKey: string): Classical | undefined {
  if (!(settings.hazardCurves ?? settings.hazardPga) || !isClassical(job)) return undefined;
  warnings.add(say('openquake-convention.sum-over-levels'));
  return {
    years: settings.life,
    steps: job.number(stepsKey) ?? 1,
    discretization: job.number('continuous_fragility_discretization') ?? DEFAULT_DISCRETIZATION,
  };
}

async function loadFragility(reading: Reading): Promise<Map<string, FragilityModel>> {
  const fragility = new Map<string, FragilityModel>();
  for (const [type, files] of modelFiles(reading, 'fragility')) {
    const model = await readFragility(files, reading.reader, type);
    const [first = model] = fragility.values();
    if (String(model.scale.states) !== String(first.scale.states) || !COST_TYPES.includes(type))
      throw new InputError({ ...say('job.other-limit-states', { other: first.classes[0].file }), file: files[0].name });
    fragility.set(type, model);
  }
  return fragility;
}

async function loadDamageModels(reading: Reading): Promise<JobMethod> {
  const { job, settings, read, reader, warnings } = reading;
  const fragility = await loadFragility(reading);
  const [{ scale, limitStates = scale.states.slice(1) }] = fragility.values();
  const coefficients = await readCoefficients(consequenceFiles(job).map(read), limitStates, reader);
  for (const { file, lossType } of coefficients)
    if (!fragility.has(lossType)) warnings.add(say('unused-option.job-consequences', { file, lossType }));
  const mappings: Mapping[] = [];
  for (const path of settings.mapping ?? []) mappings.push(...(await readMapping(read(path), reader)));
  return damageJobMethod({
    fragility,
    coefficients,
    mappings,
    wholeBuildings: job.flag('discrete_damage_distribution'),
    classical: classicalOf(reading, 'steps_per_interval'),
  });
}

const isBeta = ({ scatter }: VulnerabilityFunction): boolean =>
  scatter !== undefined && 'family' in scatter && scatter.family === 'BT';

async function loadRiskModels(reading: Reading): Promise<JobMethod> {
  const { job, reader } = reading;
  const vulnerability = new Map<string, VulnerabilityFunction[]>();
  for (const [type, files] of modelFiles(reading, 'vulnerability'))
    vulnerability.set(type, await readVulnerability(files, reader, type));
  const ignoreCovs = job.flag('ignore_covs');
  const byTaxonomy = job.choice('asset_correlation', ['0', '1']) === '1';
  if (byTaxonomy && !ignoreCovs && [...vulnerability.values()].flat().some(isBeta))
    job.refuse('asset_correlation', say('job.correlated-beta'));
  const drawsEveryRow = hasCovers(job, [...vulnerability.keys()]);
  const classical = classicalOf(reading, 'lrem_steps_per_interval');
  return riskJobMethod({ vulnerability, ignoreCovs, byTaxonomy, drawsEveryRow, classical });
}

export function loadJobMethod(job: JobFile, settings: JobSettings, context: PartContext): Promise<JobMethod> {
  const reading = { ...context, job, settings };
  return modeOf(job).endsWith('damage') ? loadDamageModels(reading) : loadRiskModels(reading);
}
