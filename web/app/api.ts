import { useEffect, useState } from 'preact/hooks';
import type { BuildingRow } from '../../src/node/server/stock-view.js';
import type { WordedProblem } from '../../src/notices/problem.js';
import { port } from './port.js';
import { keepAnswer, loadKeptAnswer } from './survey/device/kept-answers.js';
import { t } from './words.js';

/** The server's answer to a request that it would not carry out. */
export class Refused extends Error {
  constructor(
    readonly status: number,
    readonly problems: readonly WordedProblem[],
    readonly current?: BuildingRow,
  ) {
    super(problems[0]?.message);
  }
}

/** What a page finds wrong before it asks the server. */
export class FormError extends Error {
  constructor(readonly problem: WordedProblem) {
    super(problem.message);
  }
}

export function problemsOf(error: unknown): readonly WordedProblem[] {
  if (error instanceof Refused) return error.problems;
  if (error instanceof FormError) return [error.problem];
  if (!port.hasServer)
    return [{ message: t('page.stopped', { reason: String(error) }), remedy: t('page.use-command') }];
  return [{ message: t('app.api.unreachable'), remedy: t('app.api.check-connection') }];
}

/** Empty values are left out. */
export function queryOf(values: Readonly<Record<string, string | number | undefined>>): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined && value !== '') query.set(name, String(value));
  }
  return String(query);
}

export const buildingPath = (key: string): string => `/buildings/${encodeURIComponent(key)}`;

/** The name for the history is kept on the device. */
export const loadAuthor = (): string => localStorage.getItem('author') ?? '';
export const saveAuthor = (name: string): void => localStorage.setItem('author', name);

export function headersOf(requestKey?: string): Headers {
  const headers = new Headers({ 'X-Author': encodeURIComponent(loadAuthor()) });
  if (requestKey) headers.set('Idempotency-Key', requestKey);
  return headers;
}

export async function api<T>(path: string, method = 'GET', body?: object, requestKey?: string): Promise<T> {
  const content = body instanceof Blob ? body : JSON.stringify(body);
  const response = await port.fetch(`/api${path}`, { method, headers: headersOf(requestKey), body: content });
  const answer = await response.json();
  if (!response.ok) throw new Refused(response.status, answer.problems, answer.current);
  return answer;
}

/** Returns the ids by which an import or a run names the files. */
export async function upload(files: readonly File[], maxMb: number): Promise<string[]> {
  const large = files.find(({ size }) => size > maxMb * 2 ** 20);
  if (large) {
    const message = t('app.api.too-large', { maxMb });
    const remedy = port.hasServer ? t('app.api.divide-file') : t('page.use-command');
    throw new FormError({ file: large.name, message, remedy });
  }
  const sending = files.map((file) => api<{ id: string }>(`/uploads?${queryOf({ name: file.name })}`, 'POST', file));
  return (await Promise.all(sending)).map(({ id }) => id);
}

interface Fetched<T> {
  readonly data?: T;
  readonly problems?: readonly WordedProblem[];
}

/** On a poor line, what the device has kept is shown after this time, until the server answers. */
export const PATIENCE_MS = 3000;

/** Fetches a path again when it or `version` changes. The last answer stays while the next is awaited. */
export function useApi<T>(path: string | undefined, version?: unknown): Fetched<T> {
  const [state, setState] = useState<Fetched<T>>({});
  useEffect(() => {
    if (path === undefined) return setState({});
    let isCurrent = true;
    const showKept = async (): Promise<void> => {
      if (!port.hasServer) return;
      const data = (await loadKeptAnswer(path)) as T | undefined;
      if (data && isCurrent) setState({ data });
    };
    const timer = setTimeout(showKept, PATIENCE_MS);
    const onAnswer = (data: T): void => {
      if (isCurrent) setState({ data });
      isCurrent = false;
      if (port.hasServer) keepAnswer(path, data);
    };
    const onFailure = async (error: unknown): Promise<void> => {
      clearTimeout(timer);
      if (isCurrent) setState(({ data }) => ({ data, problems: problemsOf(error) }));
      if (!(error instanceof Refused)) await showKept();
    };
    api<T>(path).then(onAnswer, onFailure);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [path, version]);
  return state;
}

interface ActionState {
  readonly busy: boolean;
  readonly problems?: readonly WordedProblem[];
}

/** Runs an action of the user's, and keeps whether it is at work and what went wrong. */
export function useAction(): ActionState & { act(action: () => Promise<unknown>): Promise<void> } {
  const [state, setState] = useState<ActionState>({ busy: false });
  async function act(action: () => Promise<unknown>): Promise<void> {
    setState({ busy: true });
    try {
      await action();
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, problems: problemsOf(error) });
    }
  }
  return { ...state, act };
}
