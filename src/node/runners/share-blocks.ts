// Shares the blocks of one task between this thread and some others.

import { setImmediate } from 'node:timers/promises';

/** The thread that gives out blocks also works on its own. In that time another may end one block, and the next if it is quicker. */
export const BLOCKS_IN_HAND = 3;
/** Blocks that are done before their turn wait in memory, up to so many bytes. */
const MAX_WAITING_BYTES = 64 * 2 ** 20;

/** Yields the blocks in their order. */
export async function* shareBlocks(
  blocks: readonly number[],
  workOutHere: (block: number) => Float64Array,
  workOutThere: (block: number) => Promise<Float64Array>,
  otherThreads: number,
): AsyncGenerator<Float64Array> {
  // Both go by the place of a block in `blocks`.
  const away = new Map<number, Promise<void>>();
  const done = new Map<number, Float64Array>();
  let begun = 0;
  let waitingBytes = 0;
  const keep = (place: number, values: Float64Array): void => {
    away.delete(place);
    done.set(place, values);
    waitingBytes += values.byteLength;
  };
  const send = (place: number): void => {
    const answer = workOutThere(blocks[place]).then((values) => keep(place, values));
    // A failure ends the run when its turn comes, and the other blocks go with the pool.
    answer.catch(() => undefined);
    away.set(place, answer);
  };
  const mayBegin = (): boolean => begun < blocks.length && waitingBytes < MAX_WAITING_BYTES;
  // Near the end, no thread holds more blocks than are left for this one.
  const inHand = (): number => Math.min(BLOCKS_IN_HAND, blocks.length - begun - 1);

  for (let turn = 0; turn < blocks.length; turn++) {
    while (!done.has(turn)) {
      if (begun === turn) send(begun++);
      while (mayBegin() && away.size < inHand() * otherThreads) send(begun++);
      if (mayBegin()) {
        keep(begun, workOutHere(blocks[begun++]));
        await setImmediate();
      } else await away.get(turn);
    }
    const values = done.get(turn) as Float64Array;
    done.delete(turn);
    waitingBytes -= values.byteLength;
    yield values;
  }
}
