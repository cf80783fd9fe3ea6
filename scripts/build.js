// Builds .built/, the modules of data, and dist/: the library as plain modules, and the command as a bundle.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bundleCommand, bundledFiles, bundlePage } from './bundles.js';
import { fillCodeCache } from './code-cache.js';
import { coordinateSystems } from './coordinate-systems.js';
import { countryCodes, countryOutlines } from './countries.js';
import { modelTables } from './data-modules.js';
import { hashInputs, writeStamp } from './freshness.js';
import { compileKernel } from './kernels.js';
import { usableTranslations, withTranslations } from './languages.js';
import { licenceNotices } from './licences.js';
import { writeMessages } from './messages.js';
import { rasteriser } from './rasteriser.js';
import { bundleSinglePage } from './single-page.js';

/** The build takes data from these packages, and none of their code. */
const DATA_PACKAGES = [
  'node_modules/dejavu-fonts-ttf/',
  'node_modules/epsg-index/',
  'node_modules/i18n-iso-countries/',
  'node_modules/world-atlas/',
];

const read = (path) => readFileSync(path, 'utf8');

function writeModule(name, value) {
  // JSON.parse of a string is quicker to load than the same data as a literal.
  const json = JSON.stringify(JSON.stringify(value));
  writeFileSync(`.built/${name}.js`, `export default JSON.parse(${json});\n`);
}

const translations = usableTranslations();

async function writeData() {
  writeModule('languages', Object.keys(translations));
  writeModule('translations', translations);
  writeModule('version', JSON.parse(read('package.json')).version);
  writeModule('tables', modelTables());
  writeModule('kernels', await compileKernel('kernels/fields.ts'));
  const { registry, packedWkt } = coordinateSystems();
  writeModule('epsg', registry);
  writeModule('epsg-wkt', packedWkt);
  writeModule('country-codes', countryCodes());
  writeModule('countries', countryOutlines());
  writeModule('rasteriser', rasteriser());
}

async function writePages() {
  const mapWorker = await bundlePage('node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs');
  const appScript = await bundlePage('web/app/main.tsx');
  writeModule('app-assets', {
    'index.html': withTranslations(read('web/app/index.html'), appScript, translations),
    'app.js': appScript,
    'app.css': await bundlePage('web/app/app.css'),
    'offline.js': read('web/app/offline.js'),
    'map-worker.js': mapWorker,
  });
  writeModule('report-assets', {
    script: await bundlePage('web/report/main.ts'),
    pageScript: await bundlePage('web/report/page.ts'),
    worker: mapWorker,
    style: await bundlePage('web/report/report.css'),
    licence: read('node_modules/maplibre-gl/LICENSE.txt'),
  });
}

async function compileLibrary() {
  const tsc = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.library.json'];
  const [status] = await once(spawn(process.execPath, tsc, { stdio: 'inherit' }), 'exit');
  if (status !== 0) throw new Error('The library did not compile');
}

async function bundleAll() {
  await writeData();
  await writePages();
  const [writeSinglePage] = await Promise.all([bundleSinglePage(translations), bundleCommand()]);
  chmodSync('dist/cli.js', 0o755);
  fillCodeCache();
  const licences = licenceNotices([...DATA_PACKAGES, ...bundledFiles]);
  writeFileSync('dist/THIRD-PARTY-LICENCES.txt', licences);
  writeSinglePage(`${read('LICENSE')}\n${licences}`);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
// The inputs are hashed first, so that a file that is saved during the build makes it stale.
const inputs = hashInputs();
rmSync('dist', { recursive: true, force: true });
mkdirSync('.built', { recursive: true });
writeMessages();
await Promise.all([compileLibrary(), bundleAll()]);
writeStamp(inputs);
