import type { Point } from '../../../domain/diagram.js';
import {
  BASELINE,
  type Band,
  type Chart,
  chart,
  type Dots,
  dots,
  FROM_ZERO,
  line,
  type Mark,
  measureTitle,
  rulesAtX,
  UNIT_INTERVAL,
} from '../../../domain/view/chart.js';
import { damagedLegend, seriesLegend } from '../../../domain/view/legend.js';
import { BLUES, INK, seriesColour } from '../../../domain/view/palette.js';
import { term } from '../../../domain/view/terms.js';
import type { Accelerogram } from '../../../dynamics/accelerogram.js';
import { bandOfFit, chanceAt, type Fit, type FittedState } from '../../../dynamics/fitting.js';
import type { Ida } from '../../../dynamics/ida.js';
import { peakOf, scaled } from '../../../dynamics/record.js';
import { PERIOD_AXIS, spectrumLine } from '../../../dynamics/view/charts.js';
import type { Text } from '../../../notices/notice.js';
import { say } from '../../../notices/say.js';
import type { Lognormal } from '../../../numerics/lognormal-fit.js';
import { quantileOf } from '../../../numerics/statistics.js';
import {
  countedLosses,
  type Derivation,
  type DerivedClass,
  type PublishedPoint,
  vulnerabilityOf,
} from '../derivation.js';

export const MAX_RECORD_LINES = 40;
const MAX_INDEX = 1.5;
/** Stands for the infinite index of a run that collapsed, so that quantiles can be interpolated. */
const COLLAPSE_INDEX = 1e9;

function publishedSquares(points: readonly PublishedPoint[], colour: string): Dots {
  return dots(
    points.map(({ level, value }) => [level, value]),
    colour,
    { symbol: 'square', radius: 4, outline: { colour: INK } },
  );
}

function publishedFor({ published }: Derivation, { name }: DerivedClass, wanted: string): PublishedPoint[] {
  return published.filter(({ className, quantity }) => className === name && quantity === wanted);
}

/** As far as the data go, but no further than where the last state is nearly certain. */
export function reachOf({ states }: DerivedClass): number {
  const { outcomes, curve } = states[states.length - 1];
  return Math.min(outcomes[outcomes.length - 1].level, curve ? curve.median * Math.exp(2.5 * curve.beta) : Infinity);
}

function stateMarks(state: FittedState, fit: Fit, reach: number, colour: string): Mark[] {
  const levels = Array.from({ length: 61 }, (_, i) => reach * (i / 60) ** 1.5);
  const along = (curve: Lognormal): Point[] => levels.map((level) => [level, chanceAt(curve, level)]);
  const band = levels.flatMap((level): Band['points'] => {
    const ends = state.resampled.length > 0 && bandOfFit(state, (curve) => chanceAt(curve, level));
    return ends ? [[level, ends[0], ends[1]]] : [];
  });
  const shares = state.outcomes
    .filter(({ level, trials }) => trials > 0 && level <= reach)
    .map(({ level, trials, reached }): Point => [level, reached / trials]);
  const otherFit = state.fits[fit === 'likelihood' ? 'least-squares' : 'likelihood'];
  const marks: Mark[] = [{ kind: 'band', points: band, colour }];
  if (state.curve) marks.push(line(along(state.curve), colour));
  if (state.curve && otherFit) marks.push(line(along(otherFit), colour, { width: 1, dash: [4, 3] }));
  return [
    ...marks,
    dots(shares, colour, { radius: shares.length > 20 ? 2 : 3, outline: { colour: '#fff', width: 0.5 } }),
  ];
}

export function fragilityChart(derived: DerivedClass, derivation: Derivation): Chart {
  const { labels, colours } = damagedLegend(derivation.scale.states.map(term));
  const reach = reachOf(derived);
  return chart({
    title: say('derive-view.fragility'),
    description: say('derive-view.fitted-curves'),
    x: { domain: [0, reach], ticks: 6, label: measureTitle(derived.measure) },
    y: { ...UNIT_INTERVAL, label: say('view.chance-of-reaching') },
    marks: [
      BASELINE,
      derived.states.map((state, k) => stateMarks(state, derivation.fit, reach, colours[k])),
      labels.map((_, k) =>
        publishedSquares(publishedFor(derivation, derived, derivation.scale.states[k + 1]), colours[k]),
      ),
    ],
  });
}

