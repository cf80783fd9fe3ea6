// The values of the places, for a map on which one can be picked.

import { byRow, type RowLayer } from '../../../domain/view/row-layers.js';
import { say } from '../../../notices/say.js';
import type { RankedPlace, Ranking } from '../ranking.js';
import { DAMAGED_DWELLINGS, PGA_ON_ROCK, RISK_INDEX } from './tables.js';

export function rankingLayers({ places, basis }: Ranking): RowLayer[] {
  const valuesOf = (valueAt: (own: RankedPlace) => number | undefined): Float64Array =>
    byRow(places.length, (row) => valueAt(places[row]) ?? Number.NaN);
  const ofIndex: RowLayer[] = [
    { title: RISK_INDEX, values: valuesOf(({ risk }) => risk), isLead: true },
    { title: PGA_ON_ROCK, values: valuesOf(({ pgaG }) => pgaG) },
  ];
  if (!basis) return ofIndex;
  return [
    ...ofIndex,
    {
      title: say('rank-view.share-map'),
      values: valuesOf(({ damage }) => damage?.share),
      isRatio: true,
      scale: 'share',
    },
    { title: DAMAGED_DWELLINGS, values: valuesOf(({ damage }) => damage?.dwellings) },
  ];
}
