// The buildings themselves, before any shaking.

import { entriesBy } from '../../../../calculators/ledger.js';
import { groupsByName } from '../../../../calculators/portfolio/named-groups.js';
import { type Portfolio, storeysOf } from '../../../../calculators/portfolio/portfolio.js';
import { ANY_BUILDING } from '../../../../domain/building.js';
import type { Base } from '../../../../domain/quantities.js';
import { type Blocks, group, note, section, titled } from '../../../../domain/view/blocks.js';
import { exact, type Format, money, orMore, percent, rounded } from '../../../../domain/view/numerals.js';
import { nameColumn, sizeBar, table } from '../../../../domain/view/table.js';
import { classTitle, term } from '../../../../domain/view/terms.js';
import type { KeyFigures } from '../../../../domain/view/view.js';
import type { Groups } from '../../../../engine/totals.js';
import { joined, type Text } from '../../../../notices/notice.js';
import { say } from '../../../../notices/say.js';
import { lastAtOrBelow } from '../../../../numerics/interpolation.js';
import { Sums, sum } from '../../../../numerics/sums.js';
import type { AnalysisView, Assessment } from '../../../analysis.js';
import { withoutRows } from '../coverage.js';
import { BUILDINGS, BY_CLASS, BY_USE, CLASS, SHARE, timeOfDay, UNKNOWN, USE } from '../titles.js';

const MAX_BARS = 12;

/** Groups of rows. A row of group -1 is not known. */
type Breakdown = Groups & { readonly names: readonly Text[] };

interface Band {
  readonly from: number;
  readonly name: Text;
}

const PERIODS: readonly Band[] = [
  { from: 0, name: say('portfolio-view.before', { year: '1900' }) },
  { from: 1900, name: '1900–1945' },
  { from: 1946, name: '1946–1964' },
  { from: 1965, name: '1965–1984' },
  { from: 1985, name: '1985–2009' },
  { from: 2010, name: say('portfolio-view.from', { year: '2010' }) },
];

const HEIGHTS: readonly Band[] = [
  { from: 0, name: '1' },
  { from: 1.5, name: '2' },
  { from: 2.5, name: '3' },
  { from: 3.5, name: '4–5' },
  { from: 5.5, name: '6–9' },
  { from: 9.5, name: orMore('10') },
];

function inBands(size: number, bands: readonly Band[], valueAt: (row: number) => number): Breakdown {
  const starts = bands.map(({ from }) => from);
  const groupOfRow = new Int32Array(size).map((_, row) => {
    const value = valueAt(row);
    return Number.isNaN(value) ? -1 : lastAtOrBelow(starts, value);
  });
  return { names: bands.map(({ name }) => name), count: bands.length, groupOfRow };
}

interface Bar {
  readonly name: Text;
  readonly buildings: number;
}

function barsOf({ exposure }: Portfolio, { names, count, groupOfRow }: Breakdown, unknown: Text = UNKNOWN): Bar[] {
  return entriesBy({ count: exposure.count }, count + 1, (row) => (groupOfRow[row] < 0 ? count : groupOfRow[row]))
    .map(({ buildings }, group) => ({ name: term(names[group] || unknown), buildings }))
    .filter(({ buildings }) => buildings > 0);
}

/** The smallest are merged where there are many. */
function largestFirst(bars: readonly Bar[]): Bar[] {
  const sorted = bars.toSorted((a, b) => b.buildings - a.buildings);
  if (sorted.length <= MAX_BARS) return sorted;
  const rest = sorted.splice(MAX_BARS - 1);
  return [
    ...sorted,
    {
      name: say('portfolio-view.others', { count: rest.length }),
      buildings: sum(rest.map(({ buildings }) => buildings)),
    },
  ];
}

function barsTable(title: Text, columnTitle: Text, bars: readonly Bar[]): Blocks {
  if (bars.every(({ name }) => name === UNKNOWN)) return titled(4, title, note(say('portfolio-view.not-said')));
  const counts = bars.map(({ buildings }) => buildings);
  return titled(
    4,
    title,
    table(bars, [
      nameColumn(columnTitle),
      { title: BUILDINGS, cell: ({ buildings }) => exact(buildings) },
      { title: SHARE, cell: ({ buildings }) => percent(buildings / sum(counts)) },
      { title: '', kind: 'bar', cell: ({ buildings }) => sizeBar(buildings, Math.max(...counts)) },
    ]),
  );
}

function totalOfKnown(amounts: Float64Array = new Float64Array()): { total: number; rows: number } {
  const sums = new Sums(1);
  let rows = 0;
  for (let row = 0; row < amounts.length; row++) {
    if (Number.isNaN(amounts[row])) continue;
    sums.add(0, amounts[row]);
    rows++;
  }
  return { total: sums.total(0), rows };
}

function holdings({ portfolio: { inventory, exposure, estimates }, currency, time }: Assessment): KeyFigures {
  const estimate: Format = (total) => rounded(total, 3);
  const bases: { base: Base; label: Text; format: Format }[] = [
    { base: 'count', label: BUILDINGS, format: exact },
    { base: 'area_m2', label: say('portfolio-view.floor-area'), format: estimate },
    { base: 'value', label: say('portfolio-view.value'), format: (total) => money(total, currency, 3) },
    { base: 'residents', label: say('portfolio-view.residents'), format: estimate },
    { base: 'occupants', label: say('portfolio-view.indoors', { time: timeOfDay(time) }), format: estimate },
  ];
  const items = bases.flatMap(({ base, label, format }) => {
    const { total, rows } = totalOfKnown(exposure[base]);
    if (rows === 0) return [];
    const isEstimated = estimates.some((each) => each.base === base);
    const remark = joined('comma', [
      isEstimated && say('portfolio-view.estimated'),
      withoutRows(inventory.size - rows),
    ]);
    return { label, value: format(total), remark };
  });
  return { kind: 'key-figures', items };
}

export const PORTFOLIO_VIEW: AnalysisView = {
  section(assessment, { lead }) {
    const { portfolio } = assessment;
    const { size, numbers, words } = portfolio.inventory;
    const classes = barsOf(
      portfolio,
      { ...lead.classes, names: lead.classes.names.map(classTitle) },
      say('portfolio-view.no-class'),
    );
    const [estimatedAges] = assessment.findings.flatMap(({ view }) => (view?.ages ? [view.ages] : []));
    const ages =
      estimatedAges ??
      barsOf(
        portfolio,
        inBands(size, PERIODS, (row) => numbers.year?.[row] ?? Number.NaN),
      );
    const heights = barsOf(
      portfolio,
      inBands(size, HEIGHTS, (row) => storeysOf(portfolio.classification, row)),
    );
    const { occupancy } = words;
    const uses =
      occupancy &&
      barsOf(
        portfolio,
        groupsByName(
          occupancy.codes,
          (code) => (occupancy.labels[code] === ANY_BUILDING ? '' : occupancy.labels[code]),
          '',
        ),
      );
    return section(
      'stock',
      say('portfolio-view.section'),
      holdings(assessment),
      group(
        'pair',
        barsTable(BY_CLASS, CLASS, largestFirst(classes)),
        barsTable(
          estimatedAges ? say('portfolio-view.by-estimated-age') : say('portfolio-view.by-age'),
          say('portfolio-view.age'),
          ages,
        ),
        barsTable(say('portfolio-view.by-storeys'), say('portfolio-view.storeys'), heights),
        uses && barsTable(BY_USE, USE, largestFirst(uses)),
      ),
    );
  },
};
