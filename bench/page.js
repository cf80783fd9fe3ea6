// 100,000 buildings under one earthquake, in dist/quakeloss.html and by the command.
// Usage: node bench/page.js [ROUNDS]. It needs Chromium, at CHROMIUM or /usr/bin/chromium.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { csv, QUAKELOSS, seededRandom, workFolder } from './measure.js';

const BUILDINGS = 100_000;
const MAX_RATIO = 2;

const folder = workFolder();
const random = seededRandom();
const position = () => `${(15.8 + 0.4 * random()).toFixed(6)},${(45.65 + 0.27 * random()).toFixed(6)}`;
const building = (i) => `${i},${position()},M${1 + (i % 6)},${1 + (i % 4)},4,200000,${250 + 50 * (i % 9)}`;
writeFileSync(join(folder, 'town.csv'), csv('id,lon,lat,typology,storeys,residents,value,vs30', BUILDINGS, building));

async function secondsOf(work) {
  const start = performance.now();
  await work();
  return Math.round(performance.now() - start) / 1000;
}

const flags = 'run town.csv --magnitude 6.2 --epicentre 16.0,45.8 --rake 0 --ground A --survey-next --out out';
const runCommand = () =>
  execFileSync(QUAKELOSS[0], [QUAKELOSS[1], ...flags.split(' ')], { cwd: folder, stdio: 'ignore' });

// The map is no part of the command's work, and an emulated graphics card would take the processor from both.
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
  args: ['--disable-3d-apis', '--disable-background-networking'],
});
const page = await browser.newPage({ offline: true });
page.setDefaultTimeout(300_000);
const press = (name) => page.getByRole('button', { name, exact: true }).click();
await page.goto(new URL('../dist/quakeloss.html', import.meta.url).href);
await page.evaluate(() => {
  window.longestMs = 0;
  const note = (list) => {
    window.longestMs = Math.max(window.longestMs, ...list.getEntries().map(({ duration }) => duration));
  };
  new PerformanceObserver(note).observe({ type: 'longtask' });
});
await page.locator('.import > .drop input').setInputFiles(join(folder, 'town.csv'));
await press('Import');
await page.getByLabel('Shaking', { exact: true }).selectOption('magnitude');
await page.getByLabel('Magnitude', { exact: true }).fill('6.2');
await page.getByLabel(/longitude/i).fill('16.0');
await page.getByLabel(/latitude/i).fill('45.8');

/** From the click to the answer, with every file written. Each run has a new worker, and reads the file again. */
async function runPage() {
  await press('Run');
  await page.waitForFunction(() => document.querySelector('.run .answer'));
}

const best = { command: Infinity, page: Infinity };
for (let round = 0; round < Number(process.argv[2] ?? 3); round++) {
  best.command = Math.min(best.command, await secondsOf(runCommand));
  best.page = Math.min(best.page, await secondsOf(runPage));
  await page.getByRole('link', { name: 'All scenarios' }).click();
}
const ratio = Number((best.page / best.command).toPrecision(3));
const longestPauseMs = await page.evaluate(() => window.longestMs);
await browser.close();
console.table([{ 'command, s': best.command, 'page, s': best.page, ratio, 'longest pause, ms': longestPauseMs }]);
if (ratio > MAX_RATIO) process.exitCode = 1;
