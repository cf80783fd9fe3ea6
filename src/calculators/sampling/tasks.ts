import { once } from '../../domain/once.js';
import { workloadOf } from '../../engine/cells.js';
import type { Excitation } from '../../hazard/demand.js';
import { catalogueOf } from '../../hazard/events/catalogue.js';
import { eventWorkOf } from '../event-sets/event-work.js';
import { type Hazard, type Scenario, sampledInputsOf } from '../hazard.js';
import { cellsOf } from '../portfolio/portfolio.js';
import type { Study } from '../study.js';
import { type BlockWork, Sampling } from './sampling.js';

/** One method under one scenario, by their places in a study or in one of its variants. */
export interface Task {
  readonly variant?: number;
  readonly scenario: number;
  readonly method: number;
}

export const nameOfTask = ({ variant, scenario, method }: Task): string =>
  [variant ?? 'main', scenario, method].join('-');

/** Gives some blocks of a task in their order, wherever they were worked out. */
export type BlockSource = (task: Task, work: BlockWork, blocks: readonly number[]) => AsyncIterable<Float64Array>;

const inputsWithBlocks = (hazard: Hazard): Iterable<Scenario> =>
  hazard.kind === 'curves' && hazard.catalogue ? [hazard.curves] : sampledInputsOf(hazard);

function* tasksOf({ hazard, plans }: Study, variant?: number): Generator<Task> {
  let scenario = 0;
  for (const _ of inputsWithBlocks(hazard)) {
    for (const method of plans.keys()) yield { variant, scenario, method };
    scenario++;
  }
}

function scenarioAt({ hazard }: Study, index: number): Scenario {
  let passed = 0;
  for (const scenario of inputsWithBlocks(hazard)) if (passed++ === index) return scenario;
  throw new Error(`The study has no scenario ${index}`);
}

/** The sampling of a study without its means, for a shard or a worker. */
export class Tasks {
  private readonly samplings = new Map<Study, Sampling>();
  /** The methods of a scenario come one after another, and share its shaking. */
  private latest?: { readonly study: Study; readonly scenario: number; readonly excitation: Excitation };

  constructor(private readonly main: Study & { readonly variants: readonly { readonly study: Study }[] }) {}

  *list(): Generator<Task> {
    yield* tasksOf(this.main);
    for (const [variant, { study }] of this.main.variants.entries()) yield* tasksOf(study, variant);
  }

  workOf({ variant, scenario, method }: Task): BlockWork | undefined {
    const study = variant === undefined ? this.main : this.main.variants[variant].study;
    if (this.latest?.study !== study || this.latest.scenario !== scenario)
      this.latest = { study, scenario, excitation: scenarioAt(study, scenario).excite().excitation };
    const { excitation } = this.latest;
    const cells = cellsOf(study.portfolio, study.plans, excitation.shaking);
    const workload = workloadOf(study.plans[method], excitation, cells);
    const catalogue = catalogueOf(excitation.shaking);
    if (catalogue) return eventWorkOf(workload, study.portfolio, catalogue);
    const sampling = once(this.samplings, study, () => new Sampling(study));
    return sampling.workOf(workload);
  }
}
