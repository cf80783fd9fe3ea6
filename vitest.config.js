import { defineConfig } from 'vitest/config';
import { BUILT, compiledLibrary } from './test/support/compiled-library.js';

/** Files that take more than about two seconds. Every other file belongs to `npm run test:fast`. */
const SLOW = [
  'test/app/*.test.js',
  'test/census/*.test.js',
  'test/database/*.test.js',
  'test/dynamics/{derive,records}.test.js',
  'test/scenarios/stations.test.js',
  'test/engine/{conditioned-fields,large,many-events,many-sites,properties}.test.js',
  'test/events/*.test.js',
  'test/faults/{app,interrupted,invariants,read-back,users-text}.test.js',
  'test/files/{check,footprints,fuzz-*,limits,recorded-defaults,saved-files,weak-headers,workbooks,xml-and-documents}.test.js',
  'test/files/{lookups,totals,units-and-marks,units-beside}.test.js',
  'test/methods/{capacity-spectrum,people,sources}.test.js',
  'test/notices/translations.test.js',
  'test/openquake/agreement.test.js',
  'test/options/{own-models,reference,spellings}.test.js',
  'test/outputs/{advice,briefing,command,comparison,lifelines,languages,report,report-layout,since,view,word,wording}.test.js',
  'test/places/{layers,maps,snapshot,systems}.test.js',
  'test/plausibility/{code-levels,one-hazard,onset}.test.js',
  'test/priorities/{annual,pitfalls,retrofit,survey}.test.js',
  'test/project/{build,core,install,manual,public,released}.test.js',
  'test/real/*.test.js',
  'test/runners/places.test.js',
  'test/scenarios/{fields,ground-motion,inspections,model-error,published-models,soil,swapped,tectonic}.test.js',
  'test/studies/{algiers,bitlis,croatia,retfala}.test.js',
  'test/taxonomy/country.test.js',
];

/** Files that replace a module. The others share their modules, and would hand these the original. */
const ISOLATED = ['test/outputs/new-analysis.test.js'];

const COMMON = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  isolate: false,
  env: {
    // Two reports of one study are compared byte by byte, and a minute may end between them.
    SOURCE_DATE_EPOCH: String(Math.floor(Date.now() / 1000)),
    // Node reads these certificates at every start, which can take a tenth of a second. Only npm needs them.
    NODE_EXTRA_CA_CERTS: '',
    REGISTRY_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS ?? '',
  },
  maxWorkers: '100%',
  server: { deps: { external: BUILT } },
  experimental: { fsModuleCache: true },
  tags: [
    { name: 'external', description: 'Needs a program or data from outside the clone.' },
    { name: 'slow', description: 'One slow test in a file of fast ones.' },
  ],
};

/** While one edits, the tests import src/ itself, so that Vitest can watch it and name its lines. */
const plugins = process.env.CI ? [compiledLibrary] : [];

export default defineConfig({
  test: {
    ...COMMON,
    globalSetup: 'scripts/test-setup.js',
    projects: [
      {
        plugins,
        test: { ...COMMON, name: 'fast', include: ['test/**/*.test.{js,ts}'], exclude: [...SLOW, ...ISOLATED] },
      },
      { plugins, test: { ...COMMON, name: 'slow', include: SLOW } },
      { test: { ...COMMON, name: 'isolated', include: ISOLATED, isolate: true } },
    ],
  },
});
