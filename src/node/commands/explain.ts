import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Explanation, explainBuilding } from '../../analyses/explain/explanation.js';
import { explainRetrofit } from '../../analyses/retrofit/explain.js';
import type { HostedStudy } from '../../commands/host.js';
import { readApart } from '../../commands/open-study.js';
import { rankKind, runRank } from '../../commands/rank.js';
import { retrofitKind, runRetrofit } from '../../commands/retrofit.js';
import { InputError, throwIfAny } from '../../notices/input-error.js';
import { say } from '../../notices/say.js';
import type { WordedWarning } from '../../notices/warnings.js';
import { kindOf, warningText, wordWarnings } from '../../notices/warnings.js';
import { ENGLISH, type Wording } from '../../notices/wording.js';
import { solveWithHighs } from '../../numerics/highs.js';
import { isStudyFile, STUDY_FILE } from '../../study/file-names.js';
import { loadStudy } from '../../study/loading/load.js';
import type { StudyDefinition } from '../../study/study.js';
import { changesSince } from '../../study/study.js';
import { commandOf } from '../../study/study-file.js';
import { NODE_HOST, openAs, openStudy } from '../host.js';

interface Reopened {
  readonly study: StudyDefinition<unknown>;
  explain(id: string): Explanation;
}

const withoutOutput = <S>(study: HostedStudy<S>): HostedStudy<S> => ({
  ...study,
  settings: { ...study.settings, out: undefined },
});

/** A run that recorded no calibration was made with none, and is explained as it was made. */
function asRecorded<S>(study: HostedStudy<S>): HostedStudy<S> {
  const { version, given } = study.studyFile ?? {};
  if (version === undefined || 'calibration' in Object(given)) return study;
  return { ...study, settings: { ...study.settings, calibration: 'none' } };
}

async function reopen(folder: string, wording: Wording): Promise<Reopened> {
  const command = await commandOf(readApart(NODE_HOST, isStudyFile(folder) ? folder : join(folder, STUDY_FILE)));
  if (command === 'retrofit') {
    const study = asRecorded(await openAs(retrofitKind(), folder, {}));
    const { retrofit } = await runRetrofit(withoutOutput(study), solveWithHighs);
    return { study, explain: (id) => explainRetrofit(retrofit, id, wording) };
  }
  if (command === 'rank') {
    const study = await openAs(rankKind(), folder, {});
    const { results } = await runRank(withoutOutput(study));
    return { study, explain: results.explain };
  }
  const study = asRecorded(await openStudy(folder, {}));
  const loaded = await loadStudy(study);
  return { study, explain: (id) => explainBuilding(loaded, id, wording) };
}

export type Explain = (id: string) => Explanation & { warnings: readonly WordedWarning[] };

/** Loads a finished run again from its inputs, which must therefore be unchanged. */
export async function loadExplainer(folder: string, wording: Wording): Promise<Explain> {
  if (!isStudyFile(folder) && !existsSync(join(folder, STUDY_FILE)))
    throw new InputError({ ...say('explain-run.no-results', { studyFile: STUDY_FILE }), file: folder });
  const { study, explain } = await reopen(folder, wording);
  const warnings = changesSince(study);
  const changed = warnings.filter((warning) => kindOf(warning) === 'input-changed');
  throwIfAny(changed.map((warning) => say('explain-run.input-changed', { change: warningText(warning) })));
  return (id) => ({ ...explain(id), warnings: wordWarnings(warnings, wording) });
}

/** Works one building of a finished run out again. */
export async function explainRun(folder: string, id: string, wording: Wording = ENGLISH): Promise<ReturnType<Explain>> {
  const explain = await loadExplainer(folder, wording);
  return explain(id);
}
