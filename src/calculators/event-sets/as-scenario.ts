// What an earthquake of a catalogue costs when it is run as a scenario. That can be far less than its mean in the
// catalogue: a scenario reads Hazus's curves at the median shaking, and they hold less scatter than the fields do.

import { planeAbout } from '../../domain/geometry.js';
import type { Exposure } from '../../domain/quantities.js';
import { evaluateCells, type Workload } from '../../engine/cells.js';
import { excitationUnder } from '../../engine/events/layout.js';
import { narrowedPlan } from '../../engine/narrowed-plan.js';
import { totalsBy } from '../../engine/totals.js';
import type { Catalogue } from '../../hazard/events/catalogue.js';
import { scaledRupture } from '../../hazard/events/listed-sources.js';
import { GROUND_MOTION_MODELS, loadGroundMotionModel } from '../../hazard/ground-motion/catalogue.js';
import { type GroundMotionModel, SITE_TRAITS } from '../../hazard/ground-motion/model.js';
import { withFloors } from '../../hazard/inputs/conventions.js';
import type { EarthquakeSource, WeightedModel } from '../../hazard/inputs/earthquake/earthquake.js';
import { sharedMeasures } from '../../hazard/inputs/earthquake/earthquake-shaking.js';
import type { EarthquakeSites } from '../../hazard/inputs/earthquake/earthquake-sites.js';
import { modelField } from '../../hazard/inputs/earthquake/model-fields.js';
import { defaultReachKm } from '../../hazard/options.js';
import { DISTANCE_NAMES, DISTANCES } from '../../hazard/rupture/distances.js';
import { topDepthKm } from '../../hazard/rupture/rupture.js';
import { medianOnly, remembered, type Shaking } from '../../hazard/shaking.js';
import { sum } from '../../numerics/sums.js';
import type { Calculation } from '../calculate.js';
import type { Candidate } from './planning-earthquakes.js';

/** A scenario names its models, so the branches of one become the model with its usual parameters. */
function modelsOf({ sources, tables }: Catalogue, { row }: Candidate): readonly WeightedModel[] {
  const { models } = sources.regions[row.region];
  const names = [...new Set(models.map(({ model }) => model.name))];
  if (!names.every((own) => GROUND_MOTION_MODELS.some(({ name }) => name === own))) return models;
  return names.map((name) => ({
    model: loadGroundMotionModel(name, tables) as GroundMotionModel,
    weight: sum(models.filter(({ model }) => model.name === name).map(({ weight }) => weight)),
  }));
}

function sitesOf({ sites, tables }: Catalogue, earthquake: Candidate): EarthquakeSites {
  const { count, siteOfRow, lon, lat, soils } = sites;
  const rupture = scaledRupture(earthquake, tables);
  const { toPlane } = planeAbout(rupture.epicentre);
  const points = Array.from(lon, (_, site) => toPlane(lon[site], lat[site]));
  const distances = DISTANCE_NAMES.map((name) => [name, Float64Array.from(points, DISTANCES[name](rupture))]);
  const traits = SITE_TRAITS.map((trait) => [
    trait,
    Float64Array.from(soils.ofSite, (soil) => soils.list[soil][trait]),
  ]);
  return {
    count,
    siteOfRow,
    misses: [],
    ruptures: [{ ztorKm: topDepthKm(rupture), ...Object.fromEntries(distances) }],
    vs30OfSite: Float64Array.from(soils.ofSite, (soil) => soils.list[soil].vs30),
    traits: Object.fromEntries(traits),
    vs30Origin: () => '',
  };
}

function shakingOf(catalogue: Catalogue, earthquake: Candidate, sites: EarthquakeSites): Shaking {
  const { magnitude, rake, depthKm, tectonic, epicentre } = earthquake;
  const models = modelsOf(catalogue, earthquake);
  const source: EarthquakeSource = {
    name: '',
    magnitude,
    rake,
    depthKm,
    deepestKm: depthKm,
    tectonics: { region: tectonic, from: 'option' },
    models,
    isDepthAssumed: false,
    isTakenAsGiven: true,
  };
  const { measures, periodsS, predictorsAt } = sharedMeasures(models);
  const modelled: Shaking = {
    scenario: '',
    description: '',
    earthquake: { magnitude, epicentre },
    siteCount: sites.count,
    siteOfRow: sites.siteOfRow,
    misses: [],
    isEstimate: true,
    measures,
    periodsS,
    intensityScale: models[0].model.intensityScale,
    intensityFrom: models.map(({ model }) => model.intensityFrom).find(Boolean),
    nearestKm: 0,
    field: remembered((measure) => {
      const predictors = predictorsAt(measure);
      return predictors && modelField(measure, predictors, source, sites);
    }),
  };
  const shaking = catalogue.isMedian ? medianOnly(modelled) : modelled;
  return catalogue.minimumLevels ? withFloors(shaking, catalogue.minimumLevels) : shaking;
}

/** In the units of the event loss table. `annual` is the work of the annual averages. */
function lossAsScenario(annual: Workload, exposure: Exposure, catalogue: Catalogue, earthquake: Candidate): number {
  const sites = sitesOf(catalogue, earthquake);
  const distancesKm = sites.ruptures[0].rjbKm as Float64Array;
  const reachKm = defaultReachKm(earthquake.tectonic);
  const siteOfCell = annual.cells.siteOfCell.map((site) => (distancesKm[site] <= reachKm ? site : -1));
  const excitation = excitationUnder(annual.excitation, catalogue, shakingOf(catalogue, earthquake, sites));
  const estimate = excitation.estimate && { ...excitation.estimate, isAverage: false };
  const plan = narrowedPlan({ ...annual.plan, spanYears: undefined }, []);
  const evaluation = evaluateCells(plan, { ...excitation, estimate }, { ...annual.cells, siteOfCell });
  const [{ lossRatio, lossWeight }] = totalsBy(evaluation, exposure);
  return (lossRatio ?? 0) * (lossWeight?.total ?? 0);
}

/** Settles the earthquakes for a plan by running them as scenarios. */
export function withScenariosRun(calculation: Calculation, exposure: Exposure): Calculation {
  if (calculation.kind !== 'curves') return calculation;
  const simulations = calculation.simulations.map((simulation, method) => {
    const annual = calculation.results[method].evaluation.borrow();
    const run = (earthquake: Candidate): number => lossAsScenario(annual, exposure, simulation.catalogue, earthquake);
    return { ...simulation, earthquakes: simulation.earthquakes.flatMap(({ settle }) => settle(run) ?? []) };
  });
  return { ...calculation, simulations };
}
