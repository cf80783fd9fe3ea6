// Runs the jobs of test/events through OpenQuake, and keeps its tables for the tests.
// Usage: OQ="oq" node bench/source-fixtures.js [NAME...]
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CLASSICAL_JOBS, EVENT_JOBS, SCATTER_JOBS } from '../test/events/jobs.js';
import { workFolder } from './measure.js';
import { filesOf, rowsOf, runOpenQuake } from './openquake-tables.js';

const JOBS = { ...CLASSICAL_JOBS, ...EVENT_JOBS, ...SCATTER_JOBS };
const KEPT = /^(hazard_(curve|map|uhs)-mean|quantile_curve|aggrisk-|aggcurves-)/;

const target = new URL('../test/events/expected.json', import.meta.url);
const root = workFolder();
const expected = existsSync(target) ? JSON.parse(readFileSync(target, 'utf8')) : {};
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(JOBS)) {
  const folder = join(root, String(Object.keys(JOBS).indexOf(name)));
  const out = join(folder, 'out');
  mkdirSync(out, { recursive: true });
  for (const [file, text] of Object.entries(JOBS[name])) writeFileSync(join(folder, file), text);
  const { status, stderr } = runOpenQuake(folder, ['job.ini'], out);
  const tables = filesOf(out, KEPT).map((path) => [basename(path).replace(/_\d+\.csv$/, ''), rowsOf(path)]);
  console.log(`${name}: ${status === 0 ? tables.map(([table]) => table) : stderr.slice(-600)}`);
  expected[name] = Object.fromEntries(tables);
}
const lines = Object.entries(expected).map(([name, tables]) => `${JSON.stringify(name)}: ${JSON.stringify(tables)}`);
writeFileSync(target, `{\n${lines.join(',\n')}\n}\n`);
