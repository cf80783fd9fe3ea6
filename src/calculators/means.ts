// The expected values and their totals, which every calculator starts from.

import { addCaveats } from '../engine/caveats.js';
import { type Cells, type Evaluation, evaluateCells, meanGradeAt } from '../engine/cells.js';
import { headlinePlan } from '../engine/narrowed-plan.js';
import { type Branch, classGroupOf, type Plan, replan } from '../engine/plan.js';
import { forHeadline, type Groups, totalsBy } from '../engine/totals.js';
import type { Text } from '../notices/notice.js';
import { say } from '../notices/say.js';
import { CONVERSION_TOPIC, otherConversions, type Variation } from './alternatives.js';
import { exclusionsOf } from './exclusions.js';
import type { Excitations, HazardInput } from './hazard.js';
import { updateByInspections } from './inspections/update.js';
import { ledgerOf } from './ledger.js';
import { groupsByName } from './portfolio/named-groups.js';
import { cellsOf, type Portfolio } from './portfolio/portfolio.js';
import type { OnProgress } from './progress.js';
import { errorOfAverage, errorOfScenario } from './ranges/result-ranges.js';
import { MemoryBudget, Recomputable } from './recomputable.js';
import type { Alternative, Classes, Means } from './result.js';
import type { BlockSource } from './sampling/tasks.js';
import type { Study } from './study.js';

/** How a study is worked out. */
export interface Calculating {
  /** Without it, no fields are sampled. */
  readonly blocksOf?: BlockSource;
  readonly onProgress?: OnProgress;
  /** One group of rows over which the damage of each alternative is totalled too. */
  readonly subset?: Groups;
  /** The memory for the cells of the results, and as much again for those of their alternatives. */
  readonly keptBytes?: number;
}

const ASSESSING = say('progress.assessing');
const KEPT_BYTES = 64 * 2 ** 20;
/** The share of a result's progress that its own cells take, and also the share that all its alternatives take. */
const PROGRESS_SHARE = 0.25;

/** One input of the hazard while it is worked on. */
export interface InputInUse {
  readonly input: HazardInput;
  readonly index: number;
  readonly excitations: Excitations;
  readonly cells: Cells;
}

/** What holds for a method under every input. */
interface PreparedMethod {
  readonly plan: Plan;
  readonly classes: Classes;
  readonly variations: readonly Omit<Variation, 'excitation'>[];
}

function classesOf(plan: Plan, { classification, invalid }: Portfolio): Classes {
  const nameOf = (mix: number): string | undefined =>
    mix < 0 || 'reason' in plan.mixes[mix]
      ? undefined
      : classGroupOf(plan.mixes[mix] as Branch[], classification.mixes[mix]);
  const descriptions = new Map<string, Text>();
  for (const branches of plan.mixes) {
    if ('reason' in branches) continue;
    for (const { model } of branches) if (model.description) descriptions.set(model.className, model.description);
  }
  const mixOfRow = classification.mixOfRow.map((mix, row) => (invalid.has(row) ? -1 : mix));
  return { ...groupsByName(mixOfRow, nameOf), descriptions };
}

function prepareMethod(plan: Plan, portfolio: Portfolio): PreparedMethod {
  const variations = (plan.method.alternatives ?? []).map(({ topic, label, method }) => ({
    topic,
    label,
    plan: headlinePlan(replan(plan, portfolio.classification.mixes, method)),
  }));
  return { plan, classes: classesOf(plan, portfolio), variations };
}

function gradeAndLoss(evaluation: Evaluation): Float64Array {
  const { plan, values } = evaluation;
  const width = plan.slots.length;
  const loss = plan.slots.indexOf('loss');
  const perCell = new Float64Array((values.length / width) * 2);
  for (let cell = 0; cell < perCell.length / 2; cell++) {
    perCell[2 * cell] = meanGradeAt(evaluation, cell * width);
    perCell[2 * cell + 1] = values[cell * width + loss];
  }
  return perCell;
}

/** An estimate. It counts the shaking, whose source may keep four numbers for each site and measure. */
function bytesOf({ values, cells, readings, excitation }: Evaluation): number {
  const measures = new Set([...readings.values()].flatMap(({ response }) => response.measures));
  return values.byteLength + 4 * cells.cellOfRow.byteLength + 32 * excitation.shaking.siteCount * measures.size;
}

/** Evaluates a plan under an input, from the start. */
export function evaluateInput(
  { portfolio, plans }: Pick<Study, 'portfolio' | 'plans'>,
  input: HazardInput,
  plan: Plan,
): Evaluation {
  const { excitation } = input.excite();
  return evaluateCells(plan, excitation, cellsOf(portfolio, plans, excitation.shaking));
}

// A closure holds all that its neighbours capture. These two are made apart, so that they hold no evaluation.
const evaluatorOf = (study: Study, input: HazardInput, plan: Plan) => () => evaluateInput(study, input, plan);
const perCellOf = (study: Study, input: HazardInput, plan: Plan) => () =>
  gradeAndLoss(evaluateInput(study, input, plan));

