// Small jobs with seismic sources. bench/source-fixtures.js runs them through OpenQuake for expected.json.
import { continuous, exposureModel, fragilityModel, ini, STATES } from '../support/nrml.js';
import {
  areaSource,
  CRUST,
  characteristicFault,
  complexFault,
  complexGeometry,
  gutenbergRichter,
  incremental,
  logicTree,
  multiPointSource,
  ofRegion,
  pointSource,
  simpleFault,
  simpleGeometry,
  sourceModel,
  vulnerabilityModel,
} from '../support/sources.js';

const LAW = gutenbergRichter(3.9, 1, 5, 7);
const RARE = incremental(6.1, 0.4, '0.004 0.002 0.001');
export const AREA = areaSource('area', '15.6 45.3 16.5 45.2 16.6 45.9 16.1 45.7 15.7 46', LAW);
const TRACE = '15.8 45.3 16.05 45.42 16.4 45.45';
export const FAULT = simpleFault('fault', TRACE, RARE);
export const POINT = pointSource('point', '16.1 45.6', LAW);
const CURVED = complexGeometry(
  '15.7 45.8 2 16.1 45.85 3 16.5 45.8 2',
  '15.7 45.68 8 16.5 45.66 9',
  '15.72 45.55 22 16.5 45.5 24',
);
const corner = (name, lon, lat, depth) => `<${name} lon="${lon}" lat="${lat}" depth="${depth}"/>`;
const plane = (west, east, lat) =>
  `<planarSurface>${corner('topLeft', west, lat, 2)}${corner('topRight', east, lat, 2)}${corner('bottomLeft', west, lat - 0.05, 14)}${corner('bottomRight', east, lat - 0.05, 14)}</planarSurface>`;
const MULTI = `<multiMFD kind="incrementalMFD" size="2"><bin_width>0.5</bin_width><min_mag>5.2 5.7</min_mag>
<occurRates>0.02 0.006 0.002 0.005 0.001</occurRates><lengths>3 2</lengths></multiMFD>`;
const ARBITRARY = '<arbitraryMFD><occurRates>0.003 0.001</occurRates><magnitudes>6.43 6.9</magnitudes></arbitraryMFD>';

const OF_SOURCES = {
  sites: '15.9 45.35, 16.0 45.5, 16.9 45.6',
  reference_vs30_value: 450,
  source_model_logic_tree_file: 'tree.xml',
  gsim: 'AkkarEtAlRjb2014',
  rupture_mesh_spacing: 1,
  width_of_mfd_bin: 0.2,
  area_source_discretization: 5,
  pointsource_distance: 1000,
  truncation_level: 3,
  maximum_distance: 150,
};
const ONE_MODEL = logicTree(['uncertaintyType="sourceModel"', { 'sources.xml': 1 }]);

const classical = (sources, keys = {}, files = {}) => ({
  'sources.xml': sourceModel(sources),
  'tree.xml': ONE_MODEL,
  'job.ini': ini({
    calculation_mode: 'classical',
    ...OF_SOURCES,
    investigation_time: 50,
    intensity_measure_types_and_levels: '{"PGA": logscale(0.02, 1, 6), "SA(1.0)": [0.02, 0.05, 0.1, 0.2, 0.4, 0.6]}',
    ...keys,
  }),
  ...files,
});

