// The loss of a whole stock from seismic sources: a town through OpenQuake and quakeloss, and long runs on one thread and two.
// Usage: OQ="oq" node bench/event-sets.js town [JOB.ini]
//        node bench/event-sets.js years [JOB.ini]
//        node bench/event-sets.js country EXPOSURE.csv SOURCES.xml
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { ini } from '../test/support/nrml.js';
import { phi } from '../test/support/reference.js';
import {
  areaSource,
  gutenbergRichter,
  incremental,
  simpleFault,
  sourceModel,
  vulnerabilityModel,
} from '../test/support/sources.js';
import { CLASSES, writeCityJob } from './city-job.js';
import { compare, QUAKELOSS, workFolder } from './measure.js';
import { filesOf, OQ, rowsOf } from './openquake-tables.js';

const YEARS = 5_000_000;
const LEVELS = Array.from({ length: 25 }, (_, i) => Number((0.02 * 1.25 ** i).toFixed(4)));
const RISES_OF_LOSS = [0.03, 0.12, 0.35, 0.5];

function writeTown(folder) {
  writeCityJob(folder, { assets: 20_000, sites: 400 });
  const lossAt = ({ medians, beta }, level) =>
    medians.reduce((total, median, k) => total + RISES_OF_LOSS[k] * phi(Math.log(level / median) / beta), 0).toFixed(8);
  const functions = CLASSES.map((each) => [each.name, [each.imt, LEVELS, LEVELS.map((level) => lossAt(each, level))]]);
  const files = {
    'vulnerability.xml': vulnerabilityModel(Object.fromEntries(functions)),
    'sources.xml': sourceModel([
      areaSource('west', '20.35 41.4 21.5 41.3 21.4 42.7 20.4 42.6', gutenbergRichter(3.9, 1, 5, 6.8)),
      areaSource('east', '21.5 41.3 22.5 41.45 22.4 42.6 21.4 42.7', gutenbergRichter(3.15, 0.9, 5, 7)),
      simpleFault('fault', '21.07 41.84 21.43 41.88 21.77 41.9', incremental(6.1, 0.2, '0.0009 0.0007 0.0005 0.0004')),
    ]),
    'job.ini': ini({
      calculation_mode: 'event_based_risk',
      source_model_file: 'sources.xml',
      gsim: 'AkkarEtAlRjb2014',
      site_model_file: 'sites.csv',
      rupture_mesh_spacing: 1,
      width_of_mfd_bin: 0.2,
      area_source_discretization: 5,
      truncation_level: 3,
      maximum_distance: 200,
      minimum_intensity: LEVELS[0],
      investigation_time: 1,
      ses_per_logic_tree_path: 100_000,
      exposure_file: 'exposure.xml',
      structural_vulnerability_file: 'vulnerability.xml',
      return_periods: '[95, 475, 975, 2475]',
    }),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

function townIn(folder, givenJob) {
  if (givenJob) cpSync(dirname(givenJob), folder, { recursive: true });
  else writeTown(folder);
  return basename(givenJob ?? 'job.ini');
}

function town(givenJob) {
  const folder = workFolder();
  const job = townIn(folder, givenJob);
  // OpenQuake's time is without its exports, which would write every field too.
  const theirs = [...OQ, 'run', job];
  compare(folder, [
    {
      name: 'quakeloss',
      command: [...QUAKELOSS, 'run', job, '--formats', 'openquake', '--out', 'ours'],
      makes: 'ours',
    },
    { name: 'OpenQuake, one process', command: [...theirs, '-c', '1'], env: { OQ_DISTRIBUTE: 'no' }, rounds: 1 },
    { name: 'OpenQuake, its pool', command: theirs, rounds: 1 },
  ]);
  const [command, ...rest] = OQ;
  for (const table of ['aggrisk', 'aggcurves'])
    execFileSync(command, [...rest, 'export', table, '-e', 'csv', '-d', folder]);
  const [{ annual, returnPeriods }] = JSON.parse(readFileSync(join(folder, 'ours/summary.json'), 'utf8')).eventSets;
  const theirRows = [/^aggrisk-_/, /^aggcurves-_/].flatMap((pattern) => rowsOf(filesOf(folder, pattern)[0]));
  console.table(
    [annual, ...returnPeriods].map(({ years = 'annual', loss, standardError }, i) => ({
      years,
      'ours over theirs': Number((loss / theirRows[i].loss_value).toFixed(3)),
      'standard errors': Number(((loss - theirRows[i].loss_value) / (Math.SQRT2 * standardError.loss)).toFixed(1)),
    })),
  );
}

const onThreads = (name, study, workers, out = 'ours') => ({
  name,
  command: [...QUAKELOSS, 'run', ...study, '--workers', workers, '--out', out],
  makes: out,
});

const onOneAndTwo = (study) => [onThreads('two threads', study, '2'), onThreads('one thread', study, '1')];

const AT_ONCE = `for (const [program, ...rest] of JSON.parse(process.argv[1]))
  child_process.spawn(program, rest, { stdio: 'ignore' }).on('exit', (code) => (process.exitCode ||= code));`;

function years(givenJob) {
  const folder = workFolder();
  const job = townIn(folder, givenJob);
  const study = (count) => [job, '--years', String(count), '--formats', 'csv'];
  // Two processes that share nothing show what the machine's second core can give at most.
  const halves = ['first', 'second'].map((out) => onThreads('', study(YEARS / 2), '1', `halves/${out}`).command);
  const apart = {
    name: 'two processes of half the years',
    command: [process.execPath, '-e', AT_ONCE, JSON.stringify(halves)],
    makes: 'halves',
  };
  compare(folder, [...onOneAndTwo(study(YEARS)), apart], 2);
}

function country(exposure, sources) {
  compare(workFolder(), onOneAndTwo([resolve(exposure), '--sources', resolve(sources)]), 1);
}

const [which = 'town', ...given] = process.argv.slice(2);
({ town, years, country })[which](...given);