export class MeanCalculator {
  private readonly methods: readonly PreparedMethod[];
  private readonly budgetOfResults: MemoryBudget;
  /** An alternative takes as long as its result and a tenth of the memory, so far more of them can be kept. */
  private readonly budgetOfAlternatives: MemoryBudget;

  constructor(
    private readonly study: Study,
    private readonly inputCount: number,
    private readonly calculating: Calculating,
  ) {
    this.methods = study.plans.map((plan) => prepareMethod(plan, study.portfolio));
    this.budgetOfResults = new MemoryBudget(calculating.keptBytes ?? KEPT_BYTES);
    this.budgetOfAlternatives = new MemoryBudget(calculating.keptBytes ?? KEPT_BYTES);
  }

  open(input: HazardInput, index: number): InputInUse {
    const { portfolio, plans } = this.study;
    const excitations = input.excite();
    return { input, index, excitations, cells: cellsOf(portfolio, plans, excitations.excitation.shaking) };
  }

  /** `done` is the share of one result. The means take its first half. */
  report({ index }: InputInUse, method: number, done: number): void {
    const methodCount = this.methods.length;
    this.calculating.onProgress?.(ASSESSING, (index * methodCount + method + done) / (this.inputCount * methodCount));
  }

  /** The evaluation is also given by itself, since the means may not keep it. */
  calculate(inUse: InputInUse, method: number): { means: Means; evaluation: Evaluation } {
    const { portfolio, warnings, inspections } = this.study;
    const { exposure, zones } = portfolio;
    const { plan, classes } = this.methods[method];
    const { excitation } = inUse.excitations;
    const estimate = evaluateCells(plan, excitation, inUse.cells, {
      onProgress: (done) => this.report(inUse, method, PROGRESS_SHARE * done),
    });
    addCaveats(estimate, exposure, warnings);
    const updated = inspections && updateByInspections(this.study, inspections, estimate);
    const evaluation = updated?.evaluation ?? estimate;
    // Inspections correct whatever another assumption would have changed.
    const alternatives = updated ? [] : this.alternativesOf(inUse, method, evaluation);
    const byZone = updated?.byZone ?? totalsBy(evaluation, exposure, zones);
    const { title, description, level, earthquake, isEstimate, isShakeMap, faultOutlines, stations } =
      excitation.shaking;
    const stationCount = stations?.positions.length;
    const isKept = this.budgetOfResults.admits(inUse.index, bytesOf(evaluation));
    const errorOf = this.study.hazard.kind === 'curves' ? errorOfAverage : errorOfScenario;
    const means: Means = {
      scenario: inUse.input.name,
      method: plan.method.name,
      plan: evaluation.plan,
      shaking: { title, description, level, earthquake, isEstimate, isShakeMap, faultOutlines, stationCount },
      measures: evaluation.demands.map(({ measure, field }) => ({ read: measure, source: field.measure })),
      evaluation: new Recomputable(evaluatorOf(this.study, inUse.input, plan), isKept ? evaluation : undefined),
      totals: updated?.totals ?? (byZone.length > 1 ? totalsBy(evaluation, exposure)[0] : byZone[0]),
      modelError: errorOf(this.study, evaluation),
      ledger: ledgerOf(exposure, (row) => evaluation.assessedCell(row) >= 0),
      ...exclusionsOf(portfolio, evaluation),
      classes,
      byClass: totalsBy(forHeadline(evaluation), exposure, classes),
      byZone,
      alternatives,
      update: updated?.update,
    };
    return { means, evaluation };
  }

  private alternativesOf(inUse: InputInUse, method: number, evaluation: Evaluation): Alternative[] {
    const { portfolio, conversions, warnings } = this.study;
    const { exposure } = portfolio;
    const { subset } = this.calculating;
    const variations = [
      ...otherConversions(evaluation, inUse.excitations, conversions),
      ...this.methods[method].variations.map((variation) => ({ ...variation, excitation: evaluation.excitation })),
    ];
    let spent: Evaluation | undefined;
    return variations.map(({ topic, label, plan, excitation }, i): Alternative => {
      const other = evaluateCells(plan, excitation, inUse.cells, {
        onProgress: (done) => this.report(inUse, method, PROGRESS_SHARE * (1 + (i + done) / variations.length)),
        spent,
      });
      spent = other;
      const [totals] = totalsBy(other, exposure);
      const damageInSubset = subset && totalsBy(other, { count: exposure.count }, subset)[0].damage;
      if (topic === CONVERSION_TOPIC) return { topic, label, totals, damageInSubset };

      addCaveats(other, exposure, warnings);
      const values = gradeAndLoss(other);
      const isKept = this.budgetOfAlternatives.admits(inUse.index, values.byteLength);
      const perCell = new Recomputable(perCellOf(this.study, inUse.input, plan), isKept ? values : undefined);
      return { topic, label, totals, damageInSubset, perCell };
    });
  }
}
