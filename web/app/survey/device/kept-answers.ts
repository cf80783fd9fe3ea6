// The server's answers that a surveyor needs without a connection: the facts of the stock, and the map of the survey.

import type { MapView } from '../../../../src/commands/app/map-view.js';
import { doWithout, keep, loadKept } from './storage.js';

type Feature = MapView['features'][number];

export const SURVEY_COLOURS = 'colour=status';
const KEPT_WHOLE = ['/stock', '/districts'];
const MAX_KEPT_FEATURES = 8000;

/** The test of whether a feature is in view, if the path asks for the map of the survey without any filter. */
function windowOf(path: string): ((feature: Feature) => boolean) | undefined {
  if (!path.startsWith('/map?')) return undefined;
  const query = new URLSearchParams(path.slice(path.indexOf('?')));
  const [west, south, east, north] = (query.get('bbox') ?? '').split(',').map(Number);
  query.delete('bbox');
  if (String(query) !== SURVEY_COLOURS) return undefined;
  return ({ properties: { at } }) => at[0] >= west && at[0] <= east && at[1] >= south && at[1] <= north;
}

async function keepMap(view: MapView, isInView: (feature: Feature) => boolean): Promise<void> {
  const name = view.isGrouped ? 'overview' : 'map';
  const earlier = await loadKept<MapView>('answers', name);
  const elsewhere = earlier?.features.filter((feature) => !isInView(feature)) ?? [];
  const features = [...view.features, ...elsewhere].slice(0, MAX_KEPT_FEATURES);
  await keep('answers', [[name, { ...view, features }]]);
}

let keeping: Promise<void> = Promise.resolve();

/** Each view of the map is added to those before it, one at a time. */
export function keepAnswer(path: string, answer: unknown): Promise<void> {
  const isInView = windowOf(path);
  if (isInView) keeping = keeping.then(() => keepMap(answer as MapView, isInView)).catch(doWithout);
  return KEPT_WHOLE.includes(path) ? keep('answers', [[path, answer]]).catch(doWithout) : keeping;
}

export async function loadKeptAnswer(path: string): Promise<unknown> {
  if (KEPT_WHOLE.includes(path)) return loadKept('answers', path);
  const isInView = windowOf(path);
  if (!isInView) return undefined;
  const map = await loadKept<MapView>('answers', 'map');
  return map?.features.some(isInView) ? map : ((await loadKept('answers', 'overview')) ?? map);
}
