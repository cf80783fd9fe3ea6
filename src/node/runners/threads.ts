import { availableParallelism, freemem } from 'node:os';
import type { Tinypool } from 'tinypool';
import { InputError } from '../../notices/input-error.js';
import type { Executor } from '../../study/ports.js';
import { packagePath } from '../files/package-path.js';
import type { BlockAnswer, BlockOrder, SentStudy } from './sent-study.js';
import { BLOCKS_IN_HAND, shareBlocks } from './share-blocks.js';

/** The command's threads run from its bundle, and the library's from its modules. */
const WORKER_FILE = import.meta.isBundled ? 'dist/block-worker.js' : 'dist/node/runners/block-worker.js';

/** Threads that each read a study once, from buffers that they share, and then work out any of its blocks. */
export class BlockPool {
  private constructor(private readonly pool: Tinypool) {}

  static async start(threads: number): Promise<BlockPool> {
    const { Tinypool: Pool } = await import('tinypool');
    return new BlockPool(
      new Pool({
        filename: packagePath(WORKER_FILE),
        minThreads: threads,
        maxThreads: threads,
        concurrentTasksPerWorker: BLOCKS_IN_HAND,
        execArgv: [],
      }),
    );
  }

  async run(study: SentStudy, order: BlockOrder): Promise<Float64Array> {
    const answer: BlockAnswer = await this.pool.run({ study, order });
    if ('problems' in answer) throw new InputError(answer.problems);
    return answer;
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}

const THREAD_START_MS = 400;

/** Each thread would take so long, and as much memory again, to read such a study. Even a stated number of them must pay. */
const LONG_READING_MS = 3000;

function fittingThreads(): number {
  const fittingInMemory = Math.floor(freemem() / process.memoryUsage.rss() / 2);
  return Math.max(1, Math.min(availableParallelism(), fittingInMemory));
}

/**
 * Runs blocks on `workers` threads, of which this is one. Without that number it starts alone, and takes more once they help.
 * A study without `pack` cannot be sent, and stays on this thread.
 */
export function createThreadExecutor(
  workers: number | undefined,
  pack: (() => SentStudy) | undefined,
  readingMs: number,
): Executor {
  const isObeyed = workers !== undefined && readingMs < LONG_READING_MS;
  let threads = isObeyed ? workers : 1;
  let others: { study: SentStudy; pool: BlockPool } | undefined;
  let buildingMs = 0;
  return {
    async *blocksOf(task, { fingerprint, block: workOutHere }, blocks) {
      let next = 0;
      for (; next < blocks.length && (threads === 1 || !pack); next++) {
        const start = performance.now();
        const values = workOutHere(blocks[next]);
        const blockMs = performance.now() - start;
        // The first block also builds the tables.
        if (next === 0) buildingMs = Math.max(buildingMs, blockMs);
        const leftMs = blockMs * (blocks.length - next - 1);
        // This thread works on while the others read the study and build their tables.
        const helps = next > 0 && leftMs > 2 * (THREAD_START_MS + readingMs + buildingMs);
        if (!isObeyed && helps) threads = workers ?? fittingThreads();
        yield values;
      }
      if (next === blocks.length || !pack) return;
      others ??= { study: pack(), pool: await BlockPool.start(threads - 1) };
      const { study, pool } = others;
      const workOutThere = (block: number): Promise<Float64Array> => pool.run(study, { task, fingerprint, block });
      yield* shareBlocks(blocks.slice(next), workOutHere, workOutThere, threads - 1);
    },
    close: async () => others?.pool.close(),
  };
}
