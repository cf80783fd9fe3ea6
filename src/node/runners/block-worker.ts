// The entry of the threads that work out blocks of fields.

import { setImmediate } from 'node:timers/promises';
import type { BlockWork } from '../../calculators/sampling/sampling.js';
import { nameOfTask, Tasks } from '../../calculators/sampling/tasks.js';
import { collecting, InputError } from '../../notices/input-error.js';
import type { Problem } from '../../notices/problem.js';
import { say } from '../../notices/say.js';
import { loadStudy } from '../../study/loading/load.js';
import type { Settings } from '../../study/options/option-table.js';
import { DiskFiles } from '../files/disk-files.js';
import type { BlockAnswer, BlockOrder, SentStudy } from './sent-study.js';

let study: { digest: string; tasks: Promise<Tasks> } | undefined;
let task: { name: string; work: BlockWork | undefined } | undefined;

async function blockOf(
  { digest, settings, paths, files, modules }: SentStudy,
  order: BlockOrder,
): Promise<Float64Array> {
  if (study?.digest !== digest) {
    task = undefined;
    const loading = loadStudy({ settings: settings as Settings, files: new DiskFiles(paths, { files, modules }) });
    study = { digest, tasks: loading.then((loaded) => new Tasks(loaded)) };
  }
  const tasks = await study.tasks;
  // Orders that come together would be answered together, and this thread would then stand without work.
  await setImmediate();
  const name = `${digest} ${nameOfTask(order.task)}`;
  if (task?.name !== name) task = { name, work: tasks.workOf(order.task) };
  if (task.work?.fingerprint === order.fingerprint) return task.work.block(order.block);
  throw new InputError(say('worker.other-buildings'));
}

export default async function answer({
  study: sent,
  order,
}: {
  study: SentStudy;
  order: BlockOrder;
}): Promise<BlockAnswer> {
  const problems: Problem[] = [];
  return (await collecting(problems, () => blockOf(sent, order))) ?? { problems };
}
