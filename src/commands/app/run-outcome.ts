import type { RowLayer } from '../../domain/view/row-layers.js';
import type { Briefing } from '../../domain/view/view.js';
import { say } from '../../notices/say.js';
import type { Wording } from '../../notices/wording.js';
import { wordBriefing } from '../../views/app.js';
import type { RunOutcome } from './run-state.js';

/** What the app shows of a run. The report has the rest. */
export interface Shown {
  readonly briefing: Briefing;
  readonly layers: readonly RowLayer[];
  readonly isSynthetic: boolean;
  readonly files: readonly string[];
  readonly offersScenarios?: boolean;
  readonly isOfPlaces?: boolean;
}

export function wordOutcome(
  { briefing, layers, isSynthetic, files, offersScenarios, isOfPlaces }: Shown,
  wording: Wording,
): RunOutcome {
  const worded = layers.map(({ title, labels, values: _, ...flags }) => ({
    ...flags,
    title: wording.text(title),
    labels: labels?.map((label) => wording.text(label)),
  }));
  const synthetic = isSynthetic ? wording.text(say('report.synthetic')) : undefined;
  return { ...wordBriefing(briefing, wording), synthetic, layers: worded, files, offersScenarios, isOfPlaces };
}
