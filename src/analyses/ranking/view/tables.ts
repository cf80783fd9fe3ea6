import { PGA } from '../../../domain/measures.js';
import { once } from '../../../domain/once.js';
import { type Blocks, heading, moreNote, note } from '../../../domain/view/blocks.js';
import { measureTitle } from '../../../domain/view/chart.js';
import { colourClassesOf } from '../../../domain/view/colour-classes.js';
import { legend } from '../../../domain/view/legend.js';
import {
  exact,
  type Format,
  fixed,
  percent,
  rounded,
  significant,
  twoDecimals,
} from '../../../domain/view/numerals.js';
import { AGES, spread } from '../../../domain/view/palette.js';
import {
  known,
  minor,
  nameColumn,
  sharesBar,
  sizeBar,
  styled,
  type Table,
  type TableCell,
  type TableColumn,
  table,
  textColumn,
} from '../../../domain/view/table.js';
import { joined, type Text } from '../../../notices/notice.js';
import { say } from '../../../notices/say.js';
import { lastAtOrBelow } from '../../../numerics/interpolation.js';
import { sum } from '../../../numerics/sums.js';
import { bandTitle } from '../band-title.js';
import type { Calibration } from '../calibration.js';
import type { RankedPlace, Ranking, Standing } from '../ranking.js';
import { describeWhatIf } from '../tables.js';
import { normalised } from '../weights.js';

const MAX_ROWS = 1200;
const MAX_WHAT_IFS = 40;
const MAX_COUNTIES = 60;

export const PLACE = say('rank-view.place');
export const DWELLINGS = say('rank-view.dwellings');
export const VULNERABILITY = say('rank-view.vulnerability');
export const RISK_INDEX = say('rank-view.risk-index');
export const DAMAGED_DWELLINGS = say('rank-view.damaged-dwellings');
export const PGA_ON_ROCK = say('view.pga-on-rock');
const COUNTY = say('rank-view.county');

const threeDecimals: Format = (value) => fixed(value, 3);

/** A cell that sorts by its number. */
function sortable(value: number | undefined, format: Format): TableCell {
  const text = known(value, format);
  return text && styled(text, { sortBy: value });
}

const STANDING: readonly TableColumn<Standing>[] = [
  textColumn(PLACE, ({ place }) => styled(place.name, { style: 'unbroken', maxLength: 40 })),
  minor(textColumn(COUNTY, ({ place }) => place.county ?? null)),
  { title: measureTitle(PGA), cell: ({ pgaG }) => sortable(pgaG, threeDecimals) },
  { title: say('rank-view.hazard-factor'), cell: ({ hazardFactor }) => sortable(hazardFactor, threeDecimals) },
  { title: VULNERABILITY, cell: ({ vulnerability }) => sortable(vulnerability, threeDecimals) },
  { title: RISK_INDEX, cell: ({ risk }) => sortable(risk, threeDecimals) },
  { title: say('rank-view.damaged-share'), cell: ({ damage }) => sortable(damage?.share, percent) },
  { title: DAMAGED_DWELLINGS, cell: ({ damage }) => sortable(damage?.dwellings, rounded) },
];

/** A rank is an ordinal, and has no marks between its digits. */
const rankWithRange = ({ rank, rankRange }: RankedPlace): string =>
  rankRange && rankRange[0] < rankRange[1] ? `${rank} (${rankRange.join('–')})` : String(rank);

export function placesTable(places: readonly RankedPlace[]): Table | undefined {
  return table(places, [
    { title: say('rank-view.rank-and-range'), cell: (own) => sortable(own.rank, () => rankWithRange(own)) },
    ...STANDING,
    { title: say('rank-view.rank-by-share'), isMinor: true, cell: ({ shareRank }) => sortable(shareRank, String) },
    { title: say('rank-view.rank-by-count'), isMinor: true, cell: ({ countRank }) => sortable(countRank, String) },
  ]);
}

export function allPlacesTable({ places }: Ranking): Blocks {
  // A long table keeps the first places of each of the three rankings.
  const isAmongFirst = ({ rank, shareRank, countRank }: RankedPlace): boolean =>
    [rank, shareRank, countRank].some((own) => own <= MAX_ROWS / 3);
  const shown = places.length <= MAX_ROWS ? places : places.filter(isAmongFirst).slice(0, MAX_ROWS);
  const all = placesTable(shown);
  return [all && { ...all, isSortable: true }, moreNote(places.length, shown.length, 'ranking.csv')];
}

