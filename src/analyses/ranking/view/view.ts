// The view of a ranking.

import type { ModelTables } from '../../../domain/tables.js';
import {
  type Blocks,
  blocksOf,
  group,
  moreNote,
  note,
  paragraph,
  present,
  section,
} from '../../../domain/view/blocks.js';
import { type Format, fixed, percent, rounded, significant } from '../../../domain/view/numerals.js';
import { valueMap } from '../../../domain/view/small-map.js';
import { assumptionsSection, consultedTables, type InputFile, inputsTable } from '../../../domain/view/sources.js';
import { known, nameColumn, table, textColumn } from '../../../domain/view/table.js';
import type { FullView, View } from '../../../domain/view/view.js';
import { rankWarnings } from '../../../domain/view/warning-ranks.js';
import { allOf, type Text } from '../../../notices/notice.js';
import { say } from '../../../notices/say.js';
import type { Warning } from '../../../notices/warnings.js';
import { bandTitle } from '../band-title.js';
import type { Calibration } from '../calibration.js';
import type { Omission } from '../census/census.js';
import { hasRank, type RankedPlace, type Ranking } from '../ranking.js';
import { fitChart, rankingCharts } from './charts.js';
import {
  agesByCounty,
  allPlacesTable,
  bandsTable,
  DAMAGED_DWELLINGS,
  DWELLINGS,
  PGA_ON_ROCK,
  PLACE,
  placesTable,
  RISK_INDEX,
  sharesByPga,
  whatIfPlaces,
} from './tables.js';

const MAX_PLACES_IN_BODY = 15;
const MAX_OMISSIONS = 100;
const FIRST_RANKS = 3;

/** A ranking with what was left out of it, and what to know of it. */
export interface ShownRanking {
  readonly ranking: Ranking;
  readonly omissions: readonly Omission[];
  readonly warnings: readonly Warning[];
}

/** The first places of each ranking. */
function rankingAnswer({ places, basis }: Ranking): Text[] {
  const firstBy = (rank: 'rank' | 'shareRank' | 'countRank'): Text => {
    const first = places.filter((own) => own[rank] <= FIRST_RANKS).sort((a, b) => a[rank] - b[rank]);
    return allOf(
      first.map(({ place }) => place.name),
      FIRST_RANKS + 1,
    );
  };
  const isTied = places.length > FIRST_RANKS && places.every(({ shareRank }) => !(shareRank > 1));
  return present([
    say('rank-view.answer', { places: firstBy('rank') }),
    basis && say('rank-view.most-damage', { byCount: firstBy('countRank'), isTied, byShare: firstBy('shareRank') }),
  ]);
}

function rankedCount({ places, census }: Ranking): Text {
  const ranked = places.filter(hasRank).length;
  const read = places.length + census.leftOut.length;
  return say('rank-view.ranked', { ranked, isPart: ranked < read, read });
}

const calibrationSource = ({ source }: Calibration): Text => say('rank-view.calibration-source', { source });

function basisOfRanking({ census, calibration }: Ranking): Blocks {
  const merged = calibration.bands.length;
  const bands = say('rank-view.bands', {
    names: allOf(census.bands.map(bandTitle), 20),
    isMerged: census.bands.length > merged,
    merged,
  });
  return paragraph(bands, calibrationSource(calibration));
}

export function rankingView({ ranking, warnings }: ShownRanking): View {
  const first = ranking.places.slice(0, MAX_PLACES_IN_BODY).filter(hasRank);
  return {
    title: say('rank-view.title', { file: ranking.census.file }),
    answer: [...rankingAnswer(ranking), rankedCount(ranking)],
    body: blocksOf(placesTable(first), whatIfPlaces(ranking, 3), basisOfRanking(ranking)),
    warnings: rankWarnings(warnings),
  };
}

function rankingMaps({ places, basis }: Ranking): Blocks {
  const unplaced = places.filter(({ place }) => !place.at).length;
  if (unplaced === places.length) return paragraph(say('rank-view.no-map'));
  const mapOf = (
    title: Text,
    valueAt: (own: RankedPlace) => number | undefined,
    format: Format,
    isTotal = false,
  ): Blocks => {
    const points = places.map((own) => ({
      at: own.place.at,
      polygons: own.place.polygons,
      value: valueAt(own) ?? Number.NaN,
    }));
    return valueMap(title, points, { format: (value) => format(value), isTotal });
  };
  return [
    group(
      'pair',
      mapOf(PGA_ON_ROCK, ({ pgaG }) => pgaG, significant),
      mapOf(RISK_INDEX, ({ risk }) => risk, significant),
      basis && [
        mapOf(say('rank-view.share-map'), ({ damage }) => damage?.share, percent),
        mapOf(DAMAGED_DWELLINGS, ({ damage }) => damage?.dwellings, rounded, true),
      ],
    ),
    unplaced > 0 && note(say('rank-view.unplaced', { unplaced })),
  ];
}

function guideToRanks({ variation: { samples, weightSigma, pgaSigma }, basis }: Ranking): Blocks {
  return paragraph(
    samples > 0 && say('rank-view.range', { samples, weightSigma, pgaSigma }),
    basis && say('rank-view.heavy-damage'),
  );
}

function calibrationInFull({ places, calibration }: Ranking): Blocks {
  const { hazard, bands, weights } = calibration;
  const { source, consistencyRatio } = weights;
  return [
    paragraph(
      calibrationSource(calibration),
      say('rank-view.weights', { source, hasRatio: consistencyRatio !== null, ratio: fixed(consistencyRatio ?? 0, 3) }),
      say('rank-view.empty-band'),
    ),
    bandsTable(calibration),
    paragraph(say('rank-view.fit-guide')),
    group(
      'grid',
      fitChart(
        'PGA',
        'g',
        hazard,
        places.filter(hasRank).map(({ pgaG }) => pgaG),
      ),
      bands.map((band, k) =>
        fitChart(
          bandTitle(band),
          DWELLINGS,
          band,
          places.map(({ counts }) => counts[k]),
        ),
      ),
    ),
  ];
}

function omittedPlaces(omissions: readonly Omission[]): Blocks {
  return [
    table(omissions.slice(0, MAX_OMISSIONS), [
      nameColumn(PLACE),
      { title: say('rank-view.row'), cell: ({ row }) => known(row, String) },
      textColumn(say('rank-view.why'), ({ reason }) => reason),
    ]),
    moreNote(omissions.length, MAX_OMISSIONS, 'excluded.csv'),
  ];
}

export function fullRankingView(shown: ShownRanking, tables: ModelTables, inputs: readonly InputFile[]): FullView {
  const { ranking, omissions, warnings } = shown;
  const whatIfs = whatIfPlaces(ranking, 5);
  return {
    ...rankingView(shown),
    firstPage: blocksOf(basisOfRanking(ranking), rankingMaps(ranking)),
    sections: [
      section('ranking', say('rank-view.ranking'), guideToRanks(ranking), allPlacesTable(ranking)),
      section('what-if', say('rank-view.what-if'), whatIfs && [paragraph(say('rank-view.what-if-guide')), whatIfs]),
      section('charts', say('view.charts'), rankingCharts(ranking)),
      section(
        'exposure',
        say('rank-view.the-places'),
        agesByCounty(ranking),
        sharesByPga(ranking.places.filter(hasRank)),
      ),
      section('calibration', say('rank-view.calibration'), calibrationInFull(ranking)),
      section('omitted', say('rank-view.omitted'), omittedPlaces(omissions)),
      assumptionsSection(warnings, consultedTables(tables), inputsTable(inputs)),
    ],
  };
}
