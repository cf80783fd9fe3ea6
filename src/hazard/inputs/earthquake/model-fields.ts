// One measure at every site of an earthquake: a branch for each model and each rupture, and the mixture of them.

import type { Measure } from '../../../domain/measures.js';
import { INTENSITY, measureLabel, toAxis } from '../../../domain/measures.js';
import { once } from '../../../domain/once.js';
import { InputError } from '../../../notices/input-error.js';
import { say } from '../../../notices/say.js';
import { isSmooth, type Profile } from '../../distance-nodes.js';
import { GROUND_MOTION_MODELS } from '../../ground-motion/catalogue.js';
import type { GroundMotionModel } from '../../ground-motion/model.js';
import type { Predictor } from '../../ground-motion/predictors.js';
import { blankMotion } from '../../ground-motion/predictors.js';
import { mixture } from '../../mixture.js';
import { DISTANCE_NAMES } from '../../rupture/distances.js';
import type { ShakingField } from '../../shaking.js';
import { writeTraits } from '../../sites/site-traits.js';
import type { EarthquakeSource } from './earthquake.js';
import type { EarthquakeSites, RuptureAtSites } from './earthquake-sites.js';
import { explainInputs, explainMedian } from './explain-shaking.js';

/** Up to so many sites times ruptures, every prediction is kept, because few sites serve many rows. */
const MAX_KEPT_SITES = 20_000;
/** Up to so many, the medians are kept, because each conversion and the fields read them again. They take 8 bytes each. */
const MAX_KEPT_MEDIANS = 2_000_000;

// What is kept of a site.
const SITE = 0;
const MEDIAN = 1;
const SIGMA = 2;
const TAU = 3;
const SLOT_SIZE = 4;

interface BranchInputs {
  readonly source: EarthquakeSource;
  readonly sites: EarthquakeSites;
  readonly rupture: RuptureAtSites;
  readonly model: GroundMotionModel;
  readonly predict: Predictor;
}

/** A model of the user's own may have steps in the distance, or no value at none. */
function profileOf({ sites: { nodes }, rupture, model }: BranchInputs, modelIndex: number): Profile | undefined {
  const [distance, ...others] = DISTANCE_NAMES.filter((name) => model.requires.includes(name));
  const kmOfSite = others.length === 0 && rupture[distance];
  if (!nodes || !kmOfSite || !GROUND_MOTION_MODELS.some(({ name }) => name === model.name)) return undefined;
  return { nodes, kmOfSite, model: modelIndex, ruptures: `${distance} ${rupture.ztorKm}` };
}

function followsNodes({ measure, median, sigma }: ShakingField, { nodes }: Profile): boolean {
  return isSmooth(nodes, (site) => toAxis(measure, median(site)) + (sigma?.(site) ?? 0));
}

