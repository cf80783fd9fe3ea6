import { type Remote, wrap } from 'comlink';
import { Refused } from '../app/api.js';
import { LANGUAGE } from '../app/language/choice.js';
import type { Engine } from './engine/worker.js';
import type { Answer } from './job.js';
import { scriptUrl, unpack } from './payload.js';

export interface EngineWorker {
  /** It rejects if the worker fails, which would otherwise leave the page waiting. */
  call<T>(ask: (engine: Remote<Engine>) => Promise<T>): Promise<T>;
  stop(): void;
}

const parts = Promise.all([scriptUrl('packed-engine'), unpack('packed-solver')]);

export function startWorker(): EngineWorker {
  const worker = parts.then(([url]) => new Worker(url));
  const failure = worker.then(
    (own) =>
      new Promise<never>((_, reject) => own.addEventListener('error', ({ message }) => reject(new Error(message)))),
  );
  const ready = Promise.all([worker, parts]).then(async ([own, [, solver]]) => {
    const engine = wrap<Engine>(own);
    await engine.setSolver(solver);
    return { engine };
  });
  let spoken: { readonly language: string; readonly loading: Promise<void> } | undefined;
  async function inLanguage<T>(ask: (engine: Remote<Engine>) => Promise<T>): Promise<T> {
    const { engine } = await ready;
    if (spoken?.language !== LANGUAGE) spoken = { language: LANGUAGE, loading: engine.setLanguage(LANGUAGE) };
    await spoken.loading;
    return ask(engine);
  }
  return {
    call: (ask) => Promise.race([inLanguage(ask), failure]),
    stop: () => worker.then((own) => own.terminate()),
  };
}

export async function resultOf<T>(
  worker: EngineWorker,
  ask: (engine: Remote<Engine>) => Promise<Answer<T>>,
): Promise<T> {
  const answer = await worker.call(ask);
  if ('problems' in answer) throw new Refused(400, answer.problems);
  return answer.result;
}

/** It reads files and words the forms, also while a run is at work. */
export const desk = startWorker();
