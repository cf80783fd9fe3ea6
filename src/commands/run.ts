import type { Assessment } from '../analyses/analysis.js';
import { runAssessment } from '../analyses/assessment/assessment.js';
import type { OnProgress } from '../calculators/progress.js';
import type { Sink } from '../formats/results/byte-writer.js';
import { InputError } from '../notices/input-error.js';
import type { Text } from '../notices/notice.js';
import { say } from '../notices/say.js';
import { loadStudy } from '../study/loading/load.js';
import type { Executor } from '../study/ports.js';
import type { HostedStudy } from './host.js';
import { outputsOf } from './outputs.js';

export interface Run {
  readonly assessment: Assessment;
  /** The names of the files written. */
  readonly written: readonly string[];
  /** The new names of earlier results that had been edited. */
  readonly keptAside: readonly string[];
}

export interface RunHooks {
  readonly onProgress?: OnProgress;
  /** Told of what the user should know while waiting. */
  notify?(text: Text): void;
  /** In place of the executor that the study asks for. It is asked for once the study is read. */
  startExecutor?(): Promise<Executor>;
}

/** Reads, computes and, if the study has a folder for them, writes the results. */
export async function runStudy(study: HostedStudy, { onProgress, notify, ...hooks }: RunHooks = {}): Promise<Run> {
  const { out, shard, since } = study.settings;
  if (shard !== undefined) throw new InputError(say('run.shard-has-no-results'));
  onProgress?.(say('run.task.reading'), 0);
  const start = performance.now();
  const read = await loadStudy(study);
  study.host.checkRows?.(read.portfolio.inventory.size);
  const loaded = since === undefined ? read : await (await import('./since.js')).withEarlierRun(study, read, since);
  const folder = out === undefined ? undefined : study.host.openOutputs(study, out);
  const outputs = folder ? Object.entries(outputsOf(study, loaded, folder.path)) : [];
  const written = outputs.map(([name]) => name);
  folder?.check(written);
  const executor = await (hooks.startExecutor?.() ??
    study.host.startExecutor(study, performance.now() - start, (text) => notify?.(text)));
  let hasFinished = false;
  try {
    const assessment = await runAssessment(loaded, { blocksOf: executor.blocksOf, onProgress });
    const contents = outputs.map(([name, output], i) => [
      name,
      (sink: Sink) => {
        const task = say('run.task.writing', { file: name });
        const report = (): void => onProgress?.(task, i / outputs.length);
        report();
        return output(assessment, (bytes) => {
          sink(bytes);
          report();
        });
      },
    ]);
    const keptAside = (await folder?.write(Object.fromEntries(contents))) ?? [];
    hasFinished = true;
    return { assessment, written, keptAside };
  } finally {
    await executor.close(hasFinished);
  }
}