export function vulnerabilityChart(classes: readonly DerivedClass[], derivation: Derivation, title: Text): Chart {
  const { lossRatios } = derivation;
  const reach = Math.max(...classes.map(reachOf));
  const inReach = (points: Point[]): Point[] => points.filter(([level]) => level <= 1.001 * reach);
  const isOne = classes.length === 1;
  return chart({
    title,
    description: say('derive-view.vulnerability'),
    legend: isOne ? undefined : seriesLegend(classes.map(({ name }) => name)),
    x: { domain: [0, reach], ticks: 6, label: measureTitle(classes[0].measure) },
    y: { domain: [0, Math.max(1, ...lossRatios)], ticks: 5, label: say('derive-view.mean-loss-ratio') },
    marks: [
      BASELINE,
      classes.map((derived, i) => [
        line(inReach(vulnerabilityOf(derived, lossRatios)), seriesColour(i)),
        isOne && dots(inReach(countedLosses(derived, lossRatios)), seriesColour(i)),
        publishedSquares(publishedFor(derivation, derived, 'loss_ratio'), seriesColour(i)),
      ]),
    ],
  });
}

/** A quantile of the index of some runs, against the level. A curve that leaves the chart is cut at its edge. */
function idaCurve({ stripes }: Ida, fromRun: number, toRun: number, share: number): Point[] {
  const points: Point[] = [[0, 0]];
  for (const { level, indices } of stripes) {
    const sorted = indices
      .slice(fromRun, toRun)
      .map((each) => Math.min(each, COLLAPSE_INDEX))
      .sort();
    const index = quantileOf(sorted, share);
    if (index > MAX_INDEX) {
      const [lastIndex, lastLevel] = points[points.length - 1];
      return [
        ...points,
        [MAX_INDEX, lastLevel + ((level - lastLevel) * (MAX_INDEX - lastIndex)) / (index - lastIndex)],
      ];
    }
    points.push([index, level]);
  }
  return points;
}

/** Each record's median over the sampled buildings, and the percentiles of all runs. */
export function idaChart(ida: Ida, stateStarts: readonly number[]): Chart {
  const { samples, recordLevels, measure } = ida;
  const starts = stateStarts.filter((start) => start <= MAX_INDEX);
  const ofRecords = recordLevels
    .slice(0, MAX_RECORD_LINES)
    .map((_, r) => idaCurve(ida, r * samples, (r + 1) * samples, 0.5));
  return chart({
    title: say('derive-view.ida-title'),
    description: say('derive-view.ida-curves'),
    isGridless: true,
    x: { domain: [0, MAX_INDEX], ticks: [0, ...starts], format: 'plain', label: say('derive-view.park-ang') },
    y: { ...FROM_ZERO, ticks: 6, label: measureTitle(measure) },
    marks: [
      rulesAtX(starts, { colour: '#c5ccd3' }),
      BASELINE,
      ofRecords.map((points) => line(points, BLUES[0], { width: 0.7 })),
      [0.16, 0.84].map((share) => line(idaCurve(ida, 0, Infinity, share), INK, { width: 1, dash: [4, 3] })),
      line(idaCurve(ida, 0, Infinity, 0.5), INK),
    ],
  });
}

export function recordSpectraChart(records: readonly Accelerogram[]): Chart {
  const lines = records
    .slice(0, MAX_RECORD_LINES)
    .map((record) => spectrumLine(scaled(record, 1 / peakOf(record.valuesG))));
  const median = lines[0].map(
    ([periodS], i): Point => [periodS, quantileOf(Float64Array.from(lines, (points) => points[i][1]).sort(), 0.5)],
  );
  return chart({
    title: say('derive-view.spectra-title'),
    description: say('derive-view.spectra'),
    frame: { width: 560 },
    x: PERIOD_AXIS,
    y: { ...FROM_ZERO, label: 'SA / PGA' },
    marks: [BASELINE, lines.map((points) => line(points, BLUES[0], { width: 0.7 })), line(median, INK)],
  });
}
