// dist/quakeloss.html: the engine, the app's components and the examples in one file.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { bundleEngine, bundlePage } from './bundles.js';
import { withTranslations } from './languages.js';

const read = (path) => readFileSync(path, 'utf8');

function examples() {
  const names = readdirSync('examples').filter((name) => existsSync(`examples/${name}/study.yaml`));
  const filesOf = (name) => {
    const files = readdirSync(`examples/${name}`, { withFileTypes: true }).filter((entry) => entry.isFile());
    return files.map((file) => [file.name, read(`examples/${name}/${file.name}`)]);
  };
  return JSON.stringify(Object.fromEntries(names.map((name) => [name, Object.fromEntries(filesOf(name))])));
}

async function packed([name, content]) {
  const bytes = await promisify(gzip)(await content, { level: 4 });
  return `<script type="text/plain" id="packed-${name}">${bytes.toString('base64')}</script>`;
}

/** It names no host, so the browser itself keeps the page and its workers off the network. */
function policyFor(loader) {
  return [
    "default-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(loader).digest('base64')}' blob: 'wasm-unsafe-eval'`,
    // On a page from disk, MapLibre starts its worker from a data URL.
    'worker-src blob: data:',
    'connect-src blob: data:',
    'img-src blob: data:',
    "style-src 'unsafe-inline'",
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
}

/** Gives the function that writes the page, since the licences are known only when all bundles are made. */
export async function bundleSinglePage(translations) {
  const screens = bundlePage('web/page/main.tsx');
  const parts = {
    screens,
    engine: bundleEngine(),
    solver: readFileSync('node_modules/highs/build/highs.wasm'),
    'map-worker': (await import('../.built/report-assets.js')).default.worker,
    examples: examples(),
  };
  const loader = await bundlePage('web/page/loader.ts');
  const head = [
    `<style>${await bundlePage('web/page/page.css')}</style>`,
    ...(await Promise.all(Object.entries(parts).map(packed))),
    `<script type="module">${loader}</script>`,
  ];
  const page = withTranslations(read('web/page/index.html'), await screens, translations)
    .replace('POLICY', policyFor(loader))
    .replace('<!-- parts -->', () => head.join('\n'));
  return (licences) =>
    writeFileSync('dist/quakeloss.html', `${page}<!--\n${licences.replace(/--!?>/g, '-- >')}\n-->\n`);
}