export function whatIfPlaces({ whatIfs }: Ranking, maxPlaces: number): Table | undefined {
  const rows = whatIfs
    .slice(0, MAX_WHAT_IFS)
    .flatMap((whatIf) => whatIf.places.slice(0, maxPlaces).map((own) => ({ ...own, name: describeWhatIf(whatIf) })));
  return table(rows, [
    nameColumn(say('rank-view.what-if')),
    { title: say('rank-view.rank'), cell: ({ rank }) => String(rank) },
    ...STANDING,
  ]);
}

export function agesByCounty({ places, calibration: { bands } }: Ranking): Blocks {
  const totalsOf = (members: readonly RankedPlace[]): number[] =>
    bands.map((_, k) => sum(members.map(({ counts }) => counts[k])));
  const byCounty = new Map<string, RankedPlace[]>();
  for (const own of places) if (own.place.county) once(byCounty, own.place.county, () => []).push(own);
  const counties = [...byCounty]
    .map(([name, members]) => ({ name, counts: totalsOf(members) }))
    .sort((a, b) => sum(b.counts) - sum(a.counts));
  const rows = [{ name: say('rank-view.all-places'), counts: totalsOf(places) }, ...counties];
  const key = legend(bands.map(bandTitle), spread(AGES, bands.length));
  return [
    heading(3, say('rank-view.ages', { counties: counties.length })),
    key,
    table(rows.slice(0, MAX_COUNTIES), [
      nameColumn(COUNTY),
      { title: DWELLINGS, cell: ({ counts }) => exact(sum(counts)) },
      { title: say('rank-view.shares'), kind: 'wide', cell: ({ counts }) => sharesBar(counts, key, { isTall: true }) },
    ]),
    rows.length > MAX_COUNTIES && note(say('rank-view.largest', { count: MAX_COUNTIES })),
  ];
}

const HOLDINGS: readonly { readonly title: Text; of(own: RankedPlace): number | undefined }[] = [
  { title: say('rank-view.places'), of: () => 1 },
  { title: DWELLINGS, of: ({ counts }) => sum(counts) },
  { title: say('rank-view.people'), of: ({ place }) => place.population },
  { title: say('rank-view.land'), of: ({ place }) => place.areaKm2 },
];

export function sharesByPga(ranked: readonly RankedPlace[]): Blocks {
  const { breaks, labels } = colourClassesOf(
    ranked.map(({ pgaG }) => pgaG),
    { format: (pgaG) => significant(pgaG) },
  );
  const holdings = HOLDINGS.map(({ title, of }) => {
    const totals = labels.map(() => 0);
    for (const own of ranked) totals[lastAtOrBelow(breaks, own.pgaG) + 1] += of(own) ?? 0;
    return { title, shares: normalised(totals), lacking: ranked.filter((own) => of(own) === undefined).length };
  });
  const columns = holdings
    .filter(({ lacking }) => lacking < ranked.length)
    .flatMap(({ title, shares }): TableColumn<number>[] => [
      { title, cell: (band) => percent(shares[band] || 0) },
      { title: '', kind: 'short', cell: (band) => sizeBar(shares[band], Math.max(...shares)) },
    ]);
  const gaps = holdings.map(({ title, lacking }) => lacking > 0 && say('rank-view.not-known-for', { title, lacking }));
  return [
    heading(3, say('rank-view.by-pga')),
    table([...labels.keys()], [textColumn(PGA_ON_ROCK, (band) => labels[band]), ...columns]),
    note(joined('space', [say('rank-view.whole-place'), ...gaps])),
  ];
}

export function bandsTable({ bands, weights }: Calibration): Blocks {
  return table(
    [...bands.keys()],
    [
      textColumn(say('rank-view.age-band'), (k) => bandTitle(bands[k])),
      { title: say('rank-view.ln-mean'), cell: (k) => threeDecimals(bands[k].lnMean) },
      { title: say('rank-view.ln-sd'), cell: (k) => threeDecimals(bands[k].lnSd) },
      { title: say('rank-view.row-product'), cell: (k) => known(weights.rowProducts?.[k], twoDecimals) },
      { title: say('rank-view.weight'), cell: (k) => fixed(weights.values[k], 4) },
    ],
  );
}
