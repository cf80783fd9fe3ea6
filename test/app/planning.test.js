import { readFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openApp, PHONE } from '../support/app.js';
import { folderWith } from '../support/folder.js';
import { CHROMIUM, describeWith } from '../support/needs.js';
import { expectWithin } from '../support/study.js';

const QUAKES = 'magnitude,lon,lat,strike,return_period\n5.5,16.1,45.1,30,50\n6.3,16.1,45.1,30,500\n';

describeWith(CHROMIUM, 'seismic sources in the app', () => {
  test('one click runs the earthquakes to plan for, with the options of their run', async () => {
    const folder = folderWith({});
    const { page, link, press, sees, look, call, upload, finished, errors } = await openApp(folder, PHONE);
    await call('POST', '/buildings', { id: 'a', material: 'stone', storeys: 2, area_m2: 200, lon: 16.05, lat: 45.05 });
    const options = { sources: [await upload('quakes.csv', QUAKES)], years: 10_000, costPerM2: 1500, ground: 'C' };
    await finished((await call('POST', '/runs', options)).body);
    await page.goto(`${link.split('#')[0]}#scenarios/1`);
    await page.reload();
    await sees('Run the earthquakes to plan for');
    await look('sources-result');
    await press('Run the earthquakes to plan for');
    await sees('Earthquakes to plan for, from run 1');
    expect((await finished({ id: 2 })).problems).toBeUndefined();

    const summaryOf = (id) => JSON.parse(readFileSync(folder.path(`town.runs/${id}/results/summary.json`), 'utf8'));
    const [{ scenarios }] = summaryOf(1).eventSets;
    const { results } = summaryOf(2);
    expect(results.map(({ scenario }) => scenario)).toEqual(scenarios.map(({ name }) => name));
    expect(results).toHaveLength(2);
    for (const [i, { loss }] of results.entries()) expectWithin(loss.mean, scenarios[i].loss, 1e-6);
    expect((await call('POST', '/runs/2/scenarios')).status).toBe(409);
    rmSync(folder.path('town.runs/1'), { recursive: true });
    expect((await call('GET', '/runs/2/explain?building=a')).status).toBe(200);
    expect(errors).toEqual([]);
  });
});
