// The result of each cell under each answer that a survey could bring.

import { type Portfolio, valueShares } from '../../calculators/portfolio/portfolio.js';
import { NOT_SURVEYED } from '../../domain/inventory.js';
import type { Base } from '../../domain/quantities.js';
import { type Cells, type Evaluation, evaluateCells, makeCells, meanGradeAt } from '../../engine/cells.js';
import { planOfLossAndDeaths } from '../../engine/narrowed-plan.js';
import { type Branch, classNameOf, type Plan, replan } from '../../engine/plan.js';
import { tryReadings } from '../../engine/readings.js';
import type { Totals } from '../../engine/totals.js';
import { type Answer, type Inquiry, inquiriesOf, isBlank } from './survey-questions.js';

/** What a change is measured in: the repair cost where there are values, or else the nearest thing to it. */
export type SurveyMeasure = 'loss' | 'lost_area_m2' | 'lost_buildings' | 'damage_grades';
const MEASURES: Partial<Record<Base, SurveyMeasure>> = {
  value: 'loss',
  area_m2: 'lost_area_m2',
  count: 'lost_buildings',
};

/** What the answers to one question would do to one cell, per unit held. */
export interface Effect {
  /** The mean over the answers of the change, without its sign. */
  readonly change: number;
  /** The amounts under the mildest and the worst answer. */
  readonly low: number;
  readonly high: number;
  readonly deathsChange: number;
}

/** The result that the answers would change. */
export interface Lead {
  readonly evaluation: Evaluation;
  readonly totals: Totals;
}

/** One answer to one question in every cell. A weight of 0 marks a cell that does not have the answer. */
interface Outcome {
  readonly weights: Float64Array;
  readonly harms: Float64Array;
  readonly deaths: Float64Array;
}

const isSameModel = (a: readonly Branch[], b: readonly Branch[]): boolean =>
  a.length === b.length &&
  a.every(
    ({ model, rates }, i) =>
      model.shift === b[i].model.shift &&
      model.responses.every((response, r) => response === b[i].model.responses[r]) &&
      rates.every((rate, r) => String(rate?.perState) === String(b[i].rates[r]?.perState)),
  );

/** Marks a description that needs no evaluation. */
const SKIPPED = { reason: '' };

export class Surveyor {
  readonly cells: Cells;
  readonly measure: SurveyMeasure;
  readonly inquiries: readonly Inquiry[];
  /** The result so far in each cell; NaN for a building that is not yet surveyed. */
  readonly now: Omit<Outcome, 'weights'>;
  private readonly held: Float64Array;
  private readonly heldByOne: number;

  constructor(
    private readonly portfolio: Portfolio,
    private readonly lead: Lead,
    isWanted: (row: number) => boolean,
  ) {
    const { plan, excitation, assessedCell } = lead.evaluation;
    const { classification, exposure, inventory } = portfolio;
    const { mixes, mixOfRow } = classification;
    const awaitsSurvey = (row: number): boolean =>
      (inventory.notBuildings.get(row) ?? NOT_SURVEYED) === NOT_SURVEYED && isBlank(mixes[mixOfRow[row]]);
    const isAsked = (row: number): boolean => isWanted(row) && (assessedCell(row) >= 0 || awaitsSurvey(row));
    this.cells = makeCells(excitation.shaking, mixOfRow, isAsked, valueShares(portfolio, [plan]));

    const { base = 'count', total = 0 } = lead.totals.lossWeight ?? {};
    this.measure = lead.totals.lossWeight ? (MEASURES[base] as SurveyMeasure) : 'damage_grades';
    this.held = exposure[base] as Float64Array;
    this.heldByOne = base === 'count' ? 1 : total / lead.totals.buildings;

    const buildingsOfMix = new Float64Array(mixes.length);
    mixOfRow.forEach((mix, row) => {
      if (assessedCell(row) >= 0) buildingsOfMix[mix] += exposure.count[row];
    });
    this.inquiries = inquiriesOf(mixes, buildingsOfMix, (mix) => classNameOf(plan.mixes[mix] as Branch[]));
    this.now = this.under(plan);
  }

