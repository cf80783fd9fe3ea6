import type { Step } from '../../domain/method.js';
import { figure, withUnit } from '../../domain/view/numerals.js';
import type { Text } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { Section } from '../explain/explanation.js';
import { bandTitle } from './band-title.js';
import type { Calibration, LogFit } from './calibration.js';
import { type DamageBasis, damageOfTypology, type ExpectedDamage } from './expected-damage.js';
import { findPlaces, hasRank, type RankedPlace, type Ranking } from './ranking.js';
import { dwellingsOf, TYPOLOGY_TABLE } from './typologies.js';

const CITATION = 'Kalman Šipoš & Hadzima-Nyarko 2018';

function factorEquation(value: number, { lnMean, lnSd }: LogFit): Text {
  const sign = lnMean < 0 ? '+' : '−';
  return say('rapid.step.factor-equation', {
    value: figure(value, 7),
    sign,
    mean: figure(Math.abs(lnMean)),
    spread: figure(lnSd),
  });
}

function vulnerabilitySteps(
  { place, counts, factors, vulnerability }: RankedPlace,
  { source, bands, weights }: Calibration,
): Step[] {
  return [
    { label: say('rapid.step.row'), value: String(place.row), source: place.file },
    { label: say('rapid.step.calibration'), value: source },
    ...bands.map((band, k) => ({
      label: say('rapid.step.band-factor', { band: bandTitle(band), weight: figure(weights.values[k]) }),
      equation: counts[k] > 0 ? factorEquation(counts[k], band) : say('rapid.step.no-dwellings'),
      value: figure(factors[k], 6),
    })),
    {
      label: say('rapid.step.vulnerability'),
      equation: say('rapid.step.vulnerability-equation'),
      value: figure(vulnerability, 6),
      source: CITATION,
    },
  ];
}

function riskSteps(ranked: RankedPlace, { hazard }: Calibration): Step[] {
  if (!hasRank(ranked)) return [{ label: say('rapid.step.not-ranked'), value: say('rapid.step.no-pga') }];
  const { place, pgaG, hazardFactor, risk, rank, rankRange } = ranked;
  const withRange = rankRange && say('rapid.step.rank-range', { rank, best: rankRange[0], worst: rankRange[1] });
  return [
    { label: say('rapid.step.pga'), value: withUnit(figure(pgaG), 'g'), source: place.pgaSource },
    { label: say('rapid.step.hazard-factor'), equation: factorEquation(pgaG, hazard), value: figure(hazardFactor, 6) },
    { label: say('rapid.step.risk'), equation: 'FH × V', value: figure(risk, 6), source: CITATION },
    { label: say('rapid.step.rank'), value: withRange ?? String(rank) },
  ];
}

function damageSteps({ place, shareRank, countRank }: RankedPlace, damage: ExpectedDamage, basis: DamageBasis): Step[] {
  const ofTypologies = basis.typologies.map((typology): Step => {
    const { label, storeys, model } = typology;
    const dwellings = dwellingsOf(typology, place);
    const { heavyShare } = damageOfTypology(typology, damage.intensity);
    return {
      label: say('rapid.step.typology', { label, storeys, index: figure(Number(model.details?.[0])) }),
      equation: say('rapid.step.typology-equation', { dwellings: figure(dwellings, 6), share: figure(heavyShare) }),
      value: figure(dwellings * heavyShare),
      source: say('rapid.source.table', { table: TYPOLOGY_TABLE }),
    };
  });
  return [
    { label: say('rapid.step.intensity'), value: figure(damage.intensity), source: basis.description },
    ...ofTypologies,
    {
      label: say('rapid.step.damaged-dwellings'),
      value: say('rapid.step.with-rank', { value: figure(damage.dwellings, 6), rank: countRank }),
    },
    {
      label: say('rapid.step.damaged-share'),
      value: say('rapid.step.with-rank', { value: figure(damage.share), rank: shareRank }),
    },
  ];
}

/** The steps behind each place that has this id or name. */
export function explainPlace({ census, places, calibration, basis }: Ranking, idOrName: string): Section[] {
  return findPlaces(places, idOrName.trim(), census.file).flatMap((ranked) => {
    const place = ranked.place.name;
    const rapid: Section = {
      title: say('rapid.section.index', { place }),
      steps: [...vulnerabilitySteps(ranked, calibration), ...riskSteps(ranked, calibration)],
    };
    if (!basis || !ranked.damage) return [rapid];
    return [rapid, { title: say('rapid.section.damage', { place }), steps: damageSteps(ranked, ranked.damage, basis) }];
  });
}