function branchField(measure: Measure, inputs: BranchInputs, profile: Profile | undefined): ShakingField {
  const { source, sites, rupture, model, predict } = inputs;
  const { magnitude, rake, depthKm } = source;
  const { ztorKm, rjbKm, rrupKm, rhypoKm } = rupture;
  const { vs30OfSite, traits } = sites;
  const hasTraits = Object.keys(traits).length > 0;
  const { totalSigmaOnly } = model;
  const isIntensity = measure === INTENSITY;
  const unset = Number.NaN;
  const context = {
    magnitude,
    rake,
    depthKm,
    ztorKm,
    rjbKm: unset,
    rrupKm: unset,
    rhypoKm: unset,
    vs30: unset,
    vs30Measured: unset,
    attenuationRegion: unset,
    backarc: unset,
    xvfKm: unset,
  };
  // Without any columns, this writes the defaults of all sites.
  writeTraits(traits, 0, context);
  const motion = blankMotion();

  // Many sites are read in their order, so it is enough to keep the last one.
  const keepsAll = !profile && sites.count * sites.ruptures.length <= MAX_KEPT_SITES;
  const stride = keepsAll ? SLOT_SIZE : 0;
  // A field that is never read takes no memory.
  let kept: Float64Array | undefined;

  function predictInto(values: Float64Array, slot: number, site: number): void {
    const node = site - sites.count;
    const nodes = node >= 0 ? profile?.nodes : undefined;
    if (rjbKm) context.rjbKm = nodes ? nodes.kmOfNode[node] : rjbKm[site];
    if (rrupKm) context.rrupKm = nodes ? nodes.kmOfNode[node] : rrupKm[site];
    if (rhypoKm) context.rhypoKm = nodes ? nodes.kmOfNode[node] : rhypoKm[site];
    const ofSoil = nodes ? nodes.siteOfNode[node] : site;
    context.vs30 = vs30OfSite[ofSoil];
    if (hasTraits) writeTraits(traits, ofSoil, context);
    predict(context, motion);
    const sigma = totalSigmaOnly ? motion.sigma : Math.sqrt(motion.tau ** 2 + motion.phi ** 2);
    if (!Number.isFinite(motion.mean + sigma))
      throw new InputError(say('gmm.no-number', { model: model.name, measure: measureLabel(measure) }));
    values[slot + SITE] = site;
    values[slot + MEDIAN] = isIntensity ? motion.mean : Math.exp(motion.mean);
    values[slot + SIGMA] = sigma;
    values[slot + TAU] = motion.tau;
  }

  function valueAt(site: number, which: number): number {
    kept ??= new Float64Array(SLOT_SIZE * (keepsAll ? sites.count : 1)).fill(-1);
    const slot = stride * site;
    if (kept[slot + SITE] !== site) predictInto(kept, slot, site);
    return kept[slot + which];
  }

  let medians: Float64Array | undefined;

  function keptMedian(site: number): number {
    medians ??= new Float64Array(sites.count);
    medians[site] ||= valueAt(site, MEDIAN);
    return medians[site];
  }

  /** A sigma that is the same at every site is predicted once. */
  function readerOfSigma(which: number): (site: number) => number {
    if (!model.steadySigma) return (site) => valueAt(site, which);
    let steady: number | undefined;
    return (site) => {
      steady ??= valueAt(site, which);
      return steady;
    };
  }

  const keepsMedians =
    !keepsAll && !profile && model.steadySigma && sites.count * sites.ruptures.length <= MAX_KEPT_MEDIANS;
  return {
    measure,
    component: model.component,
    median: keepsMedians ? keptMedian : (site) => valueAt(site, MEDIAN),
    sigma: readerOfSigma(SIGMA),
    between: totalSigmaOnly ? undefined : readerOfSigma(TAU),
    steadySigma: model.steadySigma,
    profile,
    explain: () => [],
  };
}

/** `predictors` has one for each of the earthquake's models. */
export function modelField(
  measure: Measure,
  predictors: readonly Predictor[],
  source: EarthquakeSource,
  sites: EarthquakeSites,
): ShakingField {
  const { models } = source;
  const smoothness = new Map<string, boolean>();
  const fieldsByModel = models.map(({ model }, m) =>
    sites.ruptures.map((rupture) => {
      const inputs = { source, sites, rupture, model, predict: predictors[m] };
      const profile = profileOf(inputs, m);
      const field = branchField(measure, inputs, profile);
      const canFollow = profile && once(smoothness, `${m} ${profile.ruptures}`, () => followsNodes(field, profile));
      return canFollow || !profile ? field : branchField(measure, inputs, undefined);
    }),
  );
  const branches = fieldsByModel.flatMap((fields, m) =>
    fields.map((field) => ({ weight: models[m].weight / fields.length, field })),
  );
  return {
    ...(branches.length > 1 ? mixture(measure, branches, sites.count) : branches[0].field),
    explain: (site) => [
      ...explainInputs(source, sites, site),
      ...models.map((weighted, m) => explainMedian(source, weighted, fieldsByModel[m], site)),
    ],
  };
}