  /** What a row holds of what the change is measured in; the town's mean where that is not known. */
  heldAt(row: number): number {
    return Number.isNaN(this.held[row]) ? this.heldByOne * this.portfolio.exposure.count[row] : this.held[row];
  }

  private under(whole: Plan): Omit<Outcome, 'weights'> {
    const plan = planOfLossAndDeaths(whole);
    const evaluation = evaluateCells(plan, this.lead.evaluation.excitation, this.cells);
    const { values } = evaluation;
    const { slots, mixes } = plan;
    const { mixOfCell } = this.cells;
    const isSkipped = mixes.map((branches) => 'reason' in branches);
    const loss = slots.indexOf('loss');
    const deathsSlot = slots.indexOf('deaths');
    const byGrade = this.measure === 'damage_grades';
    const harms = new Float64Array(mixOfCell.length).fill(Number.NaN);
    const deaths = harms.slice();
    for (let cell = 0, offset = 0; cell < harms.length; cell++, offset += slots.length) {
      if (isSkipped[mixOfCell[cell]]) continue;
      harms[cell] = byGrade ? meanGradeAt(evaluation, offset) : values[offset + loss];
      deaths[cell] = values[offset + deathsSlot];
    }
    return { harms, deaths };
  }

  /** An answer that the method has no model for, or whose model needs other shaking, is left out. */
  private outcomeOf(answers: readonly (Answer | undefined)[]): Outcome {
    const { plan: own, excitation } = this.lead.evaluation;
    const mixes = this.portfolio.classification.mixes.map((mix, m) => ({
      ...mix,
      branches: answers[m]?.branches ?? [],
    }));
    const plan = replan(own, mixes);
    const { readings } = tryReadings(plan, excitation);
    const fits = plan.mixes.map(
      (branches, m) =>
        answers[m] &&
        !('reason' in branches) &&
        branches.every(({ model }) => model.responses.every((each) => readings.has(each))),
    );
    const isNew = plan.mixes.map((branches, m) => {
      const before = own.mixes[m];
      return fits[m] && ('reason' in before || !isSameModel(branches as Branch[], before));
    });
    const { mixOfCell } = this.cells;
    const found = isNew.includes(true)
      ? this.under({ ...plan, mixes: plan.mixes.map((branches, m) => (isNew[m] ? branches : SKIPPED)) })
      : this.now;
    const merged = (name: 'harms' | 'deaths'): Float64Array =>
      found[name].map((value, cell) => (isNew[mixOfCell[cell]] ? value : this.now[name][cell]));
    const harms = merged('harms');
    return {
      weights: harms.map((harm, cell) =>
        fits[mixOfCell[cell]] && !Number.isNaN(harm) ? (answers[mixOfCell[cell]] as Answer).weight : 0,
      ),
      harms,
      deaths: merged('deaths'),
    };
  }

  /** The answers by mix, and what each in turn leads to. */
  ask(inquiry: Inquiry): { answers: (readonly Answer[])[]; outcomes: Outcome[] } {
    const { siteOfCell, mixOfCell } = this.cells;
    const used = new Set(mixOfCell.filter((_, cell) => siteOfCell[cell] >= 0));
    const answers = this.portfolio.classification.mixes.map((_, mix) => (used.has(mix) ? inquiry.answersFor(mix) : []));
    const length = answers.reduce((most, own) => Math.max(most, own.length), 0);
    return { answers, outcomes: Array.from({ length }, (_, a) => this.outcomeOf(answers.map((own) => own[a]))) };
  }

  effectOn(cell: number, outcomes: readonly Outcome[]): Effect {
    const harm = this.now.harms[cell] || 0;
    const deaths = this.now.deaths[cell] || 0;
    let total = 0;
    let change = 0;
    let deathsChange = 0;
    let low = Infinity;
    let high = -Infinity;
    for (const outcome of outcomes) {
      const weight = outcome.weights[cell];
      if (weight === 0) continue;
      total += weight;
      change += weight * Math.abs(outcome.harms[cell] - harm);
      deathsChange += weight * Math.abs(outcome.deaths[cell] - deaths);
      low = Math.min(low, outcome.harms[cell]);
      high = Math.max(high, outcome.harms[cell]);
    }
    return { change: change / total || 0, low, high, deathsChange: deathsChange / total };
  }
}
