import { fork } from 'node:child_process';
import type { RunProgress, WorkerEnd, WorkerMessage, WorkerTask } from '../../commands/app/run-state.js';
import type { Text } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import { packagePath } from '../files/package-path.js';

/** After this long without a task, it gives its memory back. */
const IDLE_MS = 120_000;
const STOPPED: WorkerEnd = { problems: [say('app-run.worker-stopped')] };

/** A process that performs tasks one after the other. */
export class RunWorker {
  private readonly process = fork(packagePath('dist/app-worker.js'), {
    execArgv: [],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  /** The first is the one at work. */
  private readonly queue: { task: WorkerTask; settle(end: WorkerEnd): void }[] = [];
  private idleTimer?: NodeJS.Timeout;
  isStopped = false;

  constructor(onProgress?: (progress: RunProgress<Text>) => void) {
    this.process.on('message', (message: WorkerMessage) => {
      if ('progress' in message) return onProgress?.(message.progress);
      this.queue.shift()?.settle(message);
      this.sendNext();
    });
    // An error is followed by `close`, which reports it.
    this.process.on('error', () => undefined);
    this.process.on('close', () => {
      this.isStopped = true;
      for (const { settle } of this.queue.splice(0)) settle(STOPPED);
    });
  }

  get isIdle(): boolean {
    return this.queue.length === 0;
  }

  private sendNext(): void {
    clearTimeout(this.idleTimer);
    if (this.isIdle) this.idleTimer = setTimeout(() => this.stop(), IDLE_MS).unref();
    else this.process.send(this.queue[0].task);
  }

  perform(task: WorkerTask): Promise<WorkerEnd> {
    return new Promise((settle) => {
      this.queue.push({ task, settle });
      if (this.queue.length === 1) this.sendNext();
    });
  }

  stop(): void {
    this.isStopped = true;
    this.process.kill('SIGKILL');
  }
}
