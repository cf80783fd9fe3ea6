import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { combinePlainly, combineQuickly } from '../../src/hazard/fields/combine.ts';
import { correlationRangeKm, periodCorrelation } from '../../src/hazard/fields/correlation.ts';
import { exactFactor, vecchiaFactor } from '../../src/hazard/fields/factors.ts';
import { BLOCK, kernelsWith } from '../../src/hazard/fields/kernel.ts';
import { findLocations } from '../../src/hazard/fields/locations.ts';
import { findNeighbours } from '../../src/hazard/fields/neighbours.ts';
import { normalsPlainly, normalsQuickly } from '../../src/hazard/fields/normals.ts';
import { FieldSpace, ResidualSampler } from '../../src/hazard/fields/sampler.ts';
import { assess } from '../../src/index.ts';
import { normalCdf, normalQuantile } from '../../src/numerics/normal.ts';
import { philox, RandomStream } from '../../src/numerics/random.ts';
import { CLI, folderWith } from '../support/folder.js';
import { dot, lognormalShares, normalMean, total } from '../support/reference.js';
import { assessFiles, CLASS_F, expectNear, expectWithin, warningCodes } from '../support/study.js';

const KM = 111.19493;
const correlationOf = (a, b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
const placesOf = (points) =>
  findLocations(...[0, 1].map((axis) => Float64Array.from(points, (point) => point[axis] / KM)));

describe('random numbers', () => {
  test("Philox gives Random123's known answers", () => {
    const out = new Uint32Array(4);
    philox(0, 0, 0, 0, 0, 0, out);
    expect([...out]).toEqual([0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8]);
    philox(0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344, 0xa4093822, 0x299f31d0, out);
    expect([...out]).toEqual([0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1]);
  });

  test('the normal quantile inverts the distribution, far into the tail', () => {
    for (const p of [1e-300, 1e-15, 1e-9, 0.001, 0.07, 0.3, 0.5, 0.975])
      expectWithin(normalCdf(normalQuantile(p)), p, 1e-12);
  });

  const drawn = (make, design, variables) => {
    const [normals, out] = [make(design), new Float32Array(variables * BLOCK)];
    const all = Array.from({ length: variables }, () => []);
    for (let block = 0; block * BLOCK < design.fields; block++) {
      normals(2, block, out);
      for (let v = 0; v < variables; v++) all[v].push(...out.subarray(v * BLOCK, (v + 1) * BLOCK));
    }
    return all.map((values) => values.slice(0, design.fields));
  };

  test.each([1, 7, 100, 257])(
    'a hypercube of %i fields takes each stratum once, and WebAssembly follows the plain path',
    (fields) => {
      expect(kernelsWith(1)).toBeDefined();
      for (const hypercube of [true, false]) {
        const [quick, plain] = [normalsQuickly, normalsPlainly].map((make) =>
          drawn(make, { fields, seed: 4e9, hypercube }, 510).flat(),
        );
        expect(quick.reduce((worst, z, i) => Math.max(worst, Math.abs(z - plain[i])), 0)).toBeLessThan(5e-6);
      }
      for (const make of [normalsQuickly, normalsPlainly]) {
        // Cut off at one sigma, 68.27 % of the distribution is left to be shared among the strata.
        const [values] = drawn((design) => make(design, 1), { fields, seed: 2, hypercube: true }, 1);
        const strata = values.map((z) => Math.floor((fields * (normalCdf(z) - 0.15865525)) / 0.68268949));
        expect(strata.sort((a, b) => a - b)).toEqual([...values.keys()]);
      }
      for (const values of drawn(normalsPlainly, { fields, seed: 1, hypercube: true }, 5))
        expect(values.map((z) => Math.floor(fields * normalCdf(z))).sort((a, b) => a - b)).toEqual([...values.keys()]);
    },
  );

  test.each([32, 200])(
    'the variables of a hypercube of %i fields are as independent as chance makes them',
    (fields) => {
      const all = drawn(normalsQuickly, { fields, seed: 1, hypercube: true }, 150);
      const pairs = all.flatMap((a, i) => all.slice(0, i).map((b) => correlationOf(a, b) * Math.sqrt(fields - 1)));
      expectNear(total(pairs) / pairs.length, 0, 0.04);
      expectNear(total(pairs.map((r) => r ** 2)) / pairs.length, 1, 0.06);
      expectNear(total(pairs.map((r) => r ** 4)) / pairs.length, 3, 0.5);
    },
  );
});

describe('correlation', () => {
  test('the published models', () => {
    expectNear(
      [Math.exp((-3 * 2) / correlationRangeKm('jayaram_baker_2009', 0.6)), periodCorrelation(0.5, 1)],
      [0.727014, 0.749021],
      1e-6,
    );
    // From OpenQuake 3.24.1's BakerJayaram2008.
    expectNear(
      [
        [0.01, 0.3],
        [0.01, 1],
        [0.05, 0.1],
        [0.1, 0.15],
      ].map(([a, b]) => periodCorrelation(a, b)),
      [0.7953519, 0.5191484, 0.9421214, 0.8843516],
      1e-6,
    );
  });

  /** The correlation that a factor really gives, from its answers to unit vectors. */
  function worstError({ count, eastKm, northKm }, factor) {
    const [combine, rows] = [
      combineQuickly(factor),
      Array.from({ length: count }, () => new Float64Array(count + BLOCK)),
    ];
    for (let first = 0; first < count; first += BLOCK) {
      const values = new Float32Array(count * BLOCK).map((_, at) =>
        Number(Math.floor(at / BLOCK) === first + (at % BLOCK)),
      );
      combine(values);
      for (let i = 0; i < count; i++) rows[i].set(values.subarray(i * BLOCK, (i + 1) * BLOCK), first);
    }
    let worst = 0;
    for (let i = 0; i < count; i += 11)
      for (let j = 0; j < count; j += 3)
        worst = Math.max(
          worst,
          Math.abs(
            dot(rows[i], rows[j]) - Math.exp((-3 * Math.hypot(eastKm[i] - eastKm[j], northKm[i] - northKm[j])) / 8.5),
          ),
        );
    return worst;
  }

  test.each([
    ['spread evenly', 1200, 0.02],
    ['in villages', 25, 0.07],
  ])("Vecchia's approximation, for 1,200 places %s, stays near the exact factor", (_, villages, tolerance) => {
    const random = new RandomStream(1, 'places');
    const centres = Array.from({ length: villages }, () => [20 * random.uniform(), 20 * random.uniform()]);
    const places = placesOf(
      Array.from({ length: 1200 }, (__, i) => centres[i % villages].map((km) => km + 0.3 * random.normal())),
    );
    const [exact, vecchia] = [exactFactor(places, 8.5), vecchiaFactor(places, findNeighbours(places), 8.5)];
    expect(worstError(places, exact)).toBeLessThan(1e-5);
    expect(worstError(places, vecchia)).toBeLessThan(tolerance);
    for (const factor of [exact, vecchia]) {
      const quick = new Float32Array(places.count * BLOCK).map(() => random.normal());
      const plain = quick.slice();
      combineQuickly(factor)(quick);
      combinePlainly(factor)(plain);
      expect(Buffer.from(quick.buffer).equals(Buffer.from(plain.buffer))).toBe(true);
    }
  });

  test('drawn residuals have the correlation in space and between periods', () => {
    const settings = {
      fields: 32_000,
      seed: 1,
      hypercube: true,
      spatial: 'jayaram_baker_2009',
      periods: 'baker_jayaram_2008',
    };
    const sampler = new ResidualSampler(
      new FieldSpace(
        placesOf([
          [0, 0],
          [2, 0],
        ]),
        10,
      ),
      [0.5, 1],
      settings,
      Infinity,
    );
    const [here, there, longer, between, betweenLonger] = [[], [], [], [], []];
    for (let block = 0; block < 1000; block++) {
      sampler.draw(block);
      const [short, long] = sampler.residuals;
      here.push(...short.within.subarray(0, BLOCK));
      there.push(...short.within.subarray(BLOCK));
      longer.push(...long.within.subarray(0, BLOCK));
      between.push(...short.between);
      betweenLonger.push(...long.between);
    }
    const found = [
      [here, there],
      [here, longer],
      [between, betweenLonger],
      [here, between],
    ].map(([a, b]) => correlationOf(a, b));
    expectNear([...found, dot(there, there) / 32_000], [Math.exp(-6 / 17.1), 0.749, 0.749, 0, 1], 0.015);
  });
});

describe('the spread of a total', () => {
  const lossAt = (z) => 1e6 * dot(lognormalShares(0.2 * Math.exp(0.5 * z), [0.2, 0.4], 0.6), [0, 0.2, 1]);
  const run = (inventory, options) =>
    assessFiles(
      { 'f.csv': CLASS_F, 's.csv': 'pga_g,sigma_ln\n0.2,0.5\n' },
      {
        inventory: inventory.map((row) => ({ typology: 'F', value: 1e6, ...row })),
        fragility: 'f.csv',
        shaking: 's.csv',
        ...options,
      },
    );

  test('one building has the percentiles of its shaking', async () => {
    const [{ loss, sampling }] = (await run([{ lon: 1, lat: 1 }], { fields: 2000, betweenShare: 0 })).results;
    expectWithin([loss.p05, loss.p50, loss.p95], [-1.6449, 0, 1.6449].map(lossAt), 0.01);
    const deviation = Math.sqrt(normalMean((z) => [lossAt(z) ** 2])[0] - 249_927 ** 2);
    expectWithin(
      [loss.mean, loss.sampledMean, loss.cov, loss.standardError],
      [249_927, 249_927, deviation / 249_927, deviation / Math.sqrt(2000)],
      0.002,
    );
    expectWithin(sampling.lossRatio.p95, loss.p95 / 1e6, 1e-6);
  });

  test('far apart, only the part between events is shared; together, all is', async () => {
    const covOf = async (step, options) =>
      (
        await run(
          Array.from({ length: 100 }, (_, i) => ({ lon: 1 + step * (i % 10), lat: 1 + step * Math.floor(i / 10) })),
          { fields: 4000, ...options },
        )
      ).results[0].loss.cov;
    const together = await covOf(0);
    const common = Math.sqrt(
      normalMean((z) => [
        (1e6 * dot(lognormalShares(0.2 * Math.exp(0.25 * z), [0.2, 0.4], Math.sqrt(0.36 + 0.1875)), [0, 0.2, 1])) ** 2,
      ])[0] /
        249_927 ** 2 -
        1,
    );
    expectWithin(
      [await covOf(1, { betweenShare: 0 }), await covOf(1, { exactUpTo: 0 })],
      [together / 10, Math.sqrt(0.99 * common ** 2 + together ** 2 / 100)],
      0.05,
    );
  });

  test('without coordinates there are no percentiles, and the mean is the same', async () => {
    const found = await run([{}]);
    expect(found.results[0].loss).toMatchObject({ mean: expect.closeTo(249_927, -1), p05: null, p50: null, p95: null });
    expect(warningCodes(found)).toContain('no-percentiles');
  });

  const TOWN = Array.from({ length: 40 }, (_, i) => ({
    lon: 16 + 0.013 * (i % 7),
    lat: 45 + 0.011 * (i % 11),
    typology: ['RC1', 'RC2', 'RC4'][i % 3],
    storeys: 2 + (i % 5),
    vs30: 250 + 20 * i,
    value: 1e5 * (1 + i),
    residents: 5,
    district: `D${i % 2}`,
  }));
  const town = (options) =>
    assess({ inventory: TOWN, magnitude: 6.5, epicentre: [16.1, 45.2], populationSize: 100, ...options });

  test.each(['macroseismic', 'capacity-spectrum', 'hazus', 'dbela'])(
    'the fields of %s average to its integrated mean, in total and by zone',
    async (method) => {
      const found = await town({ method, fields: 3000, calibration: 'none' });
      const [{ loss, deaths, sampling }] = found.results;
      for (const amount of [loss, deaths, ...sampling.damage]) {
        expectNear(amount.sampledMean, amount.mean, 3 * amount.standardError);
        expect(amount.p05 < amount.p50 && amount.p50 < amount.p95).toBe(true);
      }
      // Percentiles do not add up: the zones' worst cases do not all come at once.
      expect(total(found.zones().map((zone) => zone.loss_p95))).toBeGreaterThan(loss.p95);
    },
  );

  test('the seed changes the percentiles and never the mean; the order of the rows changes neither', async () => {
    const [first, reordered, reseeded] = (
      await Promise.all(
        [{}, { inventory: TOWN.toReversed() }, { seed: 2 }].map((options) => town({ exactUpTo: 10, ...options })),
      )
    ).map(({ results }) => results[0].loss);
    expect(reordered).toEqual(first);
    expect([reseeded.mean === first.mean, reseeded.p95 === first.p95]).toEqual([true, false]);
  });

  test('without WebAssembly, every field has the same totals', () => {
    const rows = TOWN.flatMap((row, i) =>
      ['M1', 'M5', 'RC1'].slice(i % 3).map((typology) => ({ ...row, id: `${i}${typology}`, typology })),
    );
    const curves = ['M1,pga_g,0.1', 'M5,pga_g,0.2', 'RC1,sa_1_g,0.3'].map((curve) => `${curve},0.6,complete,1`);
    const folder = folderWith({
      'town.csv': `${Object.keys(rows[0])}\n${rows.map(Object.values).join('\n')}\n`,
      'curves.csv': `class,measure,median,beta,state,loss_ratio\n${curves.join('\n')}\n`,
    });
    const command = 'run town.csv --magnitude 6.5 --epicentre 16.1,45.2 --fields 70 --formats csv --out out';
    for (const method of ['--method macroseismic', '--fragility curves.csv']) {
      const [quick, plain] = [[], ['--import', 'data:text/javascript,delete globalThis.WebAssembly']].map((node) => {
        const args = [...node, CLI, ...`${command} ${method}`.split(' ')];
        execFileSync(process.execPath, args, { cwd: folder.root, stdio: 'pipe' });
        return folder.csv('out/fields.csv').map(({ loss }) => loss);
      });
      expect([quick.length, quick.join() === plain.join()]).toEqual([70, false]);
      for (const [f, loss] of quick.entries()) expectWithin(loss, plain[f], 1e-4);
    }
  });

  test('the command gives the range, writes each field, and repeats itself', () => {
    const folder = folderWith({ 'town.csv': `${Object.keys(TOWN[0])}\n${TOWN.map(Object.values).join('\n')}\n` });
    const { stdout } = folder.cli(
      'run',
      'town.csv',
      '--scenario',
      'north: --magnitude 6.5 --epicentre 16.1,45.2',
      '--fields',
      '50',
      '--out',
      'out',
    );
    expect(stdout).toMatch(/nine times in ten, .* to .* deaths?/);
    expect(folder.csv('out/fields.csv')).toHaveLength(50);
    for (const text of ['Histogram of the loss', 'Chance of exceeding a loss', 'The median shaking'])
      expect(folder.read('out/report.html')).toContain(text);
    folder.cli('run', 'out/study.yaml', '--out', 'again');
    expect(folder.read('again/summary.json')).toBe(folder.read('out/summary.json'));
  });
});