export const CLASSICAL_JOBS = {
  'a point, with maps and spectra': classical([POINT], { poes: '0.1 0.02', uniform_hazard_spectra: true }),
  'a point whose hypocentre shifts': classical(
    [POINT],
    {
      shift_hypo: true,
      gsim: 'KothaEtAl2020ESHM20',
      site_model_file: 'sites.csv',
      sites: undefined,
      reference_vs30_value: undefined,
    },
    { 'sites.csv': 'lon,lat,vs30,vs30measured,region\n16,45.5,400,1,2\n16.3,45.6,800,0,0\n' },
  ),
  'several points': classical([multiPointSource('points', '15.9 45.6 16.4 45.4', MULTI)]),
  'an area, cut by magnitude and distance': classical([AREA], {
    minimum_magnitude: 5.4,
    maximum_distance: '[(5, 30), (7, 100)]',
  }),
  'a simple fault': classical([FAULT]),
  'a complex fault': classical([complexFault('slab', CURVED, RARE)], { complex_fault_mesh_spacing: 3 }),
  'characteristic faults': classical([
    characteristicFault('planes', plane(15.8, 16, 45.6) + plane(16.05, 16.3, 45.62), ARBITRARY),
    characteristicFault('simple', simpleGeometry(TRACE), RARE),
  ]),
  'logic trees': classical(
    { [CRUST]: [POINT], 'Stable Shallow Crust': [FAULT] },
    { gsim: undefined, gsim_logic_tree_file: 'gmm.xml', quantiles: 0.8 },
    {
      'other.xml': sourceModel([pointSource('other', '16.3 45.4', LAW)]),
      'more.xml': sourceModel([pointSource('more', '15.7 45.4', LAW)]),
      'tree.xml': logicTree(
        ['uncertaintyType="sourceModel"', { 'sources.xml': 0.7, 'other.xml': 0.3 }],
        [
          'uncertaintyType="abGRAbsolute" applyToSources="point" applyToBranches="s0b0"',
          { '3.9 1': 0.5, '3.6 0.9': 0.5 },
        ],
        [
          'uncertaintyType="maxMagGRRelative" applyToSources="point" applyToBranches="s1b0 s1b1"',
          { '+0.4': 0.6, '-0.2': 0.4 },
        ],
        ['uncertaintyType="bGRRelative" applyToSources="other" applyToBranches="s0b1"', { '+0.1': 0.5, '-0.1': 0.5 }],
      ),
      'gmm.xml': logicTree(
        [ofRegion(CRUST), { AkkarEtAlRjb2014: 0.6, BooreEtAl2014: 0.4 }],
        [ofRegion('Stable Shallow Crust'), { BindiEtAl2011: 1 }],
      ),
    },
  ),
};

const asset = (i) =>
  `a${i},${(16 + 0.02 * (i % 3)).toFixed(2)},45.5,${i % 2 ? 'brick' : 'frame'},${1 + i},${2e5 + 1e5 * i},D${i % 2},P${i % 3}`;
const LEVELS = [0.05, 0.1, 0.2, 0.4, 0.8, 1.6];

const eventBased = (keys, files) => ({
  'sources.xml': sourceModel([AREA, FAULT]),
  'tree.xml': ONE_MODEL,
  'assets.csv': `id,lon,lat,taxonomy,number,structural,district,policy\n${[0, 1, 2, 3, 4, 5].map(asset).join('\n')}\n`,
  'exposure.xml': exposureModel(
    '<conversions><costTypes><costType name="structural" type="aggregated" unit="EUR"/></costTypes></conversions><occupancyPeriods></occupancyPeriods><tagNames>district policy</tagNames><assets>assets.csv</assets>',
  ),
  'job.ini': ini({
    ...OF_SOURCES,
    sites: undefined,
    investigation_time: 1,
    ses_per_logic_tree_path: 200_000,
    exposure_file: 'exposure.xml',
    return_periods: '[50, 200, 1000]',
    aggregate_by: 'district',
    ...keys,
  }),
  ...files,
});

