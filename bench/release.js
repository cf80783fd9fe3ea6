// The commands that users type, beside another build of quakeloss.
// Usage: node bench/release.js PEER_DIST [five] [intensity] [earthquake] [methods] [million] [job]
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeCityJob } from './city-job.js';
import { compare, csv, QUAKELOSS, seededRandom, workFolder } from './measure.js';

const [peer, ...chosen] = process.argv.slice(2);
if (!peer) throw new Error('Give the dist folder of the build to compare with.');
const folder = workFolder();
const random = seededRandom();
const between = (low, high) => (low + (high - low) * random()).toFixed(5);
const TYPOLOGIES = ['M1', 'M3', 'M5', 'M6', 'M7', 'RC1', 'RC2', 'RC4'];

const building = (i) =>
  [i, between(18.6, 18.8), between(45.5, 45.6), TYPOLOGIES[i % TYPOLOGIES.length], 1 + (i % 5), 500_000, 8].join();
const town = (buildings) => csv('id,lon,lat,typology,storeys,value,residents', buildings, building);

function townOf(buildings) {
  writeFileSync(join(folder, 'town.csv'), town(buildings));
  return 'town.csv';
}

function cityJob() {
  writeCityJob(join(folder, 'job'), { assets: 100_000, sites: 2000, fields: 1000, isCorrelated: true });
  return 'job/job.ini';
}

const EARTHQUAKE = ['--magnitude', '6.2', '--epicentre', '18.8,45.6'];
const WORK = {
  five: { study: () => [townOf(5), '--intensity', '8'], rounds: 9 },
  intensity: { study: () => [townOf(100_000), '--intensity', '8'] },
  earthquake: { study: () => [townOf(100_000), ...EARTHQUAKE] },
  methods: {
    study: () => [townOf(100_000), ...EARTHQUAKE, '--method', 'macroseismic,capacity-spectrum,hazus'],
    rounds: 1,
  },
  million: { study: () => [townOf(1_000_000), ...EARTHQUAKE, '--workers', '2'], rounds: 1 },
  job: { study: () => [cityJob()] },
};
const BUILDS = { own: QUAKELOSS, peer: [process.execPath, resolve(peer, 'cli.js')] };
const BARE_NODE = { name: 'node -e 0', command: [process.execPath, '-e', '0'] };

for (const work of chosen.length > 0 ? chosen : Object.keys(WORK)) {
  const { study, rounds } = WORK[work];
  const options = study();
  const commands = Object.entries(BUILDS).map(([name, program]) => ({
    name: `${work}: ${name}`,
    command: [...program, 'run', ...options, '--out', name],
    makes: name,
  }));
  compare(folder, work === 'five' ? [BARE_NODE, ...commands] : commands, rounds);
}