/** The costs of a class follow different measures, and one of them scatters. */
const ofSeveralCosts = (insurance) => {
  const job = eventBased(
    {
      calculation_mode: 'event_based_risk',
      structural_vulnerability_file: 'structural.xml',
      nonstructural_vulnerability_file: 'nonstructural.xml',
      contents_vulnerability_file: 'contents.xml',
      insurance_csv: insurance,
      minimum_intensity: 0.12,
    },
    {
      'building.csv': 'policy,deductible,insurance_limit\nP0,0.02,0.3\nP1,0.1,1\nP2,0,0.05\n',
      'contents.csv': 'policy,deductible,insurance_limit\nP0,0.01,0.1\nP1,0.03,0.5\nP2,0,1\n',
    },
  );
  const costs = {
    structural: {
      brick: ['PGA', LEVELS, [0.01, 0.04, 0.15, 0.4, 0.8, 1]],
      frame: ['SA(0.3)', LEVELS, [0, 0.005, 0.02, 0.08, 0.3, 0.7]],
    },
    nonstructural: {
      brick: ['SA(0.3)', LEVELS, [0.01, 0.03, 0.08, 0.2, 0.4, 0.6], 0.5],
      frame: ['PGA', LEVELS, [0.01, 0.05, 0.1, 0.3, 0.5, 0.6]],
    },
    contents: {
      brick: ['PGA', LEVELS, [0.01, 0.03, 0.1, 0.2, 0.4, 0.6]],
      frame: ['PGA', LEVELS, [0.01, 0.02, 0.06, 0.1, 0.3, 0.5]],
    },
  };
  for (const [cost, functions] of Object.entries(costs))
    job[`${cost}.xml`] = vulnerabilityModel(functions).replace('"structural"', `"${cost}"`);
  const assets = [0, 1, 2, 3, 4, 5].map((i) => `${asset(i)},${9e5 - 1e5 * i},150000`);
  return {
    ...job,
    'assets.csv': `id,lon,lat,taxonomy,number,structural,district,policy,nonstructural,contents\n${assets.join('\n')}\n`,
    'exposure.xml': job['exposure.xml'].replace(/<costType .*?>/, (tag) =>
      Object.keys(costs)
        .map((cost) => tag.replace('structural', cost))
        .join(''),
    ),
  };
};

export const EVENT_JOBS = {
  'event-based risk with insurance of several costs': ofSeveralCosts(
    "{'structural+nonstructural': 'building.csv', 'contents': 'contents.csv'}",
  ),
  'event-based risk with insurance': eventBased(
    {
      calculation_mode: 'event_based_risk',
      structural_vulnerability_file: 'vulnerability.xml',
      insurance_csv: "{'structural': 'policies.csv'}",
      aggregate_loss_curves_types: 'ep, aep, oep',
      minimum_intensity: 0.12,
    },
    {
      'policies.csv': 'policy,deductible,insurance_limit\nP0,0.02,0.3\nP1,0.1,1\nP2,0,0.05\n',
      'vulnerability.xml': vulnerabilityModel({
        brick: ['PGA', LEVELS, [0.01, 0.04, 0.15, 0.4, 0.8, 1]],
        frame: ['SA(0.3)', LEVELS, [0, 0.005, 0.02, 0.08, 0.3, 0.7]],
      }),
    },
  ),
  'event-based damage': eventBased(
    {
      calculation_mode: 'event_based_damage',
      structural_fragility_file: 'fragility.xml',
      consequence_file: "{'taxonomy': 'consequences.csv'}",
      risk_investigation_time: 5,
      ground_motion_correlation_model: 'JB2009',
      ground_motion_correlation_params: '{"vs30_clustering": True}',
    },
    {
      'fragility.xml': fragilityModel('structural', [
        continuous('brick', 'PGA', [0.1, 0.2, 0.35, 0.6], 0.6),
        continuous('frame', 'PGA', [0.2, 0.4, 0.7, 1.1], 0.5),
      ]),
      'consequences.csv': `risk_id,consequence,${STATES}\nbrick,losses,0.03,0.15,0.5,1\nframe,losses,0.02,0.1,0.4,1\n`,
    },
  ),
};

/** The mean ratios level off, so the scatter about them decides the rare losses. */
const withScatter = (correlation) => ({
  ...eventBased(
    {
      calculation_mode: 'event_based_risk',
      structural_vulnerability_file: 'vulnerability.xml',
      insurance_csv: "{'structural': 'policies.csv'}",
      asset_correlation: correlation,
      ses_per_logic_tree_path: 100_000,
    },
    {
      'policies.csv': 'policy,deductible,insurance_limit\nP0,0.02,0.3\nP1,0.1,1\nP2,0,0.05\n',
      'vulnerability.xml': vulnerabilityModel({
        brick: ['PGA', LEVELS, [0.02, 0.05, 0.07, 0.08, 0.09, 0.1], 1.5],
        frame: ['PGA', LEVELS, [0.01, 0.03, 0.04, 0.05, 0.06, 0.07], 1],
      }),
    },
  ),
  'sources.xml': sourceModel([POINT]),
});

export const SCATTER_JOBS = { 'independent loss ratios': withScatter(0), 'correlated loss ratios': withScatter(1) };
